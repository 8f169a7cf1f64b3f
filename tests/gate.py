"""A small scheme for the tests of the gate and its formats."""

import datetime
import json

from tests.support import Plan, run

BOARD = "RIS-0792-CCS:2.6.5.1"
SPEED = "RIS-0792-CCS:2.6.7.1"
REVIEW = "RIS-0792-CCS:2.12.1.1"
TODAY = datetime.date(2030, 1, 1)

# The near edge of the road is at 5000 - 8 / 2 = 4996 m, so SB1 is 600 m from it. LC2 and SB2 are 3000 m further on.
SOUND = Plan(
    Tracks="id,start,end,direction\nDM,0,10000,increasing",
    Speeds="track,from,to,speed\nDM,0,10000,60",
    Crossings="""id,name,type,tracks,position,road_width
        LC1,Mill Lane,ABCL,DM,5000,8
        LC2,Fen Drove,ABCL,DM,8000,8""",
    Assets="""id,kind,track,position,speed,serves
        SB1,speed_board,DM,4396,30/55,LC1
        SB2,speed_board,DM,7396,30/55,LC2""",
)
# 4996 - 4386 = 610 m.
FAULTY = SOUND.set("SB1.position = 4386")


def waived(plan, *, rule=BOARD, subject="SB1", expires="", accepted=""):
    row = f"{rule},{subject},Underbridge,DEV-12,{expires},{accepted}"
    return plan.add(Waivers=f"rule,subject,reason,reference,expires,accepted\n{row}")


def answered(plan, outcome="complies", *, rule=REVIEW, subject="LC1"):
    return plan.add(Evidence=f"rule,subject,outcome,reference\n{rule},{subject},{outcome},Form 7")


# SB1 is too far out and waived, SB1's 60 mph fails, SB2 has no speed, and LC1's review alone is answered.
MIXED = answered(waived(FAULTY.set("SB1.speed = 60", "SB2.speed = ")))


def check(*arguments, rules=(BOARD, SPEED)):
    return run("check", *(word for rule in rules for word in ("--select", rule)), "--date", TODAY, *arguments)


def check_json(*arguments, **options):
    return json.loads(check("--format", "json", "--no-report", *arguments, **options).stdout)
