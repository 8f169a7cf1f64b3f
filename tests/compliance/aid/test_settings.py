"""The nearest speeds and times that cure a finding."""

import pytest

from compliance.aid.settings import curing_values, lower_speeds, settings_of
from compliance.aid.windows import runner_for
from compliance.engine.verdicts import at_least, at_most
from layouts.units import mph, seconds, si
from layouts.values.speeds import Speed
from tests import gb_plans as gb
from tests.compliance.aid.house import LINE, holds, house, on_a
from tests.gb_plans import RIS, checked
from tests.support import found


@pytest.mark.parametrize(("speed", "lower"), [(20, [20, 15, 10, 5]), (19.9, [15, 10, 5]), (4, [])])
def test_speeds_are_lowered_in_fives(speed, lower):
    assert [each.high.magnitude for each in lower_speeds(Speed(mph(speed)))] == lower


def cures_of(plan, clause, row, column):
    result = checked(plan, RIS + clause)
    (finding,) = found(result, RIS + clause)
    record = result.layout.assets.get(row) or result.layout.crossings[row]
    return list(curing_values(runner_for(result), finding, record.cell(column)))


def test_the_speeds_that_cure_come_least_loss_first():
    assert [str(each) for each in cures_of(gb.ABCL.set("SB.speed = 60"), "2.6.7.1", "SB", "speed")[:2]] == [
        "55 mph",
        "50 mph",
    ]
    differentials = [str(each) for each in cures_of(gb.ABCL.set("SB.speed = 10/60"), "2.6.7.1", "SB", "speed")]
    assert differentials[:3] == ["10/55 mph", "10/50 mph", "5/55 mph"]
    assert [each for each in differentials if "/" not in each] == ["10 mph", "5 mph"]
    assert len(differentials) == len(set(differentials)) == 21


@pytest.mark.parametrize(("column", "times"), [("reset_time", [211, 210.3]), ("white_light_timeout", [170, 170.2])])
def test_a_time_is_rounded_to_the_safe_side(column, times):
    # The reset must come 30 s after the white light goes out.
    plan = gb.ABCL.set("LC.reset_time = 200.25", "LC.white_light_timeout = 180.25")
    assert [si(each) for each in cures_of(plan, "2.6.12.1", "LC", column)] == times


def test_no_time_is_lowered_to_nothing():
    plan = gb.ABCL.set("LC.reset_time = 30.5", "LC.white_light_timeout = 10")
    assert [si(each) for each in cures_of(plan, "2.6.12.1", "LC", "white_light_timeout")] == [0.5]


def test_a_speed_a_hair_under_a_five_is_that_five():
    assert str(lower_speeds(Speed(mph(20 - 1e-9)))[0]) == "20 mph"


def speeds_tried(speed):
    tried = []

    def rule(site):
        tried.append(site.survey.asset("A").speed)
        return holds(False)

    result = house(LINE.set("A.kind = speed_board", f"A.speed = {speed}"), a=rule)
    assert list(curing_values(runner_for(result), result.findings[0], result.layout.assets["A"].cell("speed"))) == []
    return [str(each).removesuffix(" mph") for each in tried[1:]]


@pytest.mark.parametrize(
    ("speed", "tried"),
    [
        ("15", "10 5"),
        ("17", "15 10 5"),
        # The first puts the figures the right way up.
        ("15/10", "10/15 10 5/15 5/10 5"),
        ("7/12", "7/12 7/10 5/12 5/10 5"),
    ],
)
def test_each_lower_speed_is_tried_once(speed, tried):
    assert speeds_tried(speed) == tried.split()


def test_no_more_than_a_hundred_differentials_are_tried():
    # There are 174.
    assert len(speeds_tried("60/100")) == 100


def times(rule, start=20):
    result = house(LINE.set(f"LC.reset_time = {start}"), a=lambda site: rule(site.crossing.reset_time))
    return [
        si(each)
        for each in curing_values(
            runner_for(result), result.findings[0], result.layout.crossings["LC"].cell("reset_time")
        )
    ]


@pytest.mark.parametrize(
    ("compare", "limit", "offered"),
    [
        (at_least, 31, [31, 31]),
        (at_least, 31.0002, [32, 31.1]),
        (at_least, 20.25, [21, 20.3]),
        (at_least, 5000, [5000, 5000]),
        (at_most, 11, [11, 11]),
        (at_most, 10.9998, [10, 10.9]),
        (at_most, 1, [1, 1]),
        (at_most, 0.05, []),
        (at_most, -5, []),
    ],
)
def test_a_time_is_offered_in_whole_seconds_and_then_in_tenths(compare, limit, offered):
    assert times(lambda time: compare(time, seconds(limit), "it")) == offered


def test_no_time_below_nothing_is_tried():
    tried = []
    times(lambda time: tried.append(si(time)) or at_most(time, seconds(-5), "it"))
    assert min(tried) == 0


def test_a_time_at_which_the_finding_only_goes_away_is_no_cure():
    assert times(lambda time: at_least(time, seconds(31), "it") if si(time) < 25 else None) == []


@pytest.mark.parametrize(("delay", "settings"), [("", ["reset_time", "regulation_delay"]), ("5", ["reset_time"])])
def test_the_settings_of_a_finding_are_those_that_it_read_or_left_at_their_defaults(delay, settings):
    def rule(site):
        # Neither a blank nor a surveyed fact is a setting to change.
        cells = (site.crossing.cell(name) for name in ("reset_time", "amber_time", "position"))
        return on_a(lambda at: holds(False).at(*cells))(site)

    result = house(LINE.set("LC.reset_time = 20", f"A.regulation_delay = {delay}"), a=rule)
    assert [cell.column for cell in settings_of(runner_for(result), result.findings[0])] == settings
