"""Times on an approach. 72 km/h is 20 m/s, and the crossing is at 6 km."""

from functools import partial
from math import sqrt

import pytest

from compliance.engine.bounds import settle
from compliance.subjects.crossings.sighting import sighting_time
from compliance.subjects.crossings.timing import StrikeIn
from compliance.subjects.scheme import Scheme
from compliance.subjects.survey import Survey
from layouts.trace import Assumption, Unknown, tracing
from layouts.units import seconds, si
from rules.common.reviews import ask_once
from tests.gb_plans import STRIKE_IN, holds, line, put, trains, unrecorded

AHBC = line("72 km/h", "AHBC", "SI,strike_in,5000")
STAFF = line("72 km/h", "STAFF", sighting_distance="400")
JOIN = "id,track,position,direction,to_track,to_position\n"


def approach(plan):
    return Survey(plan.load()).crossing("LC").approaches[0]


def strike_in(plan):
    (found,) = StrikeIn.on(approach(plan))
    return found


def with_feeder(plan, joins, speed="", start=0):
    plan = plan.add(
        Tracks=f"id,start,end,direction\nFD,{start},{joins},increasing",
        Connections=f"{JOIN}P,FD,{joins},increasing,DN,{joins}",
    )
    return plan.add(Speeds=f"track,from,to,speed\nFD,{start},{joins},{speed}") if speed else plan


def from_buffers(plan, start):
    plan = plan.set(f"DN.start = {start}").replace(Speeds=f"track,from,to,speed\nDN,{start},12000,72 km/h")
    return trains(put(plan, f"B,buffer_stop,{start}"), acceleration="0.05")


def test_a_train_that_starts_over_2_km_behind_the_strike_in_is_at_full_speed():
    # At 0.05 m/s², s metres take √(40 s) seconds, and the train is still gaining at 3000 m.
    assert si(strike_in(from_buffers(AHBC, 3000)).warning_time) == pytest.approx(sqrt(120000) - sqrt(80000))
    assert si(strike_in(from_buffers(AHBC, 2999)).warning_time) == pytest.approx(50)


@pytest.mark.parametrize("board", [4999.5, 4000, 2500])
def test_a_board_behind_the_strike_in_slows_its_trains(board):
    plan = put(AHBC.set("LC.type = ABCL"), f"SB,speed_board,{board}").set("SB.speed = 36 km/h", "SB.serves = LC")
    assert si(strike_in(plan).warning_time) == pytest.approx(100)


def test_the_warning_is_that_of_the_train_that_passes_the_fastest_board():
    plan = with_feeder(AHBC.set("LC.type = ABCL"), 4900, "72 km/h")
    plan = put(plan, "SB,speed_board,4500")
    assert si(strike_in(plan.set("SB.speed = 36 km/h")).warning_time) == pytest.approx(50)
    both = put(plan, "S2,speed_board,4500", "FD").set("SB.speed = 36 km/h", "S2.speed = 18 km/h")
    assert si(strike_in(both).warning_time) == pytest.approx(100)


def test_the_length_needed_follows_a_faster_line_in_behind_the_strike_in():
    # 1100 m at 20 m/s take 55 s. The other 45 s are at 50 m/s on the feeder.
    plan = with_feeder(AHBC, 4900, "180 km/h").set("P.speed = 180 km/h")
    with tracing() as trace:
        assert si(strike_in(plan).length_needed(seconds(100))) == pytest.approx(1100 + 45 * 50)
    assert any("full speed there" in entry for entry in trace.entries if type(entry) is Assumption)
    with tracing() as trace:
        assert si(strike_in(plan).length_needed(seconds(50))) == pytest.approx(1000)
    assert not any(type(entry) is Assumption for entry in trace.entries)


def test_the_length_needed_runs_on_over_faster_track():
    plan = AHBC.replace(Speeds="track,from,to,speed\nDN,0,2500,180 km/h\nDN,2500,12000,72 km/h")
    # 3500 m take 175 s.
    assert si(strike_in(plan).length_needed(seconds(185))) == pytest.approx(3500 + 500)


@pytest.mark.parametrize(("out", "stop"), [(600, True), (601, False)])
def test_trains_have_just_started_from_a_stop_board_within_600_m(out, stop):
    plan = put(AHBC.set("SI.position = 5500", "LC.road_width = 10"), f"ST,stop_board,{5995 - out}")
    assert strike_in(plan.set("ST.serves = LC")).trains_stop is stop


