"""Real crossings, each drawn as one straight line with the figures that were published for it.

No order was checked for being still in force. Each is at legislation.gov.uk under its reference.
"""

from itertools import product

import pytest

from layouts.units import si
from layouts.values.form import Notation
from layouts.values.speeds import SPEED
from tests.gb_plans import STRIKE_IN, checked, holds, line, put
from tests.support import MPH, expect

GB = "GB-PRACTICE:"
SIGHTING, PASSIVE_SIGHTING = GB + "sighting", "AS-7658:2.3.2"
KPH = 1 / 3.6

# In seconds: the reds before the barriers move, the descent, the rise, and the least warning. Amber is about 3 s.
AUTOMATIC_ORDERS = {
    "Balnamore, nisr/1998/143, Sch. 2 para. 9": ((4, 8), (6, 8), ("",), 27),
    "Macfinn, nisr/1998/142, Sch. 2 para. 9": ((4, 8), (6, 8), ("",), 27),
    "Ballymartin, nisr/2000/308, Sch. 2 para. 9": ((4, 6), (6, 10), (4, 10), 27),
    "Kingsmoss East, nisr/2000/306, Sch. 2 para. 9": ((4, 6), (6, 10), (4, 10), 29),
    "Kingsmoss West, nisr/2000/307, Sch. 2 para. 9": ((4, 6), (6, 10), (4, 10), 29),
    "Kingsbog, nisr/2000/310, Sch. 2 para. 9": ((4, 6), (6, 10), (4, 10), 34),
    "Kilmakee, nisr/2000/309, Sch. 2 para. 9": ((4, 6), (6, 10), (4, 6), 36),
    "Wallingford bypass, uksi/1992/1113, Sch. 3 paras 44 and 45": ((4, 6), (6, 10), ("",), 27),
}


@pytest.mark.parametrize(("order", "end"), list(product(AUTOMATIC_ORDERS, (0, -1))))
def test_the_quickest_and_the_slowest_sequence_of_each_order_passes(order, end):
    *ranges, warning = AUTOMATIC_ORDERS[order]
    reds, descent, rise = (each[end] for each in ranges)
    # The speed is ours. The strike-in gives just the order's warning.
    length = warning * 50 * MPH
    plan = line(
        50,
        "ABCL" if "Wallingford" in order else "AHBC",
        f"SI,strike_in,{6000 - length}",
        amber_time=3,
        boom_delay=3 + reds,
        boom_descent=descent,
        boom_raise=rise,
        warning_time=warning,
    )
    result = checked(plan, GB + "sequence", GB + "barriers-down", STRIKE_IN)
    assert {finding.status for finding in result.findings} == {"pass"}
    expect(result, GB + "barriers-down", "LC", "pass", warning, 3 + reds + descent)
    holds(plan.set(f"SI.position = {6001 - length}"), STRIKE_IN, "fail", length - 1, length)


@pytest.mark.parametrize("order", ["Dunmere, uksi/1996/2867, Sch. 3 para. 29", "Cullybackey North, nisr/2023/9"])
@pytest.mark.parametrize(("reds", "descent"), [(4, 6), (6, 10)])
def test_full_barriers_fall_a_pair_at_a_time(order, reds, descent):
    # Dunmere's are worked by the crew, but only the order's times are tested here.
    down = 3 + reds + descent
    plan = line(50, "MCB-CCTV", name=order, amber_time=3, boom_delay=3 + reds, boom_descent=descent)
    result = checked(plan.set(f"LC.exit_boom_delay = {down}"), GB + "sequence")
    assert [finding.status for finding in result.findings] == ["pass"] * 4
    holds(plan.set(f"LC.exit_boom_delay = {down - 1}"), GB + "sequence/exit", "advisory", down - 1, down)


def test_otford_needed_its_speed_lowered():
    # Kent County Council's minutes, item 43453: 13.5 s for vulnerable users, and 45 mph imposed in place of 60 mph.
    # The view of 280 m is ours.
    facts = {"lights": "none", "traverse_time": 13.5, "sighting_distance": 280}
    assert "limit of 45 mph" in holds(line(60, "FP", **facts), SIGHTING, "fail", 280, 13.5 * 60 * MPH).message
    holds(line(45, "FP", **facts), SIGHTING, "pass", 280, 13.5 * 45 * MPH)


def test_the_whistle_board_at_gipsy_lane_was_too_near_for_slow_walkers():
    # BBC News, 19 July 2012: a board 372 m out gave vulnerable users too little warning.
    # The 100 mph, the 5 s in view and the 10 s to cross are second-hand: see below.
    plan = line(100, "FP", lights="none", vehicles="no", traverse_time=10, sighting_distance=5 * 100 * MPH)
    plan = put(plan, "W,whistle_board,5628")
    holds(plan, GB + "whistle", "fail", 372 / (100 * MPH) - 372 / 330, 10)
    holds(plan, SIGHTING, "fail", 5 * 100 * MPH, 10 * 100 * MPH)


# The figures below are second-hand: they were noted from accident reports, and not checked again for these tests.


def test_monet_had_one_view_long_enough_for_a_lorry_and_one_not():
    # Published: 50 mph and 12.8 s need 287 m, by a rounded 1.47 ft/s to the mph.
    plan = line(50, "UWC", lights="none", vehicles="yes", traverse_time=12.8, sighting_distance=500)
    assert si(holds(plan, SIGHTING, "pass", 500, 12.8 * 50 * MPH).limit) == pytest.approx(287, abs=1)
    holds(plan.set("LC.sighting_right_increasing = 135"), SIGHTING, "fail", 135)


def passive(speed, **facts):
    return line(f"{speed} km/h", "PASSIVE", **facts).add(Project="key,value\nstandards,AU")


def test_at_te_onetea_road_a_truck_took_longer_to_cross_than_a_train_was_in_view():
    # Published: 327 m at 95 km/h is 12.4 s in view, and the truck took 14.3 s.
    plan = passive(95, sighting_distance=327, traverse_time=14.3)
    holds(plan, PASSIVE_SIGHTING, "fail", 327, 14.3 * 95 * KPH)
    holds(plan.set("LC.required_sighting = 300"), PASSIVE_SIGHTING, "fail", 327, 14.3 * 95 * KPH)
    holds(plan.set("LC.required_sighting = 300", "LC.traverse_time = 12.3"), PASSIVE_SIGHTING, "pass")
    holds(plan.set("LC.traverse_time = 12.3"), PASSIVE_SIGHTING, "no-data")


@pytest.mark.parametrize(("speed", "status"), [(None, "pass"), (40, "pass"), (150, "pass"), (155, "fail")])
def test_at_lambert_road_the_view_needed_is_in_proportion_to_the_speed(speed, status):
    # Published: 183 m needed at 65 km/h, with 423 m available.
    plan = passive(65, sighting_distance=423, required_sighting=183)
    what_if = SPEED.read(f"{speed} km/h", "", Notation()) if speed else None
    result = plan.check(PASSIVE_SIGHTING, line_speed=what_if)
    expect(result, PASSIVE_SIGHTING, "LC", status, 423, 183 * (speed or 65) / 65)
