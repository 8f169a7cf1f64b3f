"""Remedies, windows, designs and headroom, each confirmed by editing a random layout and checking it afresh."""

from itertools import product

import pytest

from compliance.aid.design import design
from compliance.aid.headroom import headroom
from compliance.aid.windows import window
from compliance.checking import check
from layouts.values.speeds import Speed
from rules.common.asset_guides import BRITISH_ASSETS
from tests.random_layouts import random_plan

SEEDS = range(10)
STOPS = ("stop board", "platform", "turnback")
DESIGNED = {guide.kind for guide in BRITISH_ASSETS if guide.order}


def applied(plan, remedy):
    if remedy.adds:
        plan = plan.replace(Assets=[*plan.tables["Assets"], {"id": remedy.id}])
    cells = {remedy.column: remedy.value} | remedy.also
    return plan.set(*(f"{remedy.id}.{column} = {value}" for column, value in cells.items()))


def statuses(plan, **options):
    return {(f.rule, f.subject): f.status for f in check(plan.load(), remedies=False, **options).findings}


def having(status, found):
    return {key for key, each in found.items() if each == status}


# These seeds give layouts with something out of place.
@pytest.mark.parametrize(("seed", "stop"), [*product([1, 3, 4, 5, 6, 7, 10, 11, 12], [None]), *product([5, 11], STOPS)])
def test_every_remedy_cures_its_finding_and_owns_up_to_what_it_breaks(seed, stop):
    plan = random_plan(seed, signals=seed % 3 == 0, stop=stop)
    failing = [finding for finding in plan.check().findings if finding.status == "fail"]
    assert any(finding.remedies for finding in failing)
    for finding in failing:
        for remedy in finding.remedies:
            after = statuses(applied(plan, remedy))
            assert after.get((finding.rule, finding.subject), "pass" if remedy.adds else None) == "pass", remedy
            broken = having("fail", after) - {(each.rule, each.subject) for each in failing}
            assert {rule for rule, _ in broken} <= set(remedy.breaks), remedy


# These give layouts in which some asset has a window.
@pytest.mark.parametrize(("seed", "stop"), [*product([0, 1, 2, 3, 5, 6, 7], [None]), *product([0, 5], STOPS)])
def test_an_asset_passes_just_inside_its_window_and_not_just_outside(seed, stop):
    plan = random_plan(seed, signals=seed % 3 == 0, stop=stop)
    result = check(plan.load(), remedies=False)
    directions = {row["id"]: row["direction"] for row in plan.tables["Tracks"]}
    ends = 0

    def standing(asset, track, at):
        edits = (f"track = {track}", f"position = {at:.4f}", f"direction = {directions[track]}")
        return check(plan.set(*(f"{asset}.{edit}" for edit in edits)).load(), remedies=False).findings

    for asset in list(result.layout.assets)[:6]:
        found = window(result, asset)
        for track, low, high, low_rule, high_rule in found.stretches if found else ():
            line = result.layout.tracks[track]
            for at, rule, inwards in ((low, low_rule, 0.05), (high, high_rule, -0.05)):
                if not rule or high - low < 0.1 or not line.start.magnitude <= at - inwards <= line.end.magnitude:
                    continue
                inside, outside = standing(asset, track, at + inwards), standing(asset, track, at - inwards)
                unmet = [{(f.rule, f.subject) for f in each if f.status != "pass"} for each in (inside, outside)]
                assert rule in {name for name, _ in unmet[1] - unmet[0]}, (asset, rule, at)
                assert not [f for f in inside if f.status == "fail" and asset in f.involves and f.rule == rule]
                ends += 1
    assert ends


@pytest.mark.parametrize("kind", ["AHBC", "ABCL", "STAFF"])
@pytest.mark.parametrize(("seed", "stop"), [*product(SEEDS[:6], [None]), *product(SEEDS[:2], STOPS)])
def test_every_design_passes(seed, stop, kind):
    proposed = design(random_plan(seed, kind, bare=True, stop=stop).load(), "LC1")
    placed = {proposal.asset.id for proposal in proposed.proposals}
    assert placed or proposed.changes
    assert not proposed.unmet
    to_confirm = {(each.rule, each.subject) for each in proposed.to_confirm}
    for finding in check(proposed.layout, remedies=False).findings:
        # At the crossing, nothing that is measured may fail, whichever asset it names.
        assert not (finding.site == "LC1" and finding.status == "fail" and finding.measured is not None), finding
        if finding.missing in DESIGNED or placed & set(finding.involves):
            assert finding.status != "fail", finding
            assert finding.status != "no-data" or (finding.rule, finding.subject) in to_confirm, finding


@pytest.mark.parametrize("seed", SEEDS)
def test_the_headroom_speed_passes_and_the_next_does_not(seed):
    plan = random_plan(seed, signals=True)
    rows = [row for row in headroom(plan.load()) if row.speed and row.stopped_by]
    assert rows
    for row in rows[:4]:
        key = (row.stopped_by.rule, row.stopped_by.subject)
        assert row.next_speed == Speed(row.speed.high + 5 * row.speed.high.units)
        assert statuses(plan, line_speed=row.speed).get(key) not in ("fail", "no-data")
        assert statuses(plan, line_speed=row.next_speed)[key] in ("fail", "no-data")
