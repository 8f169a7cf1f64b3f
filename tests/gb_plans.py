"""Starting points for the tests of British crossings. The braking distances are invented."""

from tests.support import Plan, expect

RIS = "RIS-0792-CCS:"
STRIKE_IN = "GB-PRACTICE:strike-in"
# 27 s at 100 mph, which is 44.704 m/s.
NEEDED = 1207.008

BRAKING = """table,speed,gradient,distance
    all,25,level,300
    all,50,level,800
    all,70,level,1200
    all,70,-1%,1500
    passenger,50,level,480
    passenger,70,level,900"""


def line(speed, kind, assets="", **facts):
    """One line, 0 to 12 km, with crossing LC at 6 km. Each asset is `id,kind,position`, and faces its trains."""
    plan = Plan(
        Tracks="id,start,end,direction\nDN,0,12000,increasing",
        Speeds=f"track,from,to,speed\nDN,0,12000,{speed}",
        Crossings=[{"id": "LC", "name": "Carr Lane", "type": kind, "tracks": "DN", "position": "6000"} | facts],
        Braking=BRAKING,
    )
    return put(plan, assets)


def put(plan, assets, track="DN", direction="increasing"):
    """With more assets, written as `S1,main,5000 S3,main,7000`."""
    rows = "".join(f"\n{asset},{track},{direction}" for asset in assets.split())
    return plan.add(Assets=f"id,kind,position,track,direction{rows}")


def at_crossing(plan, kind, *sides):
    """With one asset of that kind on each side named: E0, E1 and so on."""
    rows = "".join(f"\nE{number},{kind},LC,{side}" for number, side in enumerate(sides))
    return plan.add(Assets=f"id,kind,serves,side{rows}")


def unrecorded(plan, kinds):
    return plan.add(Project=f"key,value\nnot_recorded,{kinds}")


def trains(plan, **columns):
    return plan.replace(Trains=[{"id": "T"} | columns])


# The near edge is at 5995.
ABCL = line(
    70,
    "ABCL",
    "AWS,aws,4020 WB,warning_board,4200 SI,strike_in,5200 SB,speed_board,5495 DCI,dci,5990",
    road_width="10",
).set("SB.speed = 25/50")
AHBC = line(100, "AHBC", "SI,strike_in,4700")
STAFF = line(50, "STAFF", "SI,strike_in,5500", lights="white", vehicles="no", crossing_length="12")


def checked(plan, *select):
    """Without remedies, which take most of the time."""
    return plan.check(*select, remedies=False)


def holds(plan, clause, status, measured=None, limit=None, ids="LC"):
    """`expect` of one rule, run alone. A bare clause is one of RIS-0792-CCS."""
    rule = clause if ":" in clause else RIS + clause
    return expect(checked(plan, rule), rule, ids, status, measured, limit)
