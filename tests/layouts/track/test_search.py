import pytest

from layouts.model.kinds import Kind
from layouts.trace import Unknown
from layouts.track.graph import Moves
from layouts.track.network import Network
from layouts.track.search import Ending, search
from layouts.units import Q, metres, registry, show, si, unit
from tests.support import MPH, Plan

LINE = Plan(
    Tracks="id,start,end,direction\nA,0,5000,both",
    Speeds="track,from,to,speed\nA,0,2000,40\nA,2000,5000,60",
    Assets="id,kind,track,position,direction\nS1,main,A,1000,increasing\nS2,main,A,4000,decreasing",
)
JOIN = "id,track,position,direction,to_track,to_position,to_direction,length,speed\n"


def look(plan, origin, **options):
    return search(Network(plan.load()), origin, lambda mark: mark.kind is Kind.MAIN, **options)


def hits(found):
    return sorted((hit.mark.id, round(hit.path.length, 3)) for hit in found.hits)


def ends(found):
    return sorted((end.why.name, round(end.path.length, 3)) for end in found.ends)


def test_a_search_sees_only_what_faces_its_train():
    assert hits(look(LINE, ("A", 4500, 1), ahead=False)) == [("S1", 3500)]
    assert hits(look(LINE, ("A", 4500, -1), ahead=True)) == [("S2", 500)]
    assert ends(look(LINE, ("A", 4500, 1), ahead=True)) == [("DRAWING", 500)]


def test_reach_is_inclusive():
    assert hits(look(LINE, ("A", 1600, 1), ahead=False, reach=600)) == [("S1", 600)]
    assert ends(look(LINE, ("A", 1600.1, 1), ahead=False, reach=600)) == [("REACH", 600)]


def test_strictly_passes_over_the_origin():
    assert hits(look(LINE, ("A", 1000, 1), ahead=True)) == [("S1", 0)]
    assert hits(look(LINE, ("A", 1000, 1), ahead=True, strictly=True)) == []


def test_no_train_reverses_through_a_turnout():
    plan = LINE.add(
        Tracks="id,start,end,direction\nB,3000,4000,both",
        Connections=JOIN + "P1,A,3000,increasing,B",
        Assets="id,kind,track,position,direction\nS3,main,B,3500,increasing\nS4,main,B,3500,decreasing",
    )
    assert hits(look(plan, ("A", 2000, 1), ahead=True)) == [("S3", 1500)]
    assert hits(look(plan, ("A", 2000, -1), ahead=False)) == [("S2", 2000), ("S4", 1500)]
    assert hits(look(plan, ("A", 3900, -1), ahead=True)) == []


def test_a_change_of_mileage_can_reverse_it():
    plan = LINE.add(
        Tracks="id,start,end,direction\nB,20000,26000,both",
        Connections=JOIN + "J1,A,5000,increasing,B,26000,decreasing,10",
    )
    # 500 m on B, 10 m through the join, and 4000 m on A.
    assert hits(look(plan, ("B", 25500, -1), ahead=False)) == [("S1", 4510)]
    assert hits(look(plan, ("B", 25500, 1), ahead=True)) == [("S2", 1510)]


def test_one_place_in_two_units_is_one_node():
    plan = LINE.set("A.end = 3 miles").add(
        Tracks="id,start,end,direction\nB,0,1000,both", Connections=JOIN + "J1,A,240 ch,increasing,B,0"
    )
    assert ends(look(plan.replace(Speeds=""), ("A", 4000, 1), ahead=True)) == [("DRAWING", 1828.032)]


def test_an_unsignalled_move_is_made_only_on_request():
    plan = LINE.add(
        Tracks="id,start,end,direction\nB,0,5000,decreasing",
        Connections=JOIN + "X1,A,2000,increasing,B,2050,increasing,50",
    )
    assert ends(look(plan, ("A", 1500, 1), ahead=True)) == [("DRAWING", 3500)]
    assert len(look(plan, ("A", 1500, 1), ahead=True, moves=Moves.ANY).ends) == 2
    assert ends(look(plan, ("B", 3000, 1), ahead=False, moves=Moves.OWN_LINE)) == [("DRAWING", 3000)]


def test_no_path_passes_a_buffer_stop():
    plan = LINE.add(Assets="id,kind,track,position\nB1,buffer_stop,A,1200")
    found = look(plan, ("A", 3000, 1), ahead=False)
    assert (hits(found), ends(found)) == ([], [("BUFFER_STOP", 1800)])
    assert found.ends[0].at_rest


def test_a_circle_ends():
    plan = LINE.add(Connections=JOIN + "J1,A,5000,increasing,A,0")
    assert hits(look(plan, ("A", 1000, 1), ahead=True, strictly=True)) == [("S1", 5000)]
    assert [end.why for end in look(plan.drop("S1"), ("A", 1000, 1), ahead=True).ends] == [Ending.CIRCLE]


