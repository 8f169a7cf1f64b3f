"""Layouts for the report's tests."""

import datetime

from reports.html import archive, sites
from tests.support import Plan

# A double line with a loop, a crossover and a branch. SB1 is 5000 − 4388 = 612 m out, where 600 m is the most.
# SI2 is 700 m out, and 27 s at 60 mph (26.82 m/s) takes 724.2 m. LC3 is lacking most of its facts.
JUNCTION = Plan(
    Project="key,value\nname,Mill Junction\nrevision,C\npositions,m\nspeeds,mph\ndefault_gradient,level",
    Tracks="""id,start,end,direction,name
        DM,0,12000,increasing,Down Main
        UM,0,12000,decreasing,Up Main
        LOOP,1000,2000,increasing,Down Loop
        BR,0,6000,both,Branch""",
    Connections="""id,track,position,direction,to_track,to_position,to_direction,length,speed
        P1,DM,1000,increasing,LOOP,,,,25
        P2,LOOP,2000,increasing,DM,,,,25
        P3,DM,2900,increasing,UM,2960,,60,25
        P4,UM,3000,increasing,BR,0,,,40""",
    Speeds="""track,from,to,speed
        DM,0,8600,60
        DM,8600,12000,50
        UM,0,12000,60
        LOOP,1000,2000,25
        BR,0,6000,50""",
    Gradients="track,from,to,gradient\nBR,4200,4700,1 in 100 F\nUM,9000,9400,1 in 200 R",
    Crossings="""id,name,type,tracks,position
        LC1,Mill Lane,ABCL,BR,5000
        LC2,Fen Road,AHBC,DM; UM,9000
        LC3,Depot Path,STAFF,DM; UM,11000""",
    Assets="""id,kind,track,position,direction,speed,aspects,serves
        S1,main,DM,300,,,3,
        S3,main,DM,1900,,,3,
        S5,main,LOOP,1900,,,3,
        S7,main,DM,2700,,,3,
        S2,main,UM,3300,,,3,
        S4,main,UM,5000,,,3,
        WB1,warning_board,BR,3900,increasing,,,
        SB1,speed_board,BR,4388,increasing,40,,
        SI1,strike_in,BR,4400,increasing,,,
        D1,dci,BR,4990,increasing,,,
        SB2,speed_board,BR,5300,decreasing,30,,
        SI3,strike_in,BR,5400,decreasing,,,
        BS1,buffer_stop,BR,6000,,,,
        SI4,strike_in,DM,8200,,,,LC2
        SI2,strike_in,UM,9700,,,,LC2""",
    Braking="""table,speed,gradient,distance,source
        all,25,level,300,Illustrative
        all,60,level,1000,Illustrative""",
    Trains="id,acceleration\nDMU,1",
)
BOARD_RULE = "RIS-0792-CCS:2.6.5.1"
BOARD_LINK = f"finding-{BOARD_RULE}@LC1/BR/increasing/SB1"
DATE = datetime.date(2026, 3, 1)
# Few rules, so that these tests do not change with the catalogue.
RULES = ("2.6.4.2", "2.6.5.1", "2.6.7.1", "2.4.7.1", "GB-PRACTICE:strike-in", "RIS-0703-CCS:2.7.3.1")

MARKUP = "<img src=x onerror=alert(1)></script></style>\"'&amp;"
# Users' text with markup in it, wherever the report shows any.
ODD_TEXT = JUNCTION.set(
    f"name.value = {MARKUP}",
    f"revision.value = {MARKUP}",
    f"LC1.name = {MARKUP}",
    f"BR.name = {MARKUP}",
    "SB1.id = <b>S (1)é%20</b>",
    # This one would have a browser show the text after it backwards.
    "LC2.name = Fen\u202eRoad",
)


def checked(plan=JUNCTION):
    return plan.check(*RULES, date=DATE)


def pack_all_but_one(monkeypatch):
    """Has a small layout written as a large one is."""
    monkeypatch.setattr(sites, "MOST_WRITTEN", 0)
    monkeypatch.setattr(sites, "MOST_DEPARTURES", 1)
    monkeypatch.setattr(archive, "PACK", 7)