def test_the_slowest_train_is_the_slowest_of_all():
    plan = AHBC.replace(Trains="id,slowest_speed\nA,54 km/h\nB,36 km/h")
    assert si(strike_in(plan).slowest_time) == pytest.approx(100)
    fast = trains(AHBC, slowest_speed="108 km/h")
    assert si(strike_in(fast).slowest_time) == pytest.approx(50)


def test_the_sighting_time_is_that_of_the_quickest_line():
    # 200 m at 20 m/s, and 200 m at 40 m/s.
    assert si(sighting_time(approach(with_feeder(STAFF, 5800, "144 km/h")))) == pytest.approx(15)
    assert si(sighting_time(approach(with_feeder(STAFF, 5800, "36 km/h")))) == pytest.approx(20)


def test_a_line_with_no_speed_bounds_the_sighting_time():
    plan = with_feeder(STAFF, 5800)
    plan = plan.add(
        Tracks="id,start,end,direction\nF2,0,5700,increasing",
        Connections=f"{JOIN}Q,F2,5700,increasing,DN,5700",
        Speeds="track,from,to,speed\nF2,0,5700,144 km/h",
    )
    unknown = settle(partial(sighting_time, approach(plan)))
    assert isinstance(unknown, Unknown)
    assert (si(unknown.low), si(unknown.high)) == pytest.approx((10, 17.5))


def drawn(plan, direction, extent):
    """With that many metres of line before the crossing, and the column of the end where trains come from."""
    start, end = (6000 - extent, 12000) if direction == "increasing" else (0, 6000 + extent)
    plan = plan.set(f"DN.start = {start}", f"DN.end = {end}", f"DN.direction = {direction}")
    return plan.replace(Speeds=f"track,from,to,speed\nDN,{start},{end},72 km/h")


@pytest.mark.parametrize(("direction", "column"), [("increasing", "start"), ("decreasing", "end")])
def test_a_drawing_that_ends_too_soon_names_the_end_to_extend(direction, column):
    assert si(sighting_time(approach(drawn(STAFF, direction, 400)))) == pytest.approx(20)
    unknown = settle(partial(sighting_time, approach(drawn(STAFF, direction, 399))))
    assert (unknown.lacks[0].cell.column, si(unknown.low)) == (column, pytest.approx(19.95))
    # 27 s at 20 m/s is 540 m.
    bare = line("72 km/h", "AHBC")
    assert holds(drawn(bare, direction, 539), STRIKE_IN, "no-data").lacks[0].cell.column == column
    finding = holds(drawn(bare, direction, 540), STRIKE_IN, "fail")
    assert finding.subject == f"LC/DN/{direction}"


def test_a_missing_strike_in_names_the_line_that_lacks_it():
    finding = holds(with_feeder(AHBC, 5500, "72 km/h"), STRIKE_IN, "fail")
    assert (finding.subject, finding.missing) == ("LC/DN/increasing/FD", "strike_in")
    holds(unrecorded(with_feeder(AHBC, 5500, "72 km/h"), "strike_in"), STRIKE_IN, "no-data", ids="LC FD")


@pytest.mark.parametrize(("count", "involves"), [(1, ("L1",)), (2, ()), (8, ()), (9, ()), (10, ())])
def test_a_question_for_the_project_names_eight_crossings_at_most(count, involves):
    rows = "".join(f"\nL{n % 10},FP,DN,{100 * n}" for n in range(1, count + 1))
    scheme = Scheme(Survey(AHBC.replace(Crossings=f"id,type,tracks,position{rows}").load()))
    asked = []
    with tracing() as trace:
        assert ask_once(scheme, lambda site: not asked.append(site), "Is it?").involves == involves
    (working,) = trace.entries
    assert (working.count("L"), "others" in working) == (min(count, 8), count > 8)
    assert len(asked) == min(count, 9)


def test_the_outermost_of_two_boards_is_looked_back_to():
    plan = with_feeder(AHBC.set("LC.type = ABCL"), 4900, "72 km/h")
    plan = put(put(plan, "SB,speed_board,4500"), "S2,speed_board,2000", "FD").set("S2.serves = LC")
    assert si(strike_in(plan.set("SB.speed = 36 km/h", "S2.speed = 36 km/h")).warning_time) == pytest.approx(100)


