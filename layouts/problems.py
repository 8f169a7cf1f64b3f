"""Errors and notes about the input, each with its place."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from layouts.origin import Place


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
