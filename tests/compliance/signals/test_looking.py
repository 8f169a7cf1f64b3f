"""What is found around a signal, and how far it is looked for."""

import pytest

from compliance.subjects.signals.ahead import distant_follows, next_ahead
from compliance.subjects.signals.braking_room import entry_speed
from compliance.subjects.signals.cautions import Caution
from compliance.subjects.signals.indicators import Departure
from compliance.subjects.signals.parallel import Abreast
from compliance.subjects.signals.platforms import ramps
from compliance.subjects.signals.sections import Section
from compliance.subjects.signals.slow_approaches import joining
from compliance.subjects.signals.speeds import difference, fall, falls_along, speeds_along
from compliance.subjects.signals.transitions import SequenceChange, sequence_of, transition
from compliance.subjects.survey import Survey
from layouts.model.kinds import Kind
from layouts.trace import Unknown
from layouts.units import mph, si
from layouts.values.speeds import Speed, lowest
from rules.ris_0703.caution_exceptions import could_hold_caution
from rules.ris_0703.indicators import room_needed
from tests.junctions import unrecorded
from tests.rules.ris_0703.lines import holds, line, signals, with_branch, with_feeder

JOIN = "id,track,position,direction,to_track,to_position,length\n"


def site(plan, name):
    return Survey(plan.load()).signal(name)


def long_line(text, **options):
    return line(text, **options).set("DM.end = 100000").replace(Speeds="")


def speeds(*rows):
    return "track,from,to,speed" + "".join(f"\nDM,{row}" for row in rows)


def speed(text):
    return Speed(*(mph(float(each)) for each in text.split("/")))


def onward(plan, name="A"):
    (hit,) = next_ahead(site(plan, name), {Kind.MAIN}).hits
    return hit.path


def first_cautions(plan, stop="Z"):
    return [caution.signal.id for caution in Caution.at(site(plan, stop))]


@pytest.mark.parametrize(("missing", "out", "found"), [("aws", 99000, 1), ("main", 5000, 1), ("main", 5001, 0)])
def test_the_signal_before(missing, out, found):
    assert len(Section.at(site(unrecorded(long_line(f"A@100:3 Z@{100 + out}:3"), missing), "Z"))) == found


@pytest.mark.parametrize(("out", "first"), [(10000, "A"), (10001, "C")])
def test_a_named_first_caution(out, first):
    plan = long_line(f"A@{20000 - out}:3 B@20000:3 C@21000:3 Z@22000:3").set("Z.first_caution = A")
    assert first_cautions(plan) == [first]


@pytest.mark.parametrize(("others", "found"), [(4, True), (5, False)])
def test_four_distants_for_other_signals_are_passed_over(others, found):
    distants = " ".join(f"D{n}@{2000 + 100 * n}:distant" for n in range(others))
    plan = line(f"A@1000:3 {distants} Z@5000:3 Y@6000:3").set(*(f"D{n}.serves = Y" for n in range(others)))
    assert ("A" in first_cautions(plan)) is found


@pytest.mark.parametrize(("count", "first"), [(6, "D0"), (7, "D1")])
def test_the_outermost_distant_is_at_most_five_before_the_nearest(count, first):
    distants = " ".join(f"D{n}@{2000 + 100 * n}:distant" for n in range(count))
    assert first_cautions(line(f"{distants} Z@5000:2", block="AB")) == [first]


@pytest.mark.parametrize(
    ("before", "home"), [("A@1000:3 B@2000:2", True), ("A@1000:2 B@2000:3", True), ("A@1000:3 B@2000:3", False)]
)
def test_a_two_aspect_signal_marks_station_limits_off_tcb_lines(before, home):
    (section,) = Section.at(site(line(f"{before} Z@3000:2", block="AB"), "Z"))
    assert section.from_home is home


@pytest.mark.parametrize(("aspects", "cautions"), [(2, False), (3, True), (4, True)])
def test_three_aspects_can_show_a_caution(aspects, cautions):
    (section,) = Section.at(site(line(f"A@1000:{aspects} Z@3000:3"), "Z"))
    assert section.signal_cautions is cautions


