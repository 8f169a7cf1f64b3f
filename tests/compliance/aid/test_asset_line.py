"""The line along which an asset slides."""

import pytest

from compliance.aid.asset_line import AssetLine, rounded, steps
from compliance.subjects.survey import Survey
from layouts.track.search import search
from layouts.values.form import Notation
from tests.compliance.aid.plans import JOIN
from tests.gb_plans import line, put

LONG = line(50, "FP").set("DN.end = 30000").replace(Speeds="")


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


@pytest.mark.parametrize(("sign", "way", "at"), [(1, 1, 11), (1, -1, 10), (-1, 1, 10), (-1, -1, 11)])
def test_rounding_goes_with_the_train_or_against_it(sign, way, at):
    assert rounded(("DN", 10.5, sign), 1.0, way) == ("DN", at, sign)


def rail(plan, name="A"):
    survey = Survey(plan.load())
    return AssetLine(survey.network, survey.asset(name))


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
    assert (slide.rear, slide.front) == ends


def test_a_signal_keeps_1_m_from_points():
    plan = LONG.add(
        Tracks="id,start,end,direction\nBR,0,900,increasing\nFD,0,900,increasing",
        Connections=JOIN + "P,DN,10300,increasing,BR,0\nQ,FD,900,increasing,DN,9800",
    )
    signal, board = rail(put(plan, "A,main,10000")), rail(put(plan, "A,aws,10000"))
    assert (signal.rear, signal.front, board.rear, board.front) == (-199, 299, -6000, 6000)
    assert (signal.spot(-5000), signal.spot(5000)) == (("DN", 9801, 1), ("DN", 10299, 1))
    close = rail(put(plan, "A,main,10299.5"))
    assert (close.front, close.spot(0)) == (0, ("DN", 10299.5, 1))


# A is 100 m before a 30 m connection to B, whose mileage runs backwards from 900 m.
JOINED = put(LONG, "A,aws,29900 W,aws,29000").add(
    Tracks="id,start,end,direction\nB,0,900,decreasing", Connections=JOIN + "J,DN,30000,increasing,B,900,decreasing,30"
)


def test_a_line_runs_on_through_a_connection():
    slide = rail(JOINED)
    assert slide.front == 1030
    assert [(at, mark.id) for at, mark in slide.marks] == [(-900, "W")]
    places = [("DN", 29900), ("DN", 30000), ("B", 900), ("B", 0), ("B", 901), ("DN", 30001)]
    assert [slide.offset_of(*place) for place in places] == [0, 100, 130, 1030, None, None]
    assert [slide.spot(at)[:2] for at in (100, 110, 130, 230)] == [("DN", 30000), ("B", 900), ("B", 900), ("B", 800)]
    assert slide.part(-100, 230).length == 330
    moved = slide.placed(slide.spot(230))
    assert (moved.track, moved.at, moved.direction) == ("B", 800, "decreasing")
    rear = rail(put(JOINED.drop("A"), "A,aws,800", "B", "decreasing"))
    assert rear.spot(-110)[:2] == ("DN", 30000)


@pytest.mark.parametrize(("buffer", "ends"), [(10000.5, (-6000, 0.5)), (10000, (-6000, 0)), (9999.5, (-0.5, 6000))])
def test_a_buffer_stop_close_by_holds_it_on_that_side_only(buffer, ends):
    slide = rail(put(LONG, f"A,aws,10000 B,buffer_stop,{buffer}"))
    assert (slide.rear, slide.front) == ends


def test_a_buffer_stop_on_another_part_of_the_track_is_no_obstacle():
    plan = LONG.add(
        Tracks="id,start,end,direction\nBR,0,900,increasing", Connections=JOIN + "P,BR,900,increasing,DN,9800"
    )
    slide = rail(put(put(plan, "A,aws,800", "BR"), "B,buffer_stop,9700"))
    assert (slide.rear, slide.front) == (-800, 6000)


