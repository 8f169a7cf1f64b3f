"""Where paths are too many to keep, the worst is still found."""

from functools import reduce

import pytest

from compliance.trains.ranking import by_time_under
from layouts.track.graph import Leg
from layouts.track.network import Network
from tests.support import MPH, Plan, expect


def test_the_quickest_path_under_a_speed_board_is_kept():
    # Twenty bypasses each save 10 m of a 50 m stretch, at 30 mph. Past the 30 mph board they are quicker than the
    # 100 mph line, and before it they are slower. So the quickest path takes the ten inner ones only.
    bypasses = "\n".join(f"B{n},A,{3900 + 55 * n},increasing,A,{3950 + 55 * n},40,30" for n in range(20))
    plan = Plan(
        Tracks="id,start,end,direction\nA,0,9000,increasing",
        Speeds="track,from,to,speed\nA,0,9000,100",
        Connections="id,track,position,direction,to_track,to_position,length,speed\n" + bypasses,
        Crossings="id,name,type,tracks,position,warning_time\nLC1,Mill Lane,ABCL,A,5000,50",
        Assets="id,kind,track,position,speed\nSI1,strike_in,A,3890\nSB1,speed_board,A,4448,30",
    )
    inner, outer = 552 - 100, 558
    needed = inner + (50 - inner / (30 * MPH)) * 100 * MPH
    expect(plan.check("GB-PRACTICE", remedies=False), "GB-PRACTICE:strike-in", "SI1", "fail", inner + outer, needed)


def measures(direction, board, legs):
    """Looking back along a 20 m/s line with a 10 m/s board: the time taken, and the time if held to 10 m/s."""
    layout = Plan(
        Tracks=f"id,start,end,direction\nA,0,9000,{direction}",
        Speeds="track,from,to,speed\nA,0,9000,72 km/h",
        Crossings="id,type,tracks,position\nLC,ABCL,A,8000",
        Assets=f"id,kind,track,position,speed\nSB,speed_board,A,{board},36 km/h\nS2,speed_board,A,0",
    ).load()
    sign = 1 if direction == "increasing" else -1
    back = [Leg(("A", start, sign), ("A", end, sign), abs(end - start)) for start, end in legs]
    taken, held = (
        reduce(each.add, back, each.start) for each in by_time_under([*layout.assets.values()], Network(layout))
    )
    return taken[0], held


@pytest.mark.parametrize("board", [999.5, 1000, 1000.5, 1400, 2000, 2600, 3000, 3000.5])
def test_paths_are_ranked_by_the_time_that_a_train_takes_past_the_board(board):
    under = 3000 - board if 1000 <= board <= 3000 else 0
    expected = pytest.approx((under / 10 + (2000 - under) / 20, 200))
    assert measures("increasing", board, [(2000, 3000), (1000, 2000)]) == expected
    assert measures("decreasing", 4000 - board, [(2000, 1000), (3000, 2000)]) == expected


def test_a_board_at_the_end_of_a_leg_holds_over_the_track_that_it_leads_to():
    assert measures("increasing", 2000, [(5000, 6000), (1000, 2000)]) == pytest.approx((100 + 50, 200))