def test_a_four_aspect_distant_follows_the_double_yellow():
    assert first_cautions(line("A@1000:4 D@2000:distant:4 Z@3000:2")) == ["A"]
    assert first_cautions(line("A@1000:4 D@2000:distant:3 Z@3000:2")) == ["D"]
    assert first_cautions(line("A@1000:2 Z@3000:2")) == []


def test_trains_join_at_the_lowest_speed_of_the_points():
    plan = with_feeder(line("B@3000:4 Z@4000:4"), 2500, "", speed="40").add(
        Tracks="id,start,end,direction\nGL,0,2000,increasing",
        Connections="id,track,position,direction,to_track,speed\nP3,GL,2000,increasing,FD,20",
        Assets=signals("A@1000:3", "GL"),
    )
    found = map(joining, Caution.at(site(plan, "Z")))
    assert {each and (each.speed, each.to_caution.length) for each in found} == {(speed("20"), 1000), None}


@pytest.mark.parametrize(("text", "sequence"), [("2", 3), ("3", 3), ("4", 4), ("distant", 3), ("main", None)])
def test_the_sequence_of_a_signal(text, sequence):
    assert sequence_of(site(line(f"A@1000:{text}"), "A").asset) == sequence


@pytest.mark.parametrize(
    ("text", "left"),
    [
        ("A@1000:4 B@2000:3", 4),
        ("A@1000:3 B@2000:4", 3),
        ("A@1000:3 B@2000:3", None),
        ("X@500:3 A@1000:4 B@2000:4", None),
        ("A@1000:stop_board B@2000:4", None),
    ],
)
def test_a_transition_is_at_the_first_caution_after_the_other_sequence(text, left):
    (caution,) = Caution.at(site(line(f"{text} Z@3000:4"), "Z"))
    assert (transition(caution) or [None])[0] == left


@pytest.mark.parametrize(
    ("text", "run"),
    [
        ("A@1000:3 D@2000:distant:4 B@3000:4 Z@4000:3", ["B", "D"]),
        ("A@1000:4 D@2000:distant B@3000:2 Z@4000:4", ["B"]),
    ],
)
def test_a_distant_is_a_cycle_of_its_own_only_with_four_aspects(text, run):
    (change,) = SequenceChange.at(site(line(text), "Z"))
    assert [([signal.id for signal in each.signals], each.after.id) for each in change.runs(4)] == [(run, "A")]


def test_speeds_are_compared_figure_by_figure():
    assert str(lowest([speed("30/60"), speed("40/50")])) == str(speed("30/50"))
    assert not lowest([speed("30/60"), speed("30")]).differential
    assert si(fall(speed("40/60"), speed("20/55"))) == pytest.approx(si(mph(20)))
    assert si(fall(speed("40/60"), speed("35/45"))) == pytest.approx(si(mph(15)))
    assert si(fall(speed("40"), speed("50"))) == 0
    assert si(difference(speed("40"), speed("50"))) == pytest.approx(si(mph(10)))


def test_each_lettered_class_falls_by_its_own_figures():
    sprinters, hsts = Speed(mph(60), lettered={"SP": mph(75)}), Speed(mph(60), lettered={"HST": mph(75)})
    assert si(fall(sprinters, hsts)) == pytest.approx(si(mph(15)))
    assert si(fall(sprinters, sprinters)) == 0
    assert si(
        fall(Speed(mph(60), lettered={"SP": mph(90)}), Speed(mph(40), lettered={"SP": mph(85)}))
    ) == pytest.approx(si(mph(20)))


def test_where_the_speed_falls():
    plan = line("A@1000:3 Z@3000:3").replace(Speeds=speeds("0,1500,60", "1500,2000,40", "2000,2500,50", "2500,9000,30"))
    path = onward(plan)

    def along(function, start):
        return [(offset, str(speed)) for offset, speed in function(path, start)]

    assert along(speeds_along, 1000) == [(1000, "50 mph"), (1500, "30 mph")]
    assert along(speeds_along, 999) == [(999, "40 mph"), (1000, "50 mph"), (1500, "30 mph")]
    assert along(falls_along, 0) == along(falls_along, 500) == [(500, "40 mph"), (1500, "30 mph")]
    assert along(falls_along, 500.0015) == [(1500, "30 mph")]


