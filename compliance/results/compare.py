"""How findings differ between two states of a design. A finding is the same one if its rule and subject are."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from compliance.engine.status import RANK, Status
from compliance.engine.verdicts import Sense
from compliance.results.blanked import hidden_by_blanks
from compliance.results.compare_rows import RowChange, changed_rows, ids_in
from compliance.results.reasons import has_further_reason
from compliance.results.result import exit_status
from compliance.results.state import BREACHES, SOUND, Key, Standing, State
from layouts.units import EPSILON
from layouts.words import listed

_OPEN_ENDED = "is open-ended and was already there, so it does not excuse what is new or worse"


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
    # What a reader must know before any change.
    caveats: list[str] = field(default_factory=list)

    @property
    def summary(self) -> dict[str, int]:
        counts = Counter(each.change for each in self.findings)
        return {change.value: counts[change] for change in Change if counts[change]}

    def exit_status(self, fail_on: str) -> int:
        return exit_status({each.new.status for each in self.findings if each.new and each.change in SETBACKS}, fail_on)


def change_of(old: Standing | None, new: Standing) -> Change | None:
    """By status and figures alone. None if there is nothing to tell."""
    if old is None or old.status in SOUND:
        return None if new.status in SOUND else Change.NEW
    if new.status in SOUND:
        return Change.CURED
    if new.status is old.status:
        if new.status is Status.REVIEW and old.shortfall is None and new.shortfall:
            # A mere question has become a measured shortfall.
            return Change.WORSE
        return (
            _undecided_movement(old, new) if new.status is Status.NO_DATA else _movement(old.shortfall, new.shortfall)
        )
    if new.status is Status.WAIVED:
        return Change.WAIVED
    if new.status is Status.NO_DATA and old.status in BREACHES:
        return Change.UNDECIDED
    return Change.WORSE if RANK[new.status] < RANK[old.status] else Change.BETTER


def _movement(old: float | None, new: float | None) -> Change | None:
    if old is None or new is None:
        # With no figure, the thing that was measured is missing altogether.
        return None if old == new else Change.WORSE if new is None else Change.BETTER
    return None if abs(new - old) <= EPSILON else Change.WORSE if new > old else Change.BETTER


def _undecided_movement(old: Standing, new: Standing) -> Change | None:
    """With no limit to hold it against, a measured figure can still move the wrong way."""
    if old.measured is not None and new.measured is None:
        return Change.WORSE
    if old.measured is None or new.measured is None or new.sense not in (Sense.AT_LEAST, Sense.AT_MOST):
        return None
    sign = 1 if new.sense == Sense.AT_MOST else -1
    return _movement(sign * old.measured, sign * new.measured)


class Comparison:
    """Decides what became of each finding. A baseline and a diff both ask it."""

    def __init__(self, old: State, new: State) -> None:
        self.old, self.new = old, new
        self._rows_before = old.sign_off_rows()
        self._agreed_for = {each.tied_by_figures: key for key, each in old.findings.items() if each.tied_by_figures}
        self._open_before = {
            (rule, each.site, each.status)
            for (rule, _), each in old.findings.items()
            if each.status in (Status.NO_DATA, Status.REVIEW)
        }
        cleared = [
            key
            for key, standing in old.findings.items()
            if standing.status in BREACHES and (new.rules is None or key[0] in new.rules) and self._is_cleared(key)
        ]
        # Why each fault that seems to have gone has not been cured.
        self.uncured = hidden_by_blanks(old, new, cleared)
        for key in cleared:
            if old.findings[key].rejected and key in new.findings and new.findings[key].status is Status.REVIEW:
                self.uncured[key] = "Evidence said that it does not comply, and has been taken out. Answer it again."

    def _is_cleared(self, key: Key) -> bool:
        now = self.new.findings.get(key)
        if now is None or now.status in (Status.PASS, Status.REVIEW):
            return True
        return now.status is Status.ATTESTED and self._has_only_old_open_ended_cover(now)

    def _has_only_old_open_ended_cover(self, standing: Standing) -> bool:
        return bool(standing.open_ended) and self._rows_before.issuperset(standing.open_ended)

    def change(self, key: Key, new: Standing) -> Change | None:
        if key in self.uncured:
            return Change.UNDECIDED
        old = self.old.findings.get(key) or self._under_another_subject(key, new)
        change = change_of(old, new)
        if old and change is Change.WORSE and old.status is new.status and old.status not in BREACHES:
            # An earlier release may have measured it otherwise, or not at all.
            again = self.old.checked_again(key, old.site)
            return change_of(again, new) if again and again.status is old.status else change
        if old and change in (None, Change.BETTER) and self._fails_for_more(key, old, new):
            return Change.WORSE
        return change

    def _under_another_subject(self, key: Key, new: Standing) -> Standing | None:
        """What a saved state's design gives for it, if an earlier release left that rule as open at the same site.

        That release may have named or grouped the site's paths otherwise. A breach that it missed is never excused.
        """
        if (key[0], new.site, new.status) not in self._open_before:
            return None
        again = self.old.checked_again(key, new.site)
        return again if again and again.status is new.status else None

    def _fails_for_more(self, key: Key, old: Standing, new: Standing) -> bool:
        if old.status is not new.status or new.status not in BREACHES or old.rejected or new.rejected:
            return False
        names = self.old.names | self.new.names
        if not has_further_reason(old, new, names):
            return False
        # An earlier release may have put the same reason in other words.
        return has_further_reason(self.old.checked_again(key, old.site) or old, new, names)

    def beyond_its_cover(self, key: Key, new: Standing) -> tuple[Change, str] | None:
        """`NEW` or `WORSE`, if it is that beneath sign-off which the old state had, and which was not given for this.

        With it comes the reason, as the end of a sentence about the row.
        """
        agreed_for = self._agreed_for.get(new.tied_by_figures, key) if new.tied_by_figures else key
        if self._has_only_old_open_ended_cover(new):
            why = _OPEN_ENDED
        elif agreed_for != key and agreed_for in self.new.findings:
            why = f"was agreed for {agreed_for[1]}, so it does not excuse what is new or worse"
        else:
            return None

        def setback(old: Standing | None) -> Change | None:
            before, after = old and old.without_cover(), new.without_cover()
            change = change_of(before, after)
            if change in (Change.NEW, Change.WORSE):
                return change
            names = self.old.names | self.new.names
            failing = before and before.status is after.status and after.status in BREACHES and not after.rejected
            return Change.WORSE if before and failing and has_further_reason(before, after, names) else None

        change = setback(self.old.findings.get(key))
        # A sum that a later release corrects is no change to the design that was signed.
        if change and (again := self.old.checked_again(key, new.site)):
            change = setback(again)
        return (change, why) if change else None


def compare(old: State, new: State, labels: tuple[str, str]) -> Diff:
    comparison = Comparison(old, new)
    differences = [each for each in _departures(old, new) if (each.rule, each.subject) not in comparison.uncured]
    for key, why in comparison.uncured.items():
        undecided = Standing(Status.NO_DATA, None, why, old.findings[key].involves)
        differences.append(Difference(Change.UNDECIDED, *key, old.findings[key], undecided, why))
    for key, standing in new.findings.items():
        if key in comparison.uncured:
            continue
        if beyond := comparison.beyond_its_cover(key, standing):
            why = f"Its sign-off {beyond[1]}."
            differences.append(Difference(beyond[0], *key, old.findings.get(key), standing.without_cover(), why))
        elif change := comparison.change(key, standing):
            why = "The old result did not check this rule." if old.rules is not None and key[0] not in old.rules else ""
            differences.append(Difference(change, *key, old.findings.get(key), standing, why))
    differences.sort(key=_most_pressing_first)
    rows = None if old.tables is None or new.tables is None else list(changed_rows(old.tables, new.tables))
    return Diff(labels, old, new, differences, rows)


def _most_pressing_first(difference: Difference) -> tuple[int, int, bool, str, str]:
    change, rule, subject, _, new, _ = difference
    is_mere_question = new is not None and new.status is Status.REVIEW and not new.shortfall
    return list(Change).index(change), RANK[new.status if new else Status.PASS], is_mere_question, rule, subject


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
