"""The parts that remedies, windows and designs are built from."""

from math import inf

import pytest

from compliance.aid.adding import lower_speeds
from compliance.aid.design import design
from compliance.aid.headroom import headroom
from compliance.aid.rail import Rail, rounded, steps
from compliance.aid.seeking import Probe, edge, nearest_good
from compliance.aid.settings import cures
from compliance.aid.sliding import Slider
from compliance.aid.trials import Bench, awaits_facts, key_of, standing_of
from compliance.aid.windows import bench_of, window
from compliance.catalogue import installed, rules_of
from compliance.errors import CannotCheck
from compliance.survey import Survey
from layouts.units import mph, si
from layouts.values.form import Notation
from layouts.values.speeds import Speed
from tests.gb_plans import ABCL, AHBC, RIS, STRIKE_IN, checked, line, put
from tests.support import found

JOIN = "id,track,position,direction,to_track,to_position,to_direction,length\n"
LONG = line(50, "FP").set("DN.end = 30000").replace(Speeds="")


class Rule:
    """Good from `start` to `end`. With `slope`, it gives a margin. It counts how often it is asked."""

    def __init__(self, start=-inf, end=inf, slope=None):
        self.start, self.end, self.slope, self.asked = start, end, slope, []

    def __call__(self, at):
        self.asked.append(at)
        room = min(at - self.start, self.end - at)
        return Probe(at, room >= 0, self.slope(room) if self.slope else inf)


def straight(room):
    return room / 20


@pytest.mark.parametrize("slope", [None, straight, lambda room: room**3, lambda room: 1 if room >= 0 else -1000])
@pytest.mark.parametrize("way", [1, -1])
def test_an_edge_is_found_to_a_millimetre(slope, way):
    rule = Rule(end=123.4567, slope=slope) if way > 0 else Rule(start=-123.4567, slope=slope)
    good, bad = edge(rule, rule(-100 * way), rule(900 * way))
    assert way * good.at <= 123.4567 < way * bad.at <= way * good.at + 0.001
    # Halving 1000 m down to 1 mm takes 20 steps. A straight margin takes two or three, and a misleading one twice 20.
    assert len(rule.asked) - 2 <= {None: 20, straight: 3}.get(slope, 41)
    assert all(-100 <= way * at <= 900 for at in rule.asked)


@pytest.mark.parametrize("way", [1, -1])
def test_an_edge_at_a_hint_takes_two_steps(way):
    rule = Rule(end=300) if way > 0 else Rule(start=-300)
    good, _ = edge(rule, Probe(100 * way, True), Probe(900 * way, False), [300 * way, 50 * way, 950 * way])
    assert way * good.at == pytest.approx(300, abs=0.001)
    assert len(rule.asked) == 2


@pytest.mark.parametrize(("start", "end", "nearest"), [(500, inf, 500), (-inf, -300, -300), (100.5, inf, 100.5)])
def test_the_nearest_good_value_follows_the_margin(start, end, nearest):
    rule = Rule(start, end, straight)
    good = nearest_good(rule, rule(100), -1000, 1000)
    assert good.good
    assert good.at == pytest.approx(nearest, abs=0.001)
    assert len(rule.asked) <= 6


@pytest.mark.parametrize(("low", "high", "at"), [(0, 499, 100), (0, 100, 100), (99.9, 100.1, 100), (501, 900, 700)])
def test_nothing_is_tried_out_of_range(low, high, at):
    rule = Rule(500, 500, straight)
    assert nearest_good(rule, rule(at), low, high, [500, -1]) is None
    assert low <= min(rule.asked) <= max(rule.asked) <= high
    assert len(rule.asked) <= 4


@pytest.mark.parametrize("slope", [None, lambda room: -1])
@pytest.mark.parametrize(("start", "nearest"), [(100, 200), (480, 400)])
def test_with_no_slope_other_values_are_tried_nearest_first(slope, start, nearest):
    rule = Rule(200, 400, slope)
    good = nearest_good(rule, rule(start), 0, 1000, [0, 150, 250, 390, 450, 1000])
    assert good.at == pytest.approx(nearest, abs=0.001)