def test_an_attainable_speed_lowers_each_figure():
    plan = line("A@1000:3 Z@3000:3", "40/100").set("A.attainable_speed = 60")
    signal = site(plan, "A")
    assert str(entry_speed(signal.survey, signal.asset, onward(plan))) == str(speed("40/60"))


@pytest.mark.parametrize(
    ("rows", "enough"),
    [
        (["0,1100,40", "1100,20000,60"], 1500),
        (["0,1100,60", "1100,20000,40"], 1500),
    ],
)
def test_enough_line_for_a_caution_is_150_percent_of_msbd(rows, enough):
    for length, room in ((enough, True), (enough - 1, False)):
        plan = line(f"A@1000:3 Z@{1000 + length}:3").replace(Speeds=speeds(*rows))
        assert could_hold_caution(Survey(plan.load()), onward(plan)) is room


@pytest.mark.parametrize("rows", [["0,1100,40"], ["0,20000,110"]])
def test_with_msbd_unknown_only_5_km_is_surely_enough_line_for_a_caution(rows):
    def enough(length):
        plan = line(f"A@1000:3 Z@{1000 + length}:3").replace(Speeds=speeds(*rows))
        return could_hold_caution(Survey(plan.load()), onward(plan))

    assert enough(5000)
    with pytest.raises(Unknown):
        enough(4999)


def departure(position, *rows, facts=()):
    plan = line(f"BU@{position}:bu").replace(
        Speeds=speeds(*(f"{row} km/h" for row in rows)),
        Crossings="id,type,tracks,position,road_width,boom_raise\nLC,TMOB,DM,5000,8,9",
        Trains="id,length\nT,200",
    )
    (found,) = Departure.at(site(plan.set("BU.readable_distance = 100", *facts), "BU"))
    return found


def test_a_bu_indicator_is_within_2_km_of_its_crossing_unless_it_names_it():
    assert si(departure(7000, "0,20000,36").distance) == 1996
    assert si(departure(10000, "0,20000,36", facts=["BU.serves = LC"]).distance) == 4996
    with pytest.raises(Unknown):
        departure(7001, "0,20000,36")


@pytest.mark.parametrize(
    ("position", "rows", "run"),
    [
        # The front is at 5204 m as the rear clears. Then 8.5 s at 10 m/s, and 0.5 s at 20 m/s.
        (6000, ["0,5289,36", "5289,20000,72"], 95),
        # The speed beyond where the 9 s run out is not needed.
        (6000, ["0,5294,36"], 90),
        (5400, ["0,5289,36", "5289,5300,72", "5300,20000,144"], 95),
        # Past the indicator, its speed carries on.
        (5289, ["0,20000,36"], 90),
        (5100, ["0,20000,36"], 90),
    ],
)
def test_the_run_while_the_barriers_rise(position, rows, run):
    assert si(room_needed(departure(position, *rows))) == pytest.approx(200 + run + 100)


def test_an_attainable_speed_holds_past_the_bu_indicator_too():
    assert si(room_needed(departure(5100, "0,20000,36", facts=["BU.attainable_speed = 18 km/h"]))) == pytest.approx(345)


def pairs(plan):
    survey = Survey(plan.load())
    return [pair.key for name in survey.site_ids() if name[0] in "ST" for pair in Abreast.at(survey.signal(name))]


def beside(text="T@5100:3", extent="4000,9000"):
    return line("S@5000:3").add(Tracks=f"id,start,end,direction\nDS,{extent},increasing", Assets=signals(text, "DS"))


@pytest.mark.parametrize("side", [-1, 1])
def test_a_pair_is_within_400_m_and_is_found_once(side):
    assert pairs(beside(f"T@{5000 + side * 400}:3").set("DS.parallel_to = DM")) == [("S", "T")]
    assert pairs(beside(f"T@{5000 + side * 401}:3").set("DS.parallel_to = DM")) == []


