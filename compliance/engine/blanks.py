"""Running one rule on one subject, so that no rule has to test for blanks."""

from collections.abc import Sequence
from dataclasses import replace

from compliance.engine.standard import Check
from compliance.engine.status import Status
from compliance.engine.subject import Subject
from compliance.engine.verdicts import Verdict, no_data
from layouts.trace import Assumption, Default, Entry, Lack, Trace, Unknown
from layouts.values.form import Notation

# How many blanks of one verdict are tried with each value, and how many values each may have.
_MOST_SUPPOSED = 3
_MOST_CHOICES = 6
_LASTING = (Default, Assumption)


# A verdict, and what it leant on.
Judged = tuple[Verdict, list[Entry]]


def judge(check: Check, subject: Subject, trace: Trace) -> Sequence[Judged]:
    """A blank gives no-data, unless it has few possible values and the verdict is the same for each."""
    trace.entries, trace.unused = [], []
    judged: list[Judged] = []
    try:
        outcome = check(subject)
        if isinstance(outcome, Verdict):
            if not (trace.unused or outcome.lacks):
                # Most verdicts meet no blank.
                trace.unused = None
                return ((outcome, trace.entries),)
            _refuse_unused(trace, outcome)
            judged.append((outcome, trace.entries))
        elif outcome:
            for verdict in outcome:
                _refuse_unused(trace, verdict)
                entries = trace.entries
                judged.append((verdict, entries))
                # Each verdict has its own working, but a default or assumption that was read once holds for the rest.
                trace.entries = [*{entry: None for entry in entries if type(entry) in _LASTING}]
        if trace.unused:
            raise trace.unused[0]
    except Unknown as unknown:
        judged.append((no_data(*unknown.lacks), trace.entries))
    trace.unused = None
    for verdict, _ in judged:
        for lack in verdict.lacks:
            untried = lack.cell not in trace.supposed and len(trace.supposed) < _MOST_SUPPOSED
            if untried and 0 < len(lack.choices) <= _MOST_CHOICES:
                return _try_each_value(lack, judged, check, subject, trace)
    return judged


def _refuse_unused(trace: Trace, verdict: Verdict) -> None:
    """A rule that read a blank figure and made no use of it still lacks that figure."""
    if trace.unused:
        if verdict.status is not Status.NO_DATA:
            raise trace.unused[0]
        trace.unused.clear()


def _try_each_value(lack: Lack, judged: list[Judged], check: Check, subject: Subject, trace: Trace) -> list[Judged]:
    assert lack.cell
    worlds = []
    for choice in lack.choices:
        trace.supposed[lack.cell] = choice
        try:
            worlds.append(_worst_of_each(judge(check, subject, trace)))
        finally:
            del trace.supposed[lack.cell]
    supposed = {
        id(each): choice for choice, world in zip(lack.choices, worlds, strict=True) for each, _ in world.values()
    }
    first = _worst_of_each(judged)
    settled = []
    for about in dict.fromkeys(about for world in worlds for about in world):
        outcomes = sorted((world[about] for world in worlds if about in world), key=_severity)
        status = outcomes[0][0].status
        alike = status is outcomes[-1][0].status and (len(outcomes) == len(worlds) or status is Status.PASS)
        if about in first and first[about][0].status is not Status.NO_DATA:
            settled.append(first[about])
        elif alike and status is not Status.NO_DATA:
            # The figures of the value that comes nearest to changing the verdict.
            verdict, entries = outcomes[0 if status is Status.PASS else -1]
            record, column = lack.cell.record, lack.cell.column
            value = record.columns[column].form.write(supposed[id(verdict)], Notation())
            why = f"(That takes {record.label}'s blank {column} as '{value}'. No other value changes the verdict.)"
            settled.append((replace(verdict, message=f"{verdict.message} {why}"), [*entries, lack.cell]))
        else:
            verdict, entries = first.get(about) or (no_data(lack).of(*about), [])
            settled.append((verdict.undecided(*(other for each, _ in outcomes for other in each.lacks)), entries))
    return settled


def _worst_of_each(judged: Sequence[Judged]) -> dict[tuple[str, ...], Judged]:
    return {each[0].about: each for each in sorted(judged, key=_severity, reverse=True)}


def _severity(judged: Judged) -> tuple[int, float]:
    return judged[0].severity
