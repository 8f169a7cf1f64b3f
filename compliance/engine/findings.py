"""A verdict on one subject under one rule, with all that it leant on."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from compliance.engine.status import ReviewKind, Status
from compliance.engine.verdicts import Measurement, Sense
from layouts.model.works import Works
from layouts.trace import Assumption, Basis, Breakdown, Cell, Default, Entry, Lack, Working
from layouts.track.path import Path
from layouts.units import Quantity


class Remedy(NamedTuple):
    """Text to type into one cell of the row `id`, with `also` for its other cells. It is proved to be a cure."""

    id: str
    column: str
    value: str
    also: dict[str, str]
    # The same in a sentence, with anything that it would break.
    text: str
    # The ids of rules that it would break.
    breaks: tuple[str, ...] = ()
    # Whether the row is one to add.
    adds: bool = False


@dataclass(slots=True, eq=False)
class Finding(Measurement):
    rule: str
    subject: str
    involves: tuple[str, ...]
    status: Status
    message: str
    measured: Quantity | None
    limit: Quantity | None
    sense: Sense | None
    # The id of the crossing or signal at which it was found, or "Project".
    site: str
    lacks: tuple[Lack, ...] = field(default=(), repr=False)
    trace: tuple[Entry, ...] = field(default=(), repr=False)
    # The track that was measured, and the kind of asset that is missing from it.
    path: Path | None = field(default=None, repr=False)
    missing: str = field(default="", repr=False)
    # Whether `measured` is only a bound on a figure that a blank leaves open.
    bounded: bool = field(default=False, repr=False)
    remedies: tuple[Remedy, ...] = ()
    # The row of Evidence or Waivers that answered it.
    signoff: Any = None
    # The kind of review that its rule asked for. It stays once evidence has answered it.
    review: ReviewKind | None = None
    # The messages of other verdicts that it fails by, besides the worst.
    other_reasons: tuple[str, ...] = field(default=(), repr=False)
    # How many verdicts it fails by, one for each reason and path.
    verdict_count: int = field(default=1, repr=False)
    # Its status without the waiver or evidence that covers it, and every row that does.
    uncovered: Status | None = field(default=None, repr=False)
    covered_by: tuple[Any, ...] = field(default=(), repr=False)
    # Why a review that had been answered is open again, in a sentence.
    reopened: str = field(default="", repr=False)
    # Cells that placed its subject or decided which clauses apply to it, and that no finding's trace has.
    also_read: tuple[Cell, ...] = field(default=(), repr=False)
    # The most that the works change any row that it involves. None if the layout does not say.
    works: Works | None = field(default=None, repr=False)
    # For a finding that is kept in outline: what gives the whole of it, and its `rests_on` if that was kept.
    check_again: Callable[[Finding], Finding] | None = field(default=None, repr=False)
    kept_rests_on: tuple[str, ...] = field(default=(), repr=False)

    @property
    def rests_on(self) -> tuple[str, ...]:
        """The ids that it involves, and any others on whose place its figure rests, as a standing start's strike-in."""
        if self.kept_rests_on:
            return self.kept_rests_on
        if self.measured is None and self.limit is None:
            return self.involves
        cited = [each.record.label for each in self.trace if type(each) is Cell and each.column == "position"]
        return tuple(dict.fromkeys((*self.involves, *cited)))

    @property
    def cells(self) -> list[Cell]:
        """The cells that it leant on or lacked, the most telling first."""
        return [entry for entry in self.trace if type(entry) is Cell]

    @property
    def sources(self) -> list[str]:
        """The places of `cells` and `also_read`, as in `layout.xlsx:Assets!D3`."""
        return list(dict.fromkeys(cell.source for cell in (*self.cells, *self.also_read)))

    @property
    def working(self) -> list[str]:
        return list(dict.fromkeys(str(entry) for entry in self.trace if type(entry) in (Working, Breakdown)))

    @property
    def figures(self) -> list[str]:
        """The working without its breakdowns, and so without any cell's place."""
        return self._lines(Working)

    @property
    def assumptions(self) -> list[str]:
        return self._lines(Assumption)

    @property
    def defaults(self) -> list[str]:
        return self._lines(Default)

    @property
    def braking(self) -> list[str]:
        """The braking tables or trains that it used."""
        return self._lines(Basis)

    def _lines(self, kind: type[str]) -> list[str]:
        return [entry for entry in self.trace if type(entry) is kind]