def test_a_pair_are_each_the_nearest_to_the_other():
    assert pairs(beside("T@5100:3 T2@4700:3 T3@5300:3").set("DS.parallel_to = DM")) == [("S", "T")]


@pytest.mark.parametrize(("start", "found"), [(5049, 1), (5050, 0)])
def test_lines_of_one_elr_are_parallel_only_where_they_overlap(start, found):
    plan = beside(extent=f"{start},9000").set("DM.end = 5050", "DM.elr = ABC", "DS.elr = ABC").replace(Speeds="")
    assert len(pairs(plan)) == found


@pytest.mark.parametrize(("lines", "found"), [(6, 1), (7, 0)])
def test_up_to_six_lines_of_one_extent_are_one_formation(lines, found):
    more = "".join(f"\nL{n},0,20000,increasing" for n in range(lines - 2))
    assert len(pairs(beside(extent="0,20000").add(Tracks=f"id,start,end,direction{more}"))) == found


@pytest.mark.parametrize(
    ("row", "found"),
    [
        ("DM,7000,increasing,DS,7001,", 1),
        ("DM,7000,increasing,DS,7001.1,", 0),
        ("DM,7000,increasing,DS,7031,30", 1),
        ("DM,4000,increasing,DS,4000,", 0),
        ("DS,9000,increasing,DM,9000,", 0),
    ],
)
def test_only_a_crossover_that_keeps_the_mileage_makes_lines_parallel(row, found):
    assert len(pairs(beside().add(Connections=f"{JOIN}X,{row}"))) == found


@pytest.mark.parametrize(
    ("ends", "starter", "found"),
    [
        ((4700, 5300), 5300, True),
        ((4699, 5300), 5300, False),
        ((4900, 5100), 5200, True),
        ((4900, 5100), 5201, False),
        ((4950, 5500), 5600, True),
        ((4950, 5501), 5601, False),
    ],
)
def test_a_platform_is_600_m_at_most_with_its_starter_within_100_m(ends, starter, found):
    plan = line(f"IN@{ends[0]}:platform_end MID@5000:3 OUT@{ends[1]}:platform_end Z@{starter}:3")
    (section,) = Section.at(site(plan, "Z"))
    assert [ramp.asset.id for ramp in ramps(section)] == ["IN"] * found


def test_a_platform_ends_at_the_nearer_of_two_far_ends():
    plan = line("IN@4700:platform_end MID@5000:3 OUT@5300:platform_end Z@5300:3")
    (section,) = Section.at(site(with_branch(plan, 5100, "OUT2@5350:platform_end"), "Z"))
    assert [ramp.asset.id for ramp in ramps(section)] == ["IN"]


def test_a_signal_level_with_a_platform_s_end_is_not_part_of_the_way_along_it():
    plan = line("IN@4700:platform_end MID@5000:3 OUT@5000:platform_end Z@5080:3")
    assert ramps(*Section.at(site(plan, "Z"))) == []
    assert [ramp.asset.id for ramp in ramps(*Section.at(site(plan.set("MID.role = mid_platform"), "Z")))] == ["IN"]


def test_only_main_signals_on_running_lines_make_a_pair():
    plan = beside("T@5100:3 H@5010:shunt").set("DS.parallel_to = DM")
    assert pairs(plan) == [("S", "T")]
    assert pairs(plan.set("DS.use = siding")) == []
    assert pairs(plan.set("DM.use = siding")) == []


def test_a_bu_indicator_is_for_the_crossing_that_it_names():
    plan = line("H@5500:shunt BU@6000:bu").add(Crossings="id,type,tracks,position\nFAR,TMOB,DM,4000\nNEAR,TMOB,DM,5000")
    for serves, crossing in (("", "NEAR"), ("FAR", "FAR"), ("FAR; H", "FAR")):
        (found,) = Departure.at(site(plan.set(f"BU.serves = {serves}"), "BU"))
        assert found.involves == (crossing, "BU", "DM")