@pytest.mark.parametrize("limit", [0, 1000])
def test_the_ends_of_the_range_are_tried(limit):
    assert nearest_good(Rule(limit, limit), Probe(500, False), 0, 1000, [0, 1000]).at == limit


@pytest.mark.parametrize(
    ("notation", "metres"),
    [
        ("m", (1, 0.1)),
        ("miles.chains", (20.1168, 2.01168, 0.201168)),
        ("miles.yards", (0.9144, 0.09144)),
        ("yards", (0.9144, 0.09144)),
        ("miles", (16.09344, 1.609344, 0.1609344)),
    ],
)
def test_the_steps_of_each_notation(notation, metres):
    assert steps(Notation(notation)) == pytest.approx(metres)


@pytest.mark.parametrize(("sign", "forward", "at"), [(1, True, 11), (1, False, 10), (-1, True, 10), (-1, False, 11)])
def test_rounding_goes_the_way_that_it_is_told(sign, forward, at):
    assert rounded(("DN", 10.5, sign), 1.0, forward) == ("DN", at, sign)
    assert rounded(("DN", 10 + 1e-9, sign), 1.0, forward) == rounded(("DN", 10 - 1e-9, sign), 1.0, forward)
    assert rounded(("DN", 0.31, sign), 0.1, forward)[1] == (0.4 if at == 11 else 0.3)


def rail(plan, name="A"):
    survey = Survey(plan.load())
    return Rail(survey.network, survey.asset(name))


@pytest.mark.parametrize(
    ("assets", "ends"),
    [
        ("A,aws,10000", (-6000, 6000)),
        ("A,aws,1000", (-1000, 6000)),
        ("A,aws,29000", (-6000, 1000)),
        ("A,aws,10000 S,main,9000 T,main,10500", (-6000, 6000)),
        # A signal keeps 1 m from the next.
        ("A,main,10000 S,main,9000 T,distant,10500 U,main,11000 R,main,8000", (-999, 499)),
        ("A,main,10000 S,main,9999.5 T,main,10000.5", (0, 0)),
        ("A,main,10000 D,distant,10000 W,aws,9800", (-6000, 6000)),
        ("A,aws,10000 B,buffer_stop,10700 C,buffer_stop,9600", (-400, 700)),
    ],
)
def test_how_far_an_asset_can_slide(assets, ends):
    slide = rail(put(LONG, assets))
    assert (slide.back, slide.forth) == ends


def test_a_signal_keeps_1_m_from_points():
    plan = LONG.add(
        Tracks="id,start,end,direction\nBR,0,900,increasing\nFD,0,900,increasing",
        Connections=JOIN + "P,DN,10300,increasing,BR,0\nQ,FD,900,increasing,DN,9800",
    )
    signal, board = rail(put(plan, "A,main,10000")), rail(put(plan, "A,aws,10000"))
    assert (signal.back, signal.forth, board.back, board.forth) == (-199, 299, -6000, 6000)
    assert (signal.spot(-5000), signal.spot(5000)) == (("DN", 9801, 1), ("DN", 10299, 1))
    close = rail(put(plan, "A,main,10299.5"))
    assert (close.forth, close.spot(0)) == (0, ("DN", 10299.5, 1))


# A is 100 m before a 30 m connection to B, whose mileage runs backwards from 900 m.
JOINED = put(LONG, "A,aws,29900 W,aws,29000").add(
    Tracks="id,start,end,direction\nB,0,900,decreasing", Connections=JOIN + "J,DN,30000,increasing,B,900,decreasing,30"
)


def test_a_rail_runs_on_through_a_connection():
    slide = rail(JOINED)
    assert slide.forth == 1030
    assert [(at, mark.id) for at, mark in slide.marks] == [(-900, "W")]
    places = [("DN", 29900), ("DN", 30000), ("B", 900), ("B", 0), ("B", 901), ("DN", 30001)]
    assert [slide.offset_of(*place) for place in places] == [0, 100, 130, 1030, None, None]
    assert [slide.spot(at)[:2] for at in (100, 110, 130, 230)] == [("DN", 30000), ("B", 900), ("B", 900), ("B", 800)]
    assert slide.part(-100, 230).length == 330
    moved = slide.placed(slide.spot(230))
    assert (moved.track, moved.at, moved.direction) == ("B", 800, "decreasing")
    back = rail(put(JOINED.drop("A"), "A,aws,800", "B", "decreasing"))
    assert back.spot(-110)[:2] == ("DN", 30000)


