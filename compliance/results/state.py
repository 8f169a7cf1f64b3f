"""A state of a design, fresh or saved: as much of its result as a comparison needs."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from compliance.engine.findings import Finding
from compliance.engine.status import ReviewKind, Status
from compliance.engine.verdicts import Sense
from compliance.results.compare_rows import Tables, tables_of
from compliance.results.recheck import Recheck
from compliance.results.result import Result
from compliance.results.signoff import rule_spelling
from layouts.model.geometry import Geometry
from layouts.units import si

# A rule's id and a subject.
Key = tuple[str, str]
# What tells one row of Waivers or Evidence from another.
SignOffKey = tuple[str, ...]

SOUND = (Status.PASS, Status.ATTESTED)
BREACHES = (Status.FAIL, Status.ADVISORY, Status.WAIVED)


class Standing(NamedTuple):
    """What a comparison needs of a finding. `shortfall` is how far it is past its limit. Figures are in SI units."""

    status: Status
    shortfall: float | None
    message: str
    involves: tuple[str, ...]
    site: str = "Project"
    measured: float | None = None
    sense: str | None = None
    other_reasons: tuple[str, ...] = ()
    # Whether it fails because evidence says that it does not comply.
    rejected: bool = False
    # Its status without its sign-off, and the rows that cover it if none of them is tied.
    uncovered: Status | None = None
    open_ended: tuple[SignOffKey, ...] = ()
    # The waiver that covers it, if only its figures tie it.
    tied_by_figures: SignOffKey | None = None

    def without_cover(self) -> Standing:
        return self._replace(status=self.uncovered or self.status, open_ended=())


@dataclass
class State:
    """`rules` and `tables` are None where a saved result does not hold them."""

    # The layout's own name, and its file's or folder's.
    name: str
    file: str
    findings: dict[Key, Standing]
    rules: frozenset[str] | None = None
    tables: Tables | None = None
    line_speed: str = ""
    # Whether this release has just worked out its findings. Only then is its geometry known.
    fresh: bool = False
    geometry: Geometry | None = None
    # The prefixes that narrowed the rules of a saved result.
    selection: tuple[str, ...] = ()
    ignored: tuple[str, ...] = ()

    def among(self, states: list[State]) -> list[State]:
        """Those that may be of the same layout."""
        same_file = [state for state in states if state.file == self.file]
        same_name = [state for state in states if state.name == self.name]
        return [state for state in same_file if state.name == self.name] or same_file or same_name

    def rows(self, table: str) -> list[dict[str, str]]:
        return (self.tables or {}).get(table, [])

    @cached_property
    def names(self) -> set[str]:
        """What messages call its crossings."""
        return {row.get("name") or row.get("id", "") for row in self.rows("Crossings")}

    def sign_off_rows(self) -> set[SignOffKey]:
        in_use = {key for standing in self.findings.values() for key in standing.open_ended}
        return in_use | {sign_off_key(table, row) for table in ("Waivers", "Evidence") for row in self.rows(table)}

    def checked_again(self, key: Key, site: str) -> Standing | None:
        """A saved state's finding as this release gives it, before sign-off. None if it cannot be had."""
        finding = self._recheck and self._recheck.finding(*key, site)
        return standing_of(finding) if finding else None

    @cached_property
    def _recheck(self) -> Recheck | None:
        return None if self.fresh or self.tables is None else Recheck.of(self.tables, self.line_speed)


def sign_off_key(table: str, cells: Mapping[str, object]) -> SignOffKey:
    """Another reference or accepted figure makes a new agreement. A mended reason or a later expiry does not."""
    terms = (str(cells.get(column, "")) for column in ("subject", "reference", "accepted"))
    return table, rule_spelling(str(cells.get("rule", ""))), *terms


def shortfall(measured: float, limit: float, sense: str | None) -> float:
    over = measured - limit
    return max(0.0, over if sense == Sense.AT_MOST else -over if sense == Sense.AT_LEAST else abs(over))


def standing_of(finding: Finding) -> Standing:
    measured = None if finding.measured is None else si(finding.measured)
    limit, rows = finding.limit, finding.covered_by
    # A standing question has the same answer on every design.
    open_ended = rows and not finding.signoff.tied and finding.review is not ReviewKind.STANDING
    by_figures = finding.status is Status.WAIVED and finding.signoff.tied and "basis" not in finding.signoff.values
    return Standing(
        finding.status,
        None if measured is None or limit is None else shortfall(measured, si(limit), finding.sense),
        finding.message,
        finding.involves,
        finding.site,
        measured,
        finding.sense,
        finding.other_reasons,
        finding.review is not None and (finding.uncovered or finding.status) is Status.FAIL,
        finding.uncovered,
        tuple(sign_off_key(row.table, row.values) for row in rows) if open_ended else (),
        sign_off_key("Waivers", finding.signoff.values) if by_figures else None,
    )


def state_of(result: Result) -> State:
    layout = result.layout
    return State(
        layout.name,
        layout.path.resolve().name,
        {(finding.rule, finding.subject): standing_of(finding) for finding in result.findings},
        frozenset(result.rules),
        tables_of(layout),
        str(result.line_speed or ""),
        fresh=True,
        geometry=layout.geometry,
    )
