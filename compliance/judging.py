"""Running one rule on one subject, so that no rule has to test for blanks."""

from __future__ import annotations

from typing import NamedTuple

from compliance.standard import Check
from compliance.status import RANK, Status
from compliance.subjects import Subject
from compliance.verdicts import Verdict, no_data
from layouts.trace import Entry, Lack, Trace, Unknown, Working

# How many blanks of one verdict are tried with each value, and how many values each may have.
_MOST_SUPPOSED = 3
_MOST_CHOICES = 6


class Judged(NamedTuple):
    verdict: Verdict
    entries: list[Entry]


def judge(check: Check, subject: Subject, trace: Trace) -> list[Judged]:
    """A blank gives no-data, unless it has few possible values and the verdict is the same for each."""
    judged = _run(check, subject, trace)
    if len(trace.supposed) < _MOST_SUPPOSED:
        for verdict, _ in judged:
            for lack in verdict.lacks:
                if 0 < len(lack.choices) <= _MOST_CHOICES and lack.cell not in trace.supposed:
                    return _whatever(lack, judged, check, subject, trace)
    return judged


def _run(check: Check, subject: Subject, trace: Trace) -> list[Judged]:
    trace.entries = []
    judged: list[Judged] = []
    try:
        outcome = check(subject)
        if isinstance(outcome, Verdict):
            return [Judged(outcome, trace.entries)]
        for verdict in outcome or ():
            judged.append(Judged(verdict, trace.entries))
            # Each verdict has its own working, but a default or assumption that was read once holds for the rest.
            trace.entries = [e for e in dict.fromkeys(trace.entries) if isinstance(e, str) and type(e) is not Working]
    except Unknown as unknown:
        judged.append(Judged(no_data(*unknown.lacks), trace.entries))
    return judged


def _whatever(lack: Lack, judged: list[Judged], check: Check, subject: Subject, trace: Trace) -> list[Judged]:
    assert lack.cell
    worlds: list[dict[tuple[str, ...], Judged]] = []
    for choice in lack.choices:
        trace.supposed[lack.cell] = choice
        try:
            outcomes = sorted(judge(check, subject, trace), key=_severity, reverse=True)
        finally:
            del trace.supposed[lack.cell]
        worlds.append({each.verdict.about: each for each in outcomes})
    first = {each.verdict.about: each for each in sorted(judged, key=_severity, reverse=True)}
    settled = []
    for about in dict.fromkeys(about for world in worlds for about in world):
        outcomes = sorted((world[about] for world in worlds if about in world), key=_severity)
        status = outcomes[0].verdict.status
        alike = status is outcomes[-1].verdict.status and (len(outcomes) == len(worlds) or status is Status.PASS)
        if about in first and first[about].verdict.status is not Status.NO_DATA:
            settled.append(first[about])
        elif alike and status is not Status.NO_DATA:
            # The figures of the value that comes nearest to changing the verdict.
            verdict, entries = outcomes[0 if status is Status.PASS else -1]
            why = Working(f"This holds whatever {lack.cell.column} is for {lack.cell.record.label}.")
            settled.append(Judged(verdict, [*entries, lack.cell, why]))
        else:
            verdict, entries = first.get(about) or Judged(no_data(lack).of(*about), [])
            others = (other for each in outcomes for other in each.verdict.lacks)
            settled.append(Judged(verdict.undecided(*others), entries))
    return settled


def _severity(judged: Judged) -> tuple[int, float]:
    return RANK[judged.verdict.status], judged.verdict.margin
