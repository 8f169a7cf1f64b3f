"""Speeds and times that a designer sets, and the nearest value of each that cures a finding."""

from __future__ import annotations

from collections.abc import Iterator
from math import ceil, floor, inf
from typing import Any

from compliance.aid.adding import lower_speeds
from compliance.aid.seeking import PRECISION, Probe, nearest_good
from compliance.aid.trials import Bench, passes, standing_of
from compliance.findings import Finding
from layouts.trace import Cell
from layouts.units import Quantity, si, unit_of
from layouts.values.speeds import Speed

# How many differentials are tried.
_MOST_PAIRS = 100


def settings_of(bench: Bench, finding: Finding) -> list[Cell]:
    """The settings that a finding read, and those of its assets that it took as their defaults."""
    cells = [cell for cell in finding.cells if cell.column in cell.record.values]
    for asset_id in finding.involves:
        if bench.survey.has_asset(asset_id):
            asset = bench.survey.asset(asset_id)
            cells += (
                asset.cell(name)
                for name, column in asset.columns.items()
                if column.setting and column.default is not None and not asset.states(name)
            )
    return [cell for cell in dict.fromkeys(cells) if cell.record.columns[cell.column].setting]


def cures(bench: Bench, finding: Finding, cell: Cell) -> Iterator[Any]:
    """Round values that cure the finding, the least change first."""
    record, name = cell
    value: Any = record.values.get(name, record.columns[name].default)

    def outcome(new: object) -> tuple[bool, float]:
        survey = bench.survey.trial(record, record.changed({name: new}))
        now = standing_of(finding, bench.outcome(survey, [finding.site], [finding.rule]), record.label)
        return (passes(now), now.margin) if now else (False, inf)

    if isinstance(value, Speed):
        yield from (speed for speed in _other_speeds(value) if outcome(speed)[0])
        return
    figure: Quantity = value
    unit, now = unit_of(figure), float(figure.magnitude)
    start = Probe(now, False, finding.margin)
    found = nearest_good(lambda at: Probe(at, *outcome(unit(at))), start, 0.0, 10 * now + 1000)
    for step in (1.0, 0.1) if found else ():
        assert found
        for slack in (PRECISION, 0.0):
            whole = ceil((found.at - slack) / step) if found.at > now else floor((found.at + slack) / step)
            if whole > 0 and outcome(new := unit(round(whole * step, 6)))[0]:
                yield new
                break


def _other_speeds(speed: Speed) -> list[Speed]:
    """Lower ones, with either figure of a differential lowered; and a differential the other way up."""
    singles = [each.high for each in lower_speeds(speed)]
    if not speed.differential:
        return [Speed(each) for each in singles if si(each) < speed.fastest]
    lows = [speed.low, *(each for each in singles if si(each) < speed.slowest)]
    highs = [speed.high, *(each for each in singles if si(each) < speed.fastest)]
    pairs = sorted(((low, high) for low in lows for high in highs if si(low) <= si(high)), key=_loss)
    return [Speed(low, high) if si(low) < si(high) else Speed(low) for low, high in pairs][:_MOST_PAIRS]


def _loss(figures: tuple[Quantity, Quantity]) -> float:
    return -round(sum(map(si, figures)), 6)