def slider(plan, name):
    result = checked(plan, STRIKE_IN)
    return Slider(bench_of(result), result.layout.assets[name], result.findings)


def test_places_are_written_roundest_first():
    slide = slider(AHBC, "SI")
    assert [spot[1] for spot, _ in slide.written(-10.44, False)] == [4689, 4689.5]
    assert [spot[1] for spot, _ in slide.written(10.44, True)] == [4711, 4710.5]
    assert slide.written(10.0002, True)[0][0][1] == 4710
    assert [spot[1] for spot, _ in slide.written(-4700, False)] == [0]


def test_the_six_nearest_marks_are_hints():
    slide = slider(put(AHBC, " ".join(f"W{n},aws,{4700 - 10 * n}" for n in range(1, 9))), "SI")
    assert slide.marks_from(0) == [-10, -20, -30, -40, -50, -60]
    assert slide.marks_from(-79)[:2] == [-80, -70]


@pytest.mark.parametrize(("speed", "lower"), [(20, [20, 15, 10, 5]), (19.9, [15, 10, 5]), (4, [])])
def test_speeds_are_lowered_in_fives(speed, lower):
    assert [each.high.magnitude for each in lower_speeds(Speed(mph(speed)))] == lower


def cures_of(plan, clause, row, column):
    result = checked(plan, RIS + clause)
    (finding,) = found(result, RIS + clause)
    record = result.layout.assets.get(row) or result.layout.crossings[row]
    return list(cures(bench_of(result), finding, record.cell(column)))


def test_the_speeds_that_cure_come_least_loss_first():
    assert [str(each) for each in cures_of(ABCL.set("SB.speed = 60"), "2.6.7.1", "SB", "speed")[:2]] == [
        "55 mph",
        "50 mph",
    ]
    differentials = [str(each) for each in cures_of(ABCL.set("SB.speed = 10/60"), "2.6.7.1", "SB", "speed")]
    assert differentials[:3] == ["10/55 mph", "10/50 mph", "5/55 mph"]
    assert [each for each in differentials if "/" not in each] == ["10 mph", "5 mph"]
    assert len(differentials) == len(set(differentials)) == 21


@pytest.mark.parametrize(("column", "times"), [("reset_time", [211, 210.3]), ("white_light_timeout", [170, 170.2])])
def test_a_time_is_rounded_to_the_safe_side(column, times):
    # The reset must come 30 s after the white light goes out.
    plan = ABCL.set("LC.reset_time = 200.25", "LC.white_light_timeout = 180.25")
    assert [si(each) for each in cures_of(plan, "2.6.12.1", "LC", column)] == times


def test_no_time_is_lowered_to_nothing():
    plan = ABCL.set("LC.reset_time = 30.5", "LC.white_light_timeout = 10")
    assert [si(each) for each in cures_of(plan, "2.6.12.1", "LC", "white_light_timeout")] == [0.5]


def test_a_remedy_says_which_way():
    plan = ABCL.set("LC.reset_time = 200", "LC.white_light_timeout = 180")
    remedies = found(plan.check("2.6.12.1"), RIS + "2.6.12.1")[0].remedies
    assert {each.text.partition(".")[0] for each in remedies} == {
        "Raise the reset time of LC to 210 s",
        "Lower the white light timeout of LC to 170 s",
    }
    (move,) = found(AHBC.set("SI.position = 4800").check(STRIKE_IN), STRIKE_IN)[0].remedies
    assert move.text == "Move SI to 4792 m, 8.0 m further back."


def findings(plan, *select):
    return {key_of(each): each for each in checked(plan, *select).findings}


