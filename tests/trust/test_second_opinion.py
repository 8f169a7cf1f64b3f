"""The engine agrees with a calculator that walks every path in steps of a metre."""

import pytest

from tests.random_layouts import BRAKING, random_plan
from tests.support import expect, found
from tests.trust.walker import Walker, braking_distance, first, length_lasting, seconds_a_metre

SEEDS = range(25)


def approach(plan):
    """The crossing's row, and every path back from its near edge."""
    (crossing,) = plan.tables["Crossings"]
    paths = Walker(plan).paths(crossing["tracks"], crossing["position"], 2500)
    return crossing, [path[crossing["road_width"] // 2 :] for path in paths]


def with_strike_in(paths, name):
    for path in paths:
        for index, metre in enumerate(path):
            if any(asset["id"] == name for asset in metre.assets):
                yield path, index + 1


@pytest.mark.parametrize("seed", SEEDS)
def test_a_board_is_measured_by_its_longest_path(seed):
    plan = random_plan(seed, "ABCL")
    longest = max(back for path in approach(plan)[1] if (back := first(path, "speed_board")[1]))
    status = "pass" if longest <= 600 else "fail"
    expect(plan.check("RIS-0792-CCS:2.6.5.1"), "RIS-0792-CCS:2.6.5.1", "SB1", status, longest, 600)


@pytest.mark.parametrize("seed", SEEDS)
def test_warning_time_is_that_of_the_quickest_path(seed):
    plan = random_plan(seed, "STAFF")
    crossing, paths = approach(plan)
    quickest = min(sum(seconds_a_metre(path)[:back]) for path, back in with_strike_in(paths, "SI1"))
    warning, needed = quickest - crossing["response_time"], max(20, crossing["crossing_length"] / 1.2 + 5)
    status = "pass" if warning >= needed else "fail"
    expect(plan.check("RIS-0792-CCS:2.4.7.1"), "RIS-0792-CCS:2.4.7.1", "SI1", status, warning, needed)


@pytest.mark.parametrize("kind", ["AHBC", "ABCL"])
@pytest.mark.parametrize("seed", SEEDS)
def test_strike_in_length_is_judged_on_the_tightest_path(seed, kind):
    plan = random_plan(seed, kind)
    crossing, paths = approach(plan)
    lengths = [
        (back, length_lasting(path, 27 + crossing["response_time"])) for path, back in with_strike_in(paths, "SI1")
    ]
    available, needed = min(lengths, key=lambda pair: pair[0] - pair[1])
    result = plan.check("GB-PRACTICE:strike-in")
    expect(result, "GB-PRACTICE:strike-in", "SI1", "pass" if available >= needed else "fail", available, needed)
    uncovered = any(first(path, "strike_in")[0] is None for path in paths)
    assert uncovered == any(each.missing for each in found(result, "GB-PRACTICE:strike-in"))


@pytest.mark.parametrize("seed", SEEDS)
def test_signal_spacing_takes_the_speed_at_the_caution_and_the_mean_gradient(seed):
    plan = random_plan(seed, "AHBC", signals=True)
    walker, result = Walker(plan), plan.check("RIS-0703-CCS:2.7.3.1")
    compared = 0
    for signal in (row for row in plan.tables["Assets"] if row["kind"] == "main"):
        for path in walker.paths(signal["track"], signal["position"], 1800):
            caution, back = first(path, "main")
            if caution:
                mean = sum(metre.percent for metre in path[:back]) / back
                needed = braking_distance(BRAKING, walker.speed_at(caution), mean)
                status = "pass" if back >= needed else "fail"
                expect(result, "RIS-0703-CCS:2.7.3.1", f"{caution['id']} {signal['id']}", status, back, needed)
                compared += 1
    assert compared >= 5
