"""Asking in one round for every fact that is lacking.

A rule stops at the first blank that it needs, so it cannot say what it would read next. To learn that, the sites that
lack data are checked again on a copy of the layout in which the blanks have stand-in values, until the copy lacks
nothing new. What it lacked on the way is added to the real no-data findings. Its verdicts are thrown away.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from random import Random
from typing import Any, NamedTuple

from compliance.engine.errors import RuleCrashed
from compliance.engine.findings import Finding
from compliance.engine.runner import Engine
from compliance.engine.status import Status
from compliance.results.result import Result
from compliance.subjects.survey import Survey
from layouts.model import BrakingRow, Record, Train
from layouts.stand_ins import Blank, blank_behind, with_stand_ins
from layouts.trace import Lack

# What is read next depends on the answers, so several sets of answers are tried.
_ANSWER_SETS = 8
_MOST_ROUNDS = 8
# Each trial builds the layout's rows again and repeats its sites' findings. Past this many of the two, it is a survey
# with much still to find out, and looking ahead would hold up the check.
MOST_ROWS_AND_FINDINGS = 1000
# A connection adds to the paths that each trial searches, and costs about as much as this many rows.
_CONNECTION_WEIGHT = 25

_MAY_BE_NEEDED = "Depending on the other answers: "
_BRAKING_INPUTS = ("speed", "attainable_speed", "gradient", "default_gradient")
_ANY_BRAKING_ROW = Lack("Braking: rows", "Add to Braking the distance for each speed and gradient that you give.")


class _Need(NamedTuple):
    """Something that a trial lacked at a site, named as the real layout would name it."""

    site: str
    lack: Lack
    blank: Blank | None


def ask_for_all(result: Result) -> None:
    """Adds to the no-data findings whatever answering them would uncover. No status or figure changes."""
    findings, layout = result.findings, result.layout
    waiting: dict[str, list[Finding]] = {}
    for finding in findings:
        if finding.status is Status.NO_DATA:
            waiting.setdefault(finding.site, []).append(finding)
    size = sum(map(len, layout.tables.values())) + sum(finding.site in waiting for finding in findings)
    size += _CONNECTION_WEIGHT * len(layout.connections)
    if not waiting or size > MOST_ROWS_AND_FINDINGS:
        return
    trials = _StandInChecks(result, [*waiting])
    asked = dict(trials.needs_of((each for at_site in waiting.values() for each in at_site), {}))
    # In how many sets of answers each need arose, and the first finding that had it.
    times: Counter[tuple[str, object]] = Counter()
    first: dict[tuple[str, object], tuple[_Need, Finding]] = {}
    for answer_set in range(_ANSWER_SETS):
        needs = {_key(need): (need, finding) for need, finding in trials.follow(asked, answer_set)}
        times.update(needs.keys())
        first = needs | first
    known = set(map(_key, asked))
    for key, (need, lacking) in sorted(first.items(), key=lambda item: item[1][0].lack.todo):
        always = times[key] == _ANSWER_SETS
        # What is more than a value, such as more track, may be wanted only because a stand-in is far-fetched.
        if key not in known and (always or need.blank):
            lack = need.lack if always else need.lack._replace(todo=_MAY_BE_NEEDED + need.lack.todo)
            _add(lack, _nearest(waiting[need.site], lacking))


class _StandInChecks:
    def __init__(self, result: Result, sites: list[str]) -> None:
        self._result = result
        self._layout = result.layout
        self._sites = sites
        self._engine = Engine(result.rules.values())
        # Sets of answers often begin alike.
        self._made: dict[frozenset[tuple[Blank, int]], list[tuple[_Need, Finding]]] = {}

    def follow(self, asked: Iterable[_Need], answer_set: int) -> Iterator[tuple[_Need, Finding]]:
        """What is lacking in each round, if every round is answered from that set."""
        picks: dict[Blank, int] = {}
        for _ in range(_MOST_ROUNDS):
            new = {need.blank: None for need in asked if need.blank and need.blank not in picks}
            if not new:
                return
            picks |= {blank: _pick(blank, answer_set) for blank in new}
            key = frozenset(picks.items())
            if key not in self._made:
                self._made[key] = self._try({blank: blank.stand_ins[index] for blank, index in picks.items()})
            yield from self._made[key]
            asked = [need for need, _ in self._made[key]]

    def _try(self, answers: dict[Blank, Any]) -> list[tuple[_Need, Finding]]:
        copy, real = with_stand_ins(self._layout, answers)
        survey = Survey(copy, (standard.region for standard in self._result.standards))
        if speed := self._result.line_speed:
            survey = survey.at_line_speed(speed)
        try:
            findings = [finding for site in self._sites for finding in self._engine.verdicts_at(survey.site(site))]
        except RuleCrashed:
            # Stand-ins are not validated, and may be values that no layout could hold together.
            return []
        needs = list(self.needs_of(findings, real))
        if not any(blank.column in _BRAKING_INPUTS for blank in answers):
            return needs
        return [(each, finding) for need, finding in needs for each in self._at_any_speed(need)]

    def _at_any_speed(self, need: _Need) -> list[_Need]:
        """The real speed and gradient may lead to another row of Braking than their stand-ins do."""
        if not need.lack.topic.startswith(BrakingRow.table):
            return [need]
        lacks = [row.lack("distance") for row in self._layout.rows(BrakingRow) if "distance" not in row.values]
        if need.lack.topic == _ANY_BRAKING_ROW.topic:
            lacks.append(_ANY_BRAKING_ROW)
        return [_Need(need.site, lack, blank_behind(lack, self._layout)) for lack in lacks]

    def needs_of(
        self, findings: Iterable[Finding], real: dict[Record, Record | None]
    ) -> Iterator[tuple[_Need, Finding]]:
        for finding in findings:
            for lack in finding.lacks if finding.status is Status.NO_DATA else ():
                if lack.cell and lack.cell.record in real:
                    row, column = real[lack.cell.record], lack.cell.column
                    if row is None and isinstance(lack.cell.record, Train):
                        lack = Lack(lack.topic, f"Add a row to Trains for each kind of train, with its {column}.")
                    else:
                        lack = lack._replace(cell=row.cell(column) if row else None)
                yield _Need(finding.site, lack, blank_behind(lack, self._layout)), finding


def _key(need: _Need) -> tuple[str, object]:
    """One stand-in serves for all the missing rows of a table, but each row is asked for."""
    return need.site, need.blank if need.blank and not need.lack.topic.endswith(": rows") else need.lack.todo


def _pick(blank: Blank, answer_set: int) -> int:
    name = f"{blank.table.table} {blank.row.label if blank.row else ''} {blank.column}"
    return _picks(name, len(blank.stand_ins))[answer_set]


@cache
def _picks(name: str, count: int) -> list[int]:
    """Which stand-in each set uses: the first, the last, and then each in an order that differs from blank to blank."""
    mixed = [(index + 1) % count for index in range(_ANSWER_SETS - 2)]
    Random(name).shuffle(mixed)
    return [0, count - 1, *mixed]


def _nearest(waiting: list[Finding], trial: Finding) -> Finding:
    """The real finding that is to ask: the same one, or one that lacks a cell which the trial's finding read."""
    read = {(cell.source, cell.column) for cell in trial.cells}

    def nearness(finding: Finding) -> tuple[bool, bool, bool]:
        leads_to_it = any(lack.cell and (lack.cell.source, lack.cell.column) in read for lack in finding.lacks)
        return finding.rule == trial.rule, leads_to_it, finding.subject == trial.subject

    return max(waiting, key=nearness)


def _add(lack: Lack, finding: Finding) -> None:
    finding.lacks += (lack,)
    finding.message += f" {lack.todo}"
    if lack.cell and lack.cell not in finding.trace and lack.cell.column not in lack.cell.record.values:
        finding.trace += (lack.cell,)
