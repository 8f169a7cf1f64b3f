"""The junction that the tests of routes start from. Its braking distances are invented.

S0      S1  PRI1      S3    P1 (40) ---- BR ---- S7
100    1000 1140     2400   2600   P2 (35) -- LP -- S9        each exit is at 4000
---------- DM, 75 mph ------------ 2700 ------------ S5
"""

from tests.support import Plan, expect

JUNCTION = Plan(
    Tracks="""id,start,end,direction
        DM,0,9000,increasing
        BR,2600,6000,increasing
        LP,2700,5000,increasing""",
    Connections="""id,track,position,direction,to_track,speed
        P1,DM,2600,increasing,BR,40
        P2,DM,2700,increasing,LP,35""",
    Speeds="""track,from,to,speed
        DM,0,9000,75
        BR,2600,6000,40
        LP,2700,5000,35""",
    Assets="""id,kind,track,position,aspects,readable_distance
        S0,main,DM,100,3
        S1,main,DM,1000,3
        S3,main,DM,2400,3,400
        S5,main,DM,4000,3
        S7,main,BR,4000,3
        S9,main,LP,4000,3""",
    Routes="""id,signal,exit,sequence,indication,release_distance
        R5,S3,S5,,none
        R7,S3,S7,MAR,JI 1,300
        R9,S3,S9,MAR,JI 2,300""",
    Braking="""speed,gradient,to_speed,distance
        40,level,,600
        60,level,,1000
        75,level,,1250
        100,level,,2000
        75,level,40,900""",
)
FOUR_ASPECT = JUNCTION.set(*(f"{signal}.aspects = 4" for signal in ("S0", "S1", "S3", "S5", "S7", "S9")))


def with_asset(plan, row):
    return plan.add(Assets=f"id,kind,track,position,serves,readable_distance,direction\n{row}")


def with_route(plan, row):
    return plan.add(Routes=f"id,signal,exit,class,indication,release_distance,via\n{row}")


def with_speeds(plan, main, branch=40, loop=35):
    speeds = f"track,from,to,speed\nDM,0,9000,{main}\nBR,2600,6000,{branch}\nLP,2700,5000,{loop}"
    return plan.replace(Speeds=speeds).set(f"P1.speed = {branch}", f"P2.speed = {loop}")


def unrecorded(plan, kinds):
    return plan.add(Project=f"key,value\nnot_recorded,{kinds}")


WITH_PRI = with_asset(JUNCTION, "PRI1,pri,DM,1140,S3,250")
# A second path from S3 to S7: into the loop, and across to the branch.
TWO_PATHS = JUNCTION.add(Connections="id,track,position,direction,to_track,speed\nP3,LP,3000,increasing,BR,30")
# S1 is a junction signal too, for a goods line.
TWO_JUNCTIONS = JUNCTION.add(
    Tracks="id,start,end,direction\nGL,1100,3000,increasing",
    Connections="id,track,position,direction,to_track,speed\nP0,DM,1100,increasing,GL,40",
    Speeds="track,from,to,speed\nGL,1100,3000,40",
    Assets="id,kind,track,position,aspects\nS11,main,GL,2800,3",
    Routes="id,signal,exit,sequence,indication\nR3,S1,S3,,none\nR11,S1,S11,MAR,JI 1",
)


def gives(plan, clause, ids, status, measured=None, limit=None):
    rule = f"RIS-0703-CCS:{clause}"
    return expect(plan.check(rule), rule, ids, status, measured, limit)