def test_a_change_breaks_what_it_makes_worse():
    bench = Bench(Survey(AHBC.set("SI.position = 4800").load()), rules_of(installed()))
    for position, broken in ((4700, 0), (4799, 0), (4800, 0), (4800.01, 1)):
        assert len(bench.broken(findings(AHBC.set(f"SI.position = {position}"), STRIKE_IN), ["LC"])) == broken
    assert bench.broken(findings(AHBC.replace(Speeds=""), STRIKE_IN), ["LC"]) == []


def test_a_finding_whose_subject_changes_stands_as_the_worst_on_that_row():
    (old,) = findings(AHBC, STRIKE_IN).values()
    two = AHBC.add(Crossings="id,type,tracks,position\nL2,AHBC,DN,5800\nL3,AHBC,DN,6200").drop("LC")
    after = findings(two.set("SI.serves = L2; L3"), STRIKE_IN)
    assert standing_of(old, after, "SI").subject == "L2/DN/increasing/SI"
    assert standing_of(old, after, "S9") is None
    assert standing_of(old, findings(ABCL, "G2.6.4.6"), "SI") is None


def test_a_fact_that_no_move_supplies_is_only_awaited():
    assert all(map(awaits_facts, findings(ABCL, "2.6.4.3").values()))
    for plan, rule in (
        (put(ABCL, "B2,speed_board,5300"), "2.6.4.1"),
        (ABCL.replace(Braking=""), "2.6.6.1"),
        (ABCL, "2.6.5.1"),
    ):
        assert not any(map(awaits_facts, findings(plan, rule).values()))


@pytest.mark.parametrize(("at", "sites"), [(900, {"LC"}), (899, set())])
def test_an_asset_matters_to_a_crossing_within_5100_m(at, sites):
    survey = Survey(put(AHBC, f"A,aws,{at}").load())
    assert Bench(survey, []).sites_around(survey.asset("A"), survey) == sites


def test_a_signal_matters_to_its_neighbours_and_the_crossing_behind():
    survey = Survey(put(AHBC, "R,main,6500 S,main,7000 T,main,8000 U,main,9000").load())
    assert Bench(survey, []).sites_around(survey.asset("S"), survey) == {"LC", "R", "S", "T"}


def test_a_window_over_a_change_of_mileage_has_a_stretch_on_each_track():
    plan = AHBC.set("DN.start = 4600").replace(Speeds="track,from,to,speed\nDN,4600,12000,100\nB,0,9000,100")
    plan = plan.add(
        Tracks="id,start,end,direction\nB,0,9000,increasing", Connections=JOIN + "J,B,9000,increasing,DN,4600"
    )
    found = window(checked(plan), "SI")
    # 5 km back is as far as a strike-in is looked for, and 27 s needs 1207 m.
    far, near = found.stretches
    assert (far.track, far.high, far.high_rule, near.track, near.low, near.low_rule) == ("B", 9000, "", "DN", 4600, "")
    assert (far.low, near.high) == pytest.approx((5400, 6000 - 1207.008), abs=0.01)
    assert far.low_rule
    assert near.high_rule == STRIKE_IN
    assert " on B to 4792.9 m" in found.text


@pytest.mark.parametrize(("unit", "top"), [("mph", "200 mph"), ("km/h", "320 km/h")])
def test_the_highest_speed_tried(unit, top):
    # 5 km take 56 s at 200 mph.
    plan = AHBC.set("SI.position = 1000", f"speeds.value = {unit}")
    row = next(row for row in headroom(plan.add(Project="key,value\nstandards,GB-PRACTICE").load()) if row.site == "LC")
    assert (row.stopped_by, str(row.speed)) == (None, top)


def test_a_design_is_refused_for_a_crossing_that_is_not_one_thing():
    twins = AHBC.add(Crossings="id,name,type,tracks,position\nL2,Carr Lane,AHBC,DN,9000")
    with pytest.raises(CannotCheck, match="not one crossing"):
        design(twins.load(), "Carr Lane")
    with pytest.raises(CannotCheck, match="is of type"):
        design(AHBC.set("LC.type = unknown", "LC.lights = white").load(), "LC")
