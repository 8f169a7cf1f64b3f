import math

import pytest

from tests.maps import line, load, moves, notes, point, table_row

MAIN = line("A", (0, 0), (1000, 0), (2000, 0))
LC = point("LC1", 100, type="FP", tracks="A")


def towards(degrees, length=500):
    return 1000 + length * math.cos(math.radians(degrees)), length * math.sin(math.radians(degrees))


@pytest.mark.parametrize(
    ("degrees", "expected"),
    [(44, {(("A", 1000, 1), ("B", 0, 1))}), (46, set()), (170, {(("A", 1000, -1), ("B", 0, 1))})],
)
def test_lines_connect_where_the_turn_is_under_45_degrees(tmp_path, degrees, expected):
    assert moves(load(tmp_path, MAIN, LC, line("B", (1000, 0), towards(degrees)))) == expected


def test_a_line_drawn_the_other_way(tmp_path):
    assert moves(load(tmp_path, MAIN, LC, line("B", (2500, 0), (2000, 0)))) == {(("A", 2000, 1), ("B", 500, -1))}


def test_a_diamond_is_straight_on_only(tmp_path):
    assert not moves(load(tmp_path, MAIN, LC, line("B", towards(190), (1000, 0), towards(10))))
    halves = line("B", towards(190), (1000, 0)), line("C", (1000, 0), towards(10))
    assert moves(load(tmp_path, MAIN, LC, *halves)) == {(("B", 500, 1), ("C", 0, 1))}
    quarters = line("A", (0, 0), (1000, 0)), line("D", (1000, 0), (2000, 0)), *halves
    assert moves(load(tmp_path, LC, *quarters)) == {(("B", 500, 1), ("C", 0, 1)), (("A", 1000, 1), ("D", 0, 1))}


def test_turnouts_toe_to_toe_are_no_diamond(tmp_path):
    layout = load(tmp_path, MAIN, LC, line("B", towards(170), (1000, 0)), line("C", (1000, 0), towards(10)))
    assert set(layout.connections) == {"A>B", "A>C", "B>C"}


def test_lines_that_cross_with_no_shared_point_do_not_connect(tmp_path):
    assert not moves(load(tmp_path, MAIN, LC, line("B", (0, -20), (1500, 20))))


def test_a_ring_joins_itself(tmp_path):
    corners = [(100 * math.cos(n * math.pi / 6), 100 * math.sin(n * math.pi / 6)) for n in range(13)]
    # Twelve sides of 200 sin 15° metres.
    assert moves(load(tmp_path, line("A", *corners), LC)) == {(("A", 621, 1), ("A", 0, 1))}


def test_a_loop_has_two_connections_whatever_the_order_of_features(tmp_path):
    features = [MAIN, LC, line("L", (1000, 0), (1100, 5), (1900, 5), (2000, 0)), line("Z", (2000, 0), (2500, 0))]
    first, second = (load(tmp_path, *each).connections for each in (features, features[::-1]))
    assert {name: each.leaves for name, each in first.items()} == {name: each.leaves for name, each in second.items()}
    assert set(first) == {"A>L", "A>Z", "L>Z"}


def test_a_small_gap_is_closed_and_counts_as_distance(tmp_path):
    layout = load(tmp_path, MAIN, LC, line("B", (2001.5, 0), (2500, 0)))
    assert layout.connections["A>B"].length.magnitude == pytest.approx(1.5)
    assert notes(layout) == "map.geojson:A: A gap of 1.5 m between A and B was closed."


def test_a_wider_gap_is_reported_and_left_open(tmp_path):
    layout = load(tmp_path, MAIN, LC, line("B", (2005, 0), (2500, 0)))
    assert not layout.connections
    assert "A ends 5 m short of B" in notes(layout)


def test_an_end_may_meet_a_line_between_its_points(tmp_path):
    assert moves(load(tmp_path, MAIN, LC, line("B", (500, 0.3), (900, 40)))) == {(("A", 500, 1), ("B", 0, 1))}


def test_parallel_lines_that_end_together_stay_apart(tmp_path):
    layout = load(tmp_path, MAIN, LC, line("B", (0, 3.4), (2000, 3.4)))
    assert not layout.connections
    assert "short of" not in notes(layout)


@pytest.mark.parametrize(
    "cells",
    [{"id": "A>B"}, {"id": "P1", "track": "A", "position": 1000, "direction": "increasing", "to_track": "B"}],
)
def test_a_row_gives_a_drawn_turnout_its_speed(tmp_path, cells):
    row = table_row("Connections", speed="25 mph", **cells, **({"to_position": 0} if "track" in cells else {}))
    (connection,) = load(tmp_path, MAIN, LC, line("B", (1000, 0), towards(10)), row).connections.values()
    assert (connection.id, str(connection.speed), connection.to_track) == (cells["id"], "25 mph", "B")