def test_a_double_slip_is_no_circle():
    plan = LINE.add(
        Tracks="id,start,end,direction\nB,0,5000,both",
        Connections=JOIN + "P1,A,2000,increasing,B\nP2,B,2000,increasing,A",
        Assets="id,kind,track,position,direction\nS3,main,B,1500,increasing",
    )
    found = look(plan, ("A", 3000, 1), ahead=False)
    assert (hits(found), ends(found)) == ([("S1", 2000), ("S3", 1500)], [])


def test_forty_crossovers_keep_the_shortest_and_the_longest_path():
    # Each crossover is 1 m longer than the 40 m of track that it spans, and a train can take all forty.
    crossovers = "\n".join(
        f"X{n},{'AB'[n % 2]},{1100 + 50 * n},increasing,{'BA'[n % 2]},{1140 + 50 * n},,41,15" for n in range(40)
    )
    plan = LINE.add(Tracks="id,start,end,direction\nB,1050,4000,both", Connections=JOIN + crossovers)
    lengths = [hit.path.length for hit in look(plan, ("A", 4500, 1), ahead=False).hits]
    assert (min(lengths), max(lengths)) == (3500, 3540)
    assert len(lengths) < 40


def test_the_speed_where_it_changes_is_the_higher():
    network = Network(LINE.load())
    assert [network.speed_at(("A", at, -1)).fastest for at in (1999, 2000)] == pytest.approx([40 * MPH, 60 * MPH])


def test_the_speed_at_a_join_looks_through_it():
    plan = LINE.add(
        Tracks="id,start,end,direction\nB,0,900,both",
        Speeds="track,from,to,speed\nB,0,900,30/75",
        Connections=JOIN + "J1,A,5000,increasing,B,0",
    )
    assert str(Network(plan.load()).speed_at(("B", 0, 1))) == "60/75 mph"


def test_a_gap_in_the_speeds_says_which_row_to_add():
    network = Network(LINE.replace(Speeds="track,from,to,speed\nA,0,2000,40\nA,2500,5000,60").load())
    with pytest.raises(Unknown) as raised:
        network.speed_at(("A", 2200, 1))
    assert raised.value.lacks[0].todo == "Add a row to Speeds for A from 2000 m to 2500 m."


def test_mean_gradient_is_weighted_and_turns_with_the_train():
    plan = LINE.add(
        Tracks="id,start,end,direction\nB,0,900,both",
        Gradients="track,from,to,gradient\nA,4000,5000,1 in 100 R",
        Connections=JOIN + "J1,A,5000,increasing,B,900,decreasing,100",
    )
    # 1000 m and the 100 m join rise 11 m, in 5000 m from S1.
    assert look(plan, ("B", 0, -1), ahead=False).hits[0].path.mean_gradient() == pytest.approx(11 / 5000)
    assert look(plan, ("B", 0, 1), ahead=True).hits[0].path.mean_gradient() == pytest.approx(-11 / 2000)


def test_edges_carry_their_length_as_a_quantity():
    graph = Network(LINE.load()).graph.graph
    assert [length.to("km").magnitude for _, _, length in graph.edges(data="length")] == [5, 5]


def test_the_quick_constructor_makes_what_pint_makes():
    quick, plain = metres(3.0), registry.Quantity(3.0, "m")
    assert (type(quick), quick, hash(quick)) == (type(plain), plain, hash(plain))
    assert si(quick / unit("s")(2.0)) == 1.5


def test_units_are_the_railways():
    assert (si(Q("1 ch")), si(Q("1 mi")), si(Q("1 mph"))) == pytest.approx((20.1168, 1609.344, MPH))
    assert show(Q("88 kph")) == "88 km/h"


@pytest.mark.parametrize(("at", "sign"), [(100, -1), (1200, 1), (4900, 1)])
def test_a_buffer_stop_faces_its_trains_unless_it_is_at_the_start(at, sign):
    plan = LINE.set("A.direction = increasing").add(Assets=f"id,kind,track,position\nB1,buffer_stop,A,{at}")
    layout = plan.load()
    assert Network(layout).marks.spots(layout.assets["B1"]) == [("A", at, sign)]


def test_a_wrong_direction_board_faces_against_a_one_way_track():
    layout = (
        LINE.set("A.direction = increasing").add(Assets="id,kind,track,position\nW,wrong_direction_board,A,9").load()
    )
    assert Network(layout).marks.spots(layout.assets["W"]) == [("A", 9, -1)]


@pytest.mark.parametrize("length", [0, 40])
def test_a_path_has_the_marks_at_the_ends_of_a_connection_that_it_reaches(length):
    plan = LINE.add(
        Tracks="id,start,end,direction\nB,0,1000,both",
        Connections=JOIN + f"P1,A,1000,increasing,B,0,,{length}",
        Assets="id,kind,track,position,direction\nW1,aws,A,1000,increasing\nW2,aws,B,0,increasing",
    )
    ((_, path),) = look(plan, ("B", 500, 1), ahead=False).hits

    def marks(start, end):
        return [(at, mark.id) for at, mark in path.part(start, end).marks()]

    assert marks(0, 540) == [(0, "S1"), (0, "W1"), (length, "W2")]
    if length:
        assert (marks(10, 540), marks(10, 30)) == ([(30, "W2")], [])