@pytest.mark.parametrize(("trains", "least"), [("T,", 0 + 90 + 100), ("T,200\nU,", 200 + 45 + 100)])
def test_with_a_train_s_length_blank_the_run_starts_where_the_longest_known_one_clears(trains, least):
    # 9 s at 10 m/s from the crossing's edge at 5004 m, or at 5 m/s from 5204 m.
    plan = line(f"BU@{5004 + least - 50}:bu").replace(
        Speeds=speeds("0,5004,1 km/h", "5004,5094,36 km/h", "5094,20000,18 km/h"),
        Crossings="id,type,tracks,position,road_width,boom_raise\nLC,TMOB,DM,5000,8,9",
        Trains=f"id,length\n{trains}",
    )
    holds(plan.set("BU.readable_distance = 100"), "4.5.1.1", "BU", "fail", least - 50, least)


def test_points_of_no_length_have_a_speed_at_one_offset():
    plan = with_branch(line("A@1000:3"), 1500, "Z@3000:3").set("P1.speed = 20")
    path = onward(plan)
    assert [(offset, str(speed)) for offset, speed in speeds_along(path)] == [
        (0, "60 mph"),
        (500, "20 mph"),
        (500, "40 mph"),
    ]
    assert [str(speed) for _, speed in speeds_along(path, 500)] == ["20 mph", "40 mph"]


@pytest.mark.parametrize("at", [0, 0.5])
def test_a_fall_at_the_very_start_counts(at):
    plan = line("A@1000:3 Z@3000:3").replace(Speeds=speeds(f"0,{1000 + at},60", f"{1000 + at},2000,40", "2000,9000,50"))
    assert [(offset, str(speed)) for offset, speed in falls_along(onward(plan), 0)] == [(at, "40 mph")]


def test_a_junction_signal_leaves_four_aspects_for_a_diverging_line_of_three():
    plan = with_branch(line("A@1000:4 B@2000:4 C@3000:4"), 2200, "Z@4000:3")
    (caution,) = Caution.at(site(plan, "Z"))
    left, last = transition(caution)
    assert (left, last.signal.id) == (4, "B")


def test_blank_aspects_show_no_transition():
    (caution,) = Caution.at(site(line("A@1000:3 B@1500:main D@2000:distant:4 Z@3000:4"), "Z"))
    assert transition(caution) is None
    (caution,) = Caution.at(site(line("A@1000:4 D@2000:main Z@3000:4"), "Z"))
    assert transition(caution) is None


@pytest.mark.parametrize(("text", "block"), [("A@1000:4 Z@2000:stop_board", ""), ("A@1000:4 Z@2000:3", "AB")])
def test_the_sequence_changes_only_at_a_main_signal_on_a_tcb_line(text, block):
    assert not SequenceChange.at(site(line(text, block=block), "Z"))


def test_a_run_from_a_stop_board_follows_no_other_sequence():
    (change,) = SequenceChange.at(site(line("ST@500:stop_board A@1000:4 Z@2000:3"), "Z"))
    assert list(change.runs(3)) == []


@pytest.mark.parametrize(("distants", "runs"), [(8, 1), (9, 0)])
def test_a_run_is_followed_through_nine_signals(distants, runs):
    between = " ".join(f"D{n}@{2000 + 100 * n}:distant" for n in range(distants))
    (change,) = SequenceChange.at(site(line(f"A@1000:4 {between} Z@4000:4"), "Z"))
    assert len(list(change.runs(3))) == runs


def test_a_signal_for_both_ways_is_followed_by_a_distant_on_its_post_only_if_that_is_so_each_way():
    plan = line("A@1000:2 D@1000:distant Z@3000:2").set("DM.direction = both", "A.direction = both")
    assert distant_follows(site(plan, "A")) is False
    assert distant_follows(site(plan.set("D.direction = both"), "A")) is True


def test_no_transition_is_seen_while_the_first_caution_is_open():
    # With four aspects A is the first caution, and with three B is.
    (caution,) = Caution.at(site(line("X@500:3 A@1000:main B@2000:4 Z@3000:4"), "Z"))
    assert transition(caution) is None
