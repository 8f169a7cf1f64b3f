"""Where paths are too many to keep, the worst is still found."""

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
