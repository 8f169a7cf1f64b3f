"""Errors and notes about the input, each with its place."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from layouts.origin import HasOrigin, Place
from layouts.words import listed

_PLACES_NAMED = 4


class Problem(NamedTuple):
    place: Place
    message: str

    def __str__(self) -> str:
        return f"{self.place}: {self.message}"


class LayoutError(Exception):
    """The input cannot be used. `problems` holds every error that was found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(dict.fromkeys(problems))
        super().__init__("\n".join(map(str, self.problems)))


class Unreadable(ValueError):
    """One value cannot be read. The message says how to write it."""


def problem_at(row: HasOrigin, column: str, message: str) -> Problem:
    """At a cell of a raw row or a record, or at the whole row if `column` is empty."""
    return Problem(row.origin.place(column), message)


def as_one(problems: Sequence[Problem]) -> Problem:
    """Problems with one cause: the first, which says where the others are."""
    first = problems[0]
    others = [place for place in dict.fromkeys(problem.place for problem in problems) if place != first.place]
    if not others:
        return first
    named = [*map(str, others[:_PLACES_NAMED])]
    if len(others) > _PLACES_NAMED:
        named.append(f"{len(others) - _PLACES_NAMED:,} more")
    return first._replace(message=f"{first.message} Likewise at {listed(named)}.")


def unusable(place: Place, message: str) -> LayoutError:
    """An error that ends the reading of a file."""
    return LayoutError([Problem(place, message)])