def test_a_line_holds_both_its_ends_and_no_more():
    slide = rail(put(LONG, "A,aws,1000"))
    assert [slide.holds(at) for at in (-1000.001, -1000, 6000, 6000.001)] == [False, True, True, False]
    assert (slide.spot(-2000), slide.spot(7000)) == (("DN", 0, 1), ("DN", 7000, 1))


def test_a_signal_just_past_points_cannot_go_back():
    plan = LONG.add(
        Tracks="id,start,end,direction\nFD,0,900,increasing", Connections=JOIN + "Q,FD,900,increasing,DN,9800"
    )
    slide = rail(put(plan, "A,main,9800.5"))
    assert (slide.rear, slide.front, slide.spot(0)) == (0, 6000, ("DN", 9800.5, 1))


def test_a_signal_slides_over_a_plain_join():
    assert rail(JOINED.set("A.kind = main")).front == 1030


@pytest.mark.parametrize(("start", "offset", "spot"), [("DN", 0.5, ("B", 900, -1)), ("B", -0.5, ("DN", 30000, 1))])
def test_a_small_move_into_a_connection_comes_out_at_its_far_end(start, offset, spot):
    at, direction = (30000, "increasing") if start == "DN" else (900, "decreasing")
    assert rail(put(JOINED.drop("A"), f"A,aws,{at}", start, direction)).spot(offset) == spot


def test_an_asset_for_both_directions_stays_so_on_another_track():
    slide = rail(JOINED.set("A.direction = both"))
    moved = slide.placed(slide.spot(230))
    assert (moved.track, moved.at, moved.direction) == ("B", 800, "both")


def test_on_its_own_track_only_its_position_changes():
    slide = rail(JOINED.set("A.direction = "))
    moved = slide.placed(slide.spot(-100))
    assert (moved.track, moved.at, moved.states("direction")) == ("DN", 29800, False)


# FD converges on DN 200 m before A.
CONVERGING = put(put(LONG, "A,aws,10000"), "W,aws,500", "FD").add(
    Tracks="id,start,end,direction\nFD,0,900,increasing", Connections=JOIN + "Q,FD,900,increasing,DN,9800"
)


def guided(plan, start, name):
    survey = Survey(plan.load())
    (hit,) = search(survey.network, start, lambda mark: mark.id == name, ahead=True).hits
    return AssetLine(survey.network, survey.asset("A"), [hit.path])


def test_through_points_it_keeps_to_its_track_unless_a_path_leads_it_off():
    assert rail(CONVERGING).spot(-300) == ("DN", 9700, 1)
    assert guided(CONVERGING, ("FD", 0, 1), "A").spot(-300) == ("FD", 800, 1)


@pytest.mark.parametrize("sign", [1, -1])
def test_an_asset_for_both_directions_slides_with_the_trains_of_its_path(sign):
    plan = put(LONG.set("DN.direction = both"), "A,aws,10000", direction="both")
    assert guided(plan, ("DN", 10000 - 500 * sign, sign), "A").spot(100) == ("DN", 10000 + 100 * sign, sign)


def test_a_board_for_wrong_direction_moves_slides_past_points_on_its_own_track():
    slide = rail(CONVERGING.set("A.direction = decreasing"))
    assert slide.spot(300) == ("DN", 9700, -1)


def test_on_a_circle_a_place_is_where_it_is_first_reached():
    plan = put(LONG.set("DN.end = 1000", "LC.position = 500"), "A,aws,100")
    slide = rail(plan.add(Connections=JOIN + "J,DN,1000,increasing,DN,0,increasing"))
    assert (slide.offset_of("DN", 900), slide.offset_of("DN", 300)) == (-200, 200)
    assert slide.front < 3000


def test_it_follows_no_more_track_than_it_can_slide_along():
    # The join is 6 km on.
    slide = rail(JOINED.set("A.position = 24000", "J.length = 0"))
    assert (slide.front, slide.offset_of("B", 900)) == (6000, None)
