"""Speeds and times that a designer sets, and the nearest value of each that cures a finding."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from math import inf
from typing import Any

from compliance.aid.root_finding import PRECISION, Sample, nearest_good, sign_of, whole_step
from compliance.aid.trials import TrialRunner, finding_after, passes
from compliance.engine.findings import Finding
from layouts.trace import Cell
from layouts.track.graph import snap
from layouts.units import EPSILON, si, unit_of
from layouts.values.form import LARGEST
from layouts.values.speeds import Speed

# Speeds are signed in fives.
SPEED_STEP = 5
# Any other setting is offered in whole units, and then in tenths.
_STEPS = (1.0, 0.1)
# How many differentials are tried.
_MOST_PAIRS = 100


def settings_of(runner: TrialRunner, finding: Finding) -> list[Cell]:
    """The settings that a finding read, and those of its assets that it took as their defaults."""
    cells = [cell for cell in finding.cells if cell.column in cell.record.values]
    for asset in map(runner.survey.asset, filter(runner.survey.has_asset, finding.involves)):
        defaulted = (name for name, column in asset.columns.items() if column.default is not None)
        cells += (asset.cell(name) for name in defaulted if asset.columns[name].setting and not asset.states(name))
    return [cell for cell in dict.fromkeys(cells) if cell.record.columns[cell.column].setting]


def value_of(cell: Cell) -> Any:
    return cell.record.values.get(cell.column, cell.record.columns[cell.column].default)


def curing_values(runner: TrialRunner, finding: Finding, cell: Cell) -> Iterator[Any]:
    """Round values that cure the finding, the least change first."""
    record, value = cell.record, value_of(cell)

    def verdict(new: object) -> tuple[bool, float]:
        survey = runner.survey.trial(record, record.changed({cell.column: new}))
        now = finding_after(finding, runner.outcome(survey, [finding.site], [finding.rule]), record.label)
        return (passes(now), now.margin) if now else (False, inf)

    if isinstance(value, Speed):
        return (speed for speed in other_speeds(value) if verdict(speed)[0])
    unit, start = unit_of(value), Sample(float(value.magnitude), False, finding.margin)
    return map(unit, _figures(lambda at: Sample(at, *verdict(unit(at))), start))


def _figures(test: Callable[[float], Sample], start: Sample) -> Iterator[float]:
    found = nearest_good(test, start, 0.0, LARGEST)
    if found is None:
        return
    way = sign_of(found.at - start.at)
    for step in _STEPS:
        # A boundary that seems to lie on a whole step may be either side of it.
        for figure in (whole_step(found.at + way * past, step, way) for past in (-PRECISION, PRECISION)):
            if figure > 0 and test(figure).good:
                yield figure
                break


def lower_speeds(speed: Speed) -> list[Speed]:
    """Each single figure from its higher one down."""
    unit, highest = unit_of(speed.high), int(speed.high.magnitude + EPSILON)
    return [Speed(unit(float(figure))) for figure in reversed(range(SPEED_STEP, highest + 1, SPEED_STEP))]


def other_speeds(speed: Speed) -> list[Speed]:
    """Lower ones, with either figure of a differential lowered; and a differential the other way up."""
    singles = [each for each in lower_speeds(speed) if each.fastest < speed.fastest]
    if not speed.differential:
        return singles
    lows = [speed.low, *(each.high for each in singles if each.fastest < speed.slowest)]
    highs = [speed.high, *(each.high for each in singles)]
    pairs = [(low, high) for low in lows for high in highs if si(low) <= si(high)]
    pairs.sort(key=lambda pair: -snap(sum(map(si, pair))))
    return [Speed(low, high) if si(low) < si(high) else Speed(low) for low, high in pairs[:_MOST_PAIRS]]
