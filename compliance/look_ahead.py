"""Asking in one round for every fact that is lacking.

A rule stops at the first blank that it needs, so it cannot say what it would read next. To learn that, the sites that
lack data are checked again on a copy of the layout in which the blanks have stand-in values, until the copy lacks
nothing new. What it lacked on the way is added to the real no-data findings. Its verdicts are thrown away.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache, partial
from itertools import chain, islice
from random import Random
from typing import Any, NamedTuple

from compliance.engine.errors import RuleCrashed
from compliance.engine.findings import Finding
from compliance.engine.runner import Engine
from compliance.engine.status import Status
from compliance.results.passing_back import shared_rows
from compliance.results.result import Result
from compliance.subjects.survey import Survey
from compliance.workers import in_order, process_count
from layouts.grouping import grouped
from layouts.model import BrakingRow, Record, Train
from layouts.stand_ins import Blank, blank_behind, with_stand_ins
from layouts.trace import Lack, using_words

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


class _Asker(NamedTuple):
    """A trial's finding that lacked something. `read` has the place and column of each of its cells."""

    rule: str
    subject: str
    read: frozenset[tuple[str, str]]


_Needs = list[tuple[_Need, _Asker]]


def ask_for_all(result: Result) -> None:
    """Adds to the no-data findings whatever answering them would uncover. No status or figure changes."""
    findings, layout = result.findings, result.layout
    size = sum(map(len, layout.tables.values())) + _CONNECTION_WEIGHT * len(layout.connections)
    if size > MOST_ROWS_AND_FINDINGS:
        return
    waiting = grouped((finding.site, finding) for finding in findings if finding.status is Status.NO_DATA)
    if not waiting or size + sum(each.site in waiting for each in findings) > MOST_ROWS_AND_FINDINGS:
        return
    trials = _StandInChecks(result, [*waiting])
    asked = [need for need, _ in trials.needs_of(chain(*waiting.values()), {})]
    if not any(need.blank for need in asked):
        return
    count = min(process_count(), _ANSWER_SETS)
    shares = [range(_ANSWER_SETS * index // count, _ANSWER_SETS * (index + 1) // count) for index in range(count)]
    # In how many sets of answers each need arose, and the first finding that had it.
    times: Counter[tuple[str, object]] = Counter()
    first: dict[tuple[str, object], tuple[_Need, _Asker]] = {}
    for of_one_set in chain(*in_order(partial(trials.follow, asked), shares, shared_rows(layout), helping=True)):
        needs = {_key(need): (need, asker) for need, asker in of_one_set}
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

    def follow(self, asked: list[_Need], answer_sets: Iterable[int]) -> list[_Needs]:
        """For each set, what is lacking in all its rounds, if every round is answered from it."""
        picks: dict[int, dict[Blank, int]] = {answer_set: {} for answer_set in answer_sets}
        lacking: dict[int, _Needs] = {answer_set: [] for answer_set in picks}
        unanswered = dict.fromkeys(picks, asked)
        # Sets of answers often begin alike.
        made: dict[frozenset[tuple[Blank, int]], _Needs] = {}
        for _ in range(_MOST_ROUNDS):
            keys = {}
            for answer_set, needs in unanswered.items():
                own = picks[answer_set]
                if new := [need.blank for need in needs if need.blank and need.blank not in own]:
                    own |= {blank: _pick(blank, answer_set) for blank in new}
                    keys[answer_set] = frozenset(own.items())
            untried = {key: picks[answer_set] for answer_set, key in keys.items() if key not in made}
            answers = [{blank: blank.stand_ins[index] for blank, index in each.items()} for each in untried.values()]
            made.update(zip(untried, self._try(answers), strict=True))
            for answer_set, key in keys.items():
                lacking[answer_set] += made[key]
            unanswered = {answer_set: [need for need, _ in made[key]] for answer_set, key in keys.items()}
        return list(lacking.values())

    def _try(self, answers: list[dict[Blank, Any]]) -> list[_Needs]:
        """What is lacking with each of those sets of answers. It is quicker to check them together."""
        copies = [with_stand_ins(self._layout, each) for each in answers]
        surveys = (Survey.under(self._result.standards, copy, self._result.line_speed) for copy, _ in copies)
        sites = [site for survey in surveys for site in map(survey.site, self._sites)]
        try:
            with using_words(False):
                at_sites = iter(self._engine.verdicts_at_each(sites))
        except RuleCrashed:
            # Stand-ins are not validated, and may be values that no layout could hold together.
            return [self._try([each])[0] for each in answers] if len(answers) > 1 else [[]]
        found = []
        for given, (_, real) in zip(answers, copies, strict=True):
            needs = list(self.needs_of(chain(*islice(at_sites, len(self._sites))), real))
            if any(blank.column in _BRAKING_INPUTS for blank in given):
                needs = [(each, asker) for need, asker in needs for each in self._at_any_speed(need)]
            found.append(needs)
        return found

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
    ) -> Iterator[tuple[_Need, _Asker]]:
        for finding in (each for each in findings if each.status is Status.NO_DATA):
            read = frozenset((cell.source, cell.column) for cell in finding.cells)
            asker = _Asker(finding.rule, finding.subject, read)
            for lack in finding.lacks:
                if lack.cell and lack.cell.record in real:
                    row, column = real[lack.cell.record], lack.cell.column
                    if row is None and isinstance(lack.cell.record, Train):
                        lack = Lack(lack.topic, f"Add a row to Trains for each kind of train, with its {column}.")
                    else:
                        lack = lack._replace(cell=row.cell(column) if row else None)
                yield _Need(finding.site, lack, blank_behind(lack, self._layout)), asker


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


def _nearest(waiting: list[Finding], trial: _Asker) -> Finding:
    """The real finding that is to ask: the same one, or one that lacks a cell which the trial's finding read."""

    def nearness(finding: Finding) -> tuple[bool, bool, bool]:
        leads_to_it = any(lack.cell and (lack.cell.source, lack.cell.column) in trial.read for lack in finding.lacks)
        return finding.rule == trial.rule, leads_to_it, finding.subject == trial.subject

    return max(waiting, key=nearness)


def _add(lack: Lack, finding: Finding) -> None:
    finding.lacks += (lack,)
    finding.message += f" {lack.todo}"
    if lack.cell and lack.cell not in finding.trace and lack.cell.column not in lack.cell.record.values:
        finding.trace += (lack.cell,)