def test_a_train_from_rest_may_have_passed_the_faster_of_two_boards():
    plan = with_feeder(line("72 km/h", "ABCL", "SI,strike_in,5500 S1,main,5800 SB,speed_board,5300"), 5400, "72 km/h")
    plan = put(plan, "S2,speed_board,5300", "FD").set("SB.speed = 18 km/h", "S2.speed = 36 km/h")
    # 10 s to reach 10 m/s in 50 m, and 15 s for the other 150 m.
    holds(trains(plan, acceleration="1"), "A.5.1", "fail", 25, 27)


def test_a_type_that_is_left_open_is_one_of_the_chosen_standards():
    survey = Survey(line(50, "path").load(), ["GB"])
    assert survey.crossing("LC").types == {"BW", "FP", "STAFF"}
    assert Survey(line(50, "LIGHTS").load(), ["GB"]).crossing("LC").types == {"LIGHTS"}


def test_a_board_does_not_slow_trains_beyond_a_later_one_that_shows_more():
    plan = put(AHBC.set("LC.type = ABCL"), "SB,speed_board,5000 S2,speed_board,5200")
    plan = plan.set("SB.serves = LC", "S2.serves = LC", "SB.speed = 18 km/h")
    # No train takes more than 200 m at 5 m/s and 800 m at 10 m/s, and none takes less than 1000 m at 10 m/s.
    assert 100 <= si(strike_in(plan.set("S2.speed = 36 km/h")).warning_time) <= 120
    assert si(settle(lambda: strike_in(plan).warning_time).low) <= 40 + 40
    # 200 m at 10 m/s, and 800 m at 5 m/s.
    assert si(strike_in(plan.set("SB.speed = 36 km/h", "S2.speed = 18 km/h")).warning_time) == pytest.approx(180)


def test_a_wrong_direction_train_needs_no_recorded_speed():
    plan = put(AHBC.set("LC.type = AHBC-X").replace(Speeds=""), "SX,strike_in,6700", direction="decreasing")
    holds(plan, STRIKE_IN, "pass", 700, 27 * 22.352, ids="LC SX")


def test_trains_have_not_all_just_started_if_one_line_s_stop_board_is_far_out():
    plan = put(with_feeder(AHBC.set("SI.position = 5800"), 5700, "72 km/h"), "A,stop_board,5600")
    plan = put(plan, "B,stop_board,5600", "FD").set("A.serves = LC", "B.serves = LC")
    assert strike_in(plan).trains_stop
    assert not strike_in(plan.set("B.position = 5000")).trains_stop


def test_the_length_needed_is_followed_further_if_any_line_needs_it():
    # The feeder's last 1900 m are at 50 m/s, and the rest at 80 m/s. The line's own 3000 m outlast the 120 s.
    plan = (
        with_feeder(AHBC, 4900)
        .set("P.speed = 180 km/h")
        .add(Speeds="track,from,to,speed\nFD,0,3000,288 km/h\nFD,3000,4900,180 km/h")
    )
    slow = from_buffers(plan, 100).add(Speeds="track,from,to,speed\nFD,0,3000,288 km/h\nFD,3000,4900,180 km/h")
    # 1100 m take 55 s, and 1900 m take 38 s.
    assert si(strike_in(slow).length_needed(seconds(120))) == pytest.approx(3000 + 27 * 80)


def test_the_sighting_time_runs_to_the_near_edge():
    plan = STAFF.set("LC.road_width = 20")
    plan = plan.replace(Speeds="track,from,to,speed\nDN,0,5990,72 km/h\nDN,5990,12000,18 km/h")
    assert si(sighting_time(approach(plan))) == pytest.approx(20)


def test_only_its_acceleration_bounds_the_time_of_a_train_from_rest_with_no_speed():
    unknown = settle(partial(sighting_time, approach(from_buffers(STAFF, 5800).replace(Speeds=""))))
    assert (si(unknown.low), unknown.high) == (pytest.approx(sqrt(2 * 200 / 0.05)), None)


def test_a_view_stated_for_one_side_is_stated():
    plan = line("72 km/h", "ABCL", "SB,speed_board,5500", sighting_left_increasing="400")
    holds(plan, "2.6.4.3", "fail", 400, 500)


def test_a_question_for_the_project_has_no_data_if_no_crossing_is_known_to_need_it():
    scheme = Scheme(Survey(STAFF.load()))
    verdict = ask_once(scheme, lambda site: site.crossing.lit, "Is it?")
    assert (verdict.status, verdict.lacks[0].cell.column) == ("no-data", "lit")
