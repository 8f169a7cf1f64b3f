"""Assets on an approach, and how they stand to each other. The crossing is at 6 km."""

import pytest

from compliance.engine.verdicts import passed
from compliance.subjects.crossings.placements import Indicator, Placement, SpeedBoard, WarningBoard, judge_one
from compliance.subjects.survey import Survey
from layouts.model.kinds import Kind
from layouts.trace import Working, tracing
from tests.gb_plans import ABCL, line, put

JOIN = "id,track,position,direction,to_track,to_position,length\n"


def approach(plan):
    return Survey(plan.load()).crossing("LC").approaches[0]


def test_a_sort_of_several_kinds_is_found_where_the_layout_has_only_one():
    class AnyBoard(Placement):
        kinds = (Kind.SPEED_BOARD, Kind.SPEED_WHISTLE_BOARD)

    assert [each.id for each in AnyBoard.on(approach(ABCL))] == ["SB"]


def test_an_asset_with_one_way_to_the_crossing_is_worked_out_once():
    seen = approach(ABCL)
    (warning,), (board,) = WarningBoard.on(seen), SpeedBoard.on(seen)
    assert warning.meets(SpeedBoard)[0] is board


def test_an_asset_that_is_met_from_one_in_doubt_is_in_doubt():
    seen = approach(put(ABCL, "W2,warning_board,4100"))
    assert [board.doubt.topic for each in WarningBoard.on(seen) for board in each.meets(SpeedBoard)] == [
        "Assets: serves"
    ] * 2
    assert SpeedBoard.on(seen)[0].doubt is None


def test_an_asset_is_met_by_the_path_in_hand_even_if_another_is_as_long():
    seen = approach(ABCL.add(Connections=JOIN + "P,DN,5600,increasing,DN,5700,100"))
    met = [
        (warning.path.connections, board.path.connections)
        for warning in WarningBoard.on(seen)
        for board in warning.meets(SpeedBoard)
    ]
    assert sorted(len(own) for own, _ in met) == [0, 1]
    assert all(own == other for own, other in met)


def test_a_verdict_is_over_the_asset_s_path_unless_it_names_its_own():
    seen = approach(ABCL)
    (board,), (indicator,) = SpeedBoard.on(seen), Indicator.on(seen)
    for judge, path in (
        (lambda *_: passed("So."), board.path),
        (lambda *_: passed("So.").over(indicator.path), indicator.path),
    ):
        assert [verdict.path for verdict in (*SpeedBoard.each(seen, judge), *judge_one(board, judge))] == [path, path]


@pytest.mark.parametrize(("count", "named"), [(8, 8), (9, 8)])
def test_the_working_of_a_distance_names_eight_connections_at_most(count, named):
    rows = "".join(f"P{n},DN,{5500 + 20 * n},increasing,DN,{5510 + 20 * n},9\n" for n in range(count))
    boards = SpeedBoard.on(approach(line(50, "ABCL", "SB,speed_board,5400").add(Connections=JOIN + rows)))
    with tracing() as trace:
        assert min(boards, key=lambda each: each.path.length).distance.magnitude == 600 - count
    (working,) = (entry for entry in trace.entries if type(entry) is Working)
    assert working.count("P") == named
