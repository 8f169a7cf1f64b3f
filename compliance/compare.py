"""How findings differ between two states of a design. A finding is the same one if its rule and subject are."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from compliance.compare_rows import RowChange, Tables, changed_rows, ids_in, tables_of
from compliance.findings import Finding
from compliance.result import Baseline, Result, exit_status
from compliance.status import RANK, Status
from compliance.verdicts import Sense
from layouts.units import EPSILON, si
from layouts.words import listed

# A rule's id and a subject.
Key = tuple[str, str]

SOUND = (Status.PASS, Status.ATTESTED)
_BREACHES = (Status.FAIL, Status.ADVISORY, Status.WAIVED)


class Change(StrEnum):
    """The most pressing first."""

    NEW = "new"
    WORSE = "worse"
    # It was not met, and now the layout does not hold enough to say.
    UNDECIDED = "undecided"
    WAIVED = "waived"
    BETTER = "better"
    CURED = "cured"
    # It went away without being met.
    GONE = "gone"


SETBACKS = (Change.NEW, Change.WORSE, Change.UNDECIDED)


class Standing(NamedTuple):
    """What a comparison needs of a finding. `shortfall` is how far it is past its limit, in SI units."""

    status: Status
    shortfall: float | None
    message: str
    involves: tuple[str, ...]


@dataclass
class State:
    """A result, fresh or saved. `rules` and `tables` are None where a saved one does not hold them."""

    # The layout's own name, and its file's or folder's.
    name: str
    file: str
    findings: dict[Key, Standing]
    rules: frozenset[str] | None = None
    tables: Tables | None = None
    line_speed: str = ""

    def among(self, states: list[State]) -> list[State]:
        """Those that may be of the same layout."""
        same_file = [state for state in states if state.file == self.file]
        same_name = [state for state in states if state.name == self.name]
        return [state for state in same_file if state.name == self.name] or same_file or same_name


class Difference(NamedTuple):
    change: Change
    rule: str
    subject: str
    old: Standing | None
    new: Standing | None
    why: str = ""


@dataclass
class Diff:
    # What the user called the two sides.
    labels: tuple[str, str]
    old: State
    new: State
    findings: list[Difference]
    # None if either state has no rows to compare.
    rows: list[RowChange] | None

    @property
    def summary(self) -> dict[str, int]:
        counts = Counter(each.change for each in self.findings)
        return {change.value: counts[change] for change in Change if counts[change]}

    def exit_status(self, fail_on: str) -> int:
        return exit_status({each.new.status for each in self.findings if each.new and each.change in SETBACKS}, fail_on)


def shortfall(measured: float, limit: float, sense: str | None) -> float:
    over = measured - limit
    return max(0.0, over if sense == Sense.AT_MOST else -over if sense == Sense.AT_LEAST else abs(over))


def _standing(finding: Finding) -> Standing:
    measured, limit = finding.measured, finding.limit
    past = None if measured is None or limit is None else shortfall(si(measured), si(limit), finding.sense)
    return Standing(finding.status, past, finding.message, finding.involves)


def state_of(result: Result) -> State:
    findings = {(finding.rule, finding.subject): _standing(finding) for finding in result.findings}
    layout = result.layout
    speed = str(result.line_speed or "")
    return State(layout.name, layout.path.resolve().name, findings, frozenset(result.rules), tables_of(layout), speed)


def change_of(old: Standing | None, new: Standing) -> Change | None:
    """None if there is nothing to tell."""
    if old is None or old.status in SOUND:
        return None if new.status in SOUND else Change.NEW
    if new.status in SOUND:
        return Change.CURED
    if new.status is old.status:
        return None if new.status is Status.NO_DATA else _movement(old.shortfall, new.shortfall)
    if new.status is Status.WAIVED:
        return Change.WAIVED
    if new.status is Status.NO_DATA and old.status in _BREACHES:
        return Change.UNDECIDED
    return Change.WORSE if RANK[new.status] < RANK[old.status] else Change.BETTER


def _movement(old: float | None, new: float | None) -> Change | None:
    if old is None or new is None:
        # With no figure, the thing that was measured is missing altogether.
        return None if old == new else Change.WORSE if new is None else Change.BETTER
    return None if abs(new - old) <= EPSILON else Change.WORSE if new > old else Change.BETTER


def against(result: Result, old: State, name: str) -> Baseline:
    known: dict[Finding, str | None] = {}
    setbacks: dict[Finding, str] = {}
    still_open = {(each.rule, each.subject): each for each in result.findings if each.status not in SOUND}
    for key, finding in still_open.items():
        change = change_of(old.findings.get(key), _standing(finding))
        if change and change in SETBACKS:
            setbacks[finding] = change
        else:
            known[finding] = change
    was_open = (key for key, each in old.findings.items() if each.status not in SOUND and key[0] in result.rules)
    return Baseline(name, known, setbacks, sum(key not in still_open for key in was_open))


def compare(old: State, new: State, labels: tuple[str, str]) -> Diff:
    differences = list(_departures(old, new))
    for key, standing in new.findings.items():
        if change := change_of(old.findings.get(key), standing):
            why = "The old result did not check this rule." if old.rules is not None and key[0] not in old.rules else ""
            differences.append(Difference(change, *key, old.findings.get(key), standing, why))
    order = list(Change)
    differences.sort(
        key=lambda d: (order.index(d.change), RANK[d.new.status if d.new else Status.PASS], d.rule, d.subject)
    )
    rows = None if old.tables is None or new.tables is None else list(changed_rows(old.tables, new.tables))
    return Diff(labels, old, new, differences, rows)


def _departures(old: State, new: State) -> Iterator[Difference]:
    """The open findings that the new state does not have."""
    departed = {key: each for key, each in old.findings.items() if key not in new.findings and each.status not in SOUND}
    deleted = _ids(old) - _ids(new)
    heirs = _heirs(old, new, departed)
    for key, standing in departed.items():
        lost = [each for each in standing.involves if each in deleted]
        if lost:
            why = f"{listed(lost)} {'is' if len(lost) == 1 else 'are'} no longer in the layout."
        elif new.rules is not None and key[0] not in new.rules:
            why = "The new result did not check this rule."
        elif key in heirs and all(heir.status in SOUND for heir in heirs[key]):
            yield Difference(Change.CURED, *key, standing, heirs[key][0])
            continue
        else:
            why = "Another finding stands in its place." if key in heirs else "The rule no longer applies to it."
        yield Difference(Change.GONE, *key, standing, None, why)


def _heirs(old: State, new: State, departed: Container[Key]) -> dict[Key, list[Standing]]:
    """A finding about a missing asset gives way to those whose subjects end in the asset that was added."""
    heirs: dict[Key, list[Standing]] = {}
    for (rule, subject), standing in new.findings.items():
        if (rule, subject) not in old.findings:
            while subject := subject.rpartition("/")[0]:
                if (rule, subject) in departed:
                    heirs.setdefault((rule, subject), []).append(standing)
    return heirs


def _ids(state: State) -> set[str]:
    if state.tables is not None:
        return ids_in(state.tables)
    return {each for standing in state.findings.values() for each in standing.involves}
