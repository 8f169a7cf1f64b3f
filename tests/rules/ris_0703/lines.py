"""Lines for the tests of signal spacing. The braking distances are invented."""

from tests.support import Plan, expect

BRAKING = """
table,speed,gradient,distance
all,20,level,200
all,40,level,600
all,60,level,1000
all,100,level,2000
all,60,-1%,1200
all,60,1%,900
passenger,100,level,1500
"""


def clause(number):
    return f"RIS-0703-CCS:{number}"


def signals(text, track="DM"):
    """Rows of Assets from words such as `S1@1000:3`. After the colon come aspects, a kind, or both."""
    rows = ["id,kind,track,position,direction,aspects"]
    for word in text.split():
        name, _, rest = word.partition("@")
        position, *details = rest.split(":")
        aspects = next((each for each in details if each.isdigit()), "")
        kind = next((each for each in details if not each.isdigit()), "main")
        rows.append(f"{name},{kind},{track},{position},increasing,{aspects}")
    return "\n".join(rows)


def line(text, speed="60", block=""):
    """One level track of 20 km, on which MSBD is 1000 m at 60 mph and 2000 m at 100 mph."""
    return Plan(
        Tracks=f"id,start,end,direction,block\nDM,0,20000,increasing,{block}",
        Speeds=f"track,from,to,speed\nDM,0,20000,{speed}",
        Braking=BRAKING,
        Assets=signals(text),
    )


def with_branch(plan, at, text, speed="40"):
    """A branch that leaves DM by points P1."""
    return plan.add(
        Tracks=f"id,start,end,direction\nBR,{at},20000,increasing",
        Connections=f"id,track,position,direction,to_track,speed\nP1,DM,{at},increasing,BR,{speed}",
        Speeds=f"track,from,to,speed\nBR,{at},20000,{speed}",
        Assets=signals(text, "BR"),
    )


def with_feeder(plan, at, text, speed="60"):
    """A line that joins DM by points P2."""
    return plan.add(
        Tracks=f"id,start,end,direction\nFD,0,{at},increasing",
        Connections=f"id,track,position,direction,to_track,speed\nP2,FD,{at},increasing,DM,{speed}",
        Speeds=f"track,from,to,speed\nFD,0,{at},{speed}",
        Assets=signals(text, "FD"),
    )


def reversed_line(plan):
    """The mirror image of a plain line."""
    edits = ["DM.direction = decreasing"]
    for row in plan.tables["Assets"]:
        edits += [f"{row['id']}.direction = decreasing", f"{row['id']}.position = {20000 - float(row['position'])}"]
    return plan.set(*edits)


def holds(plan, number, ids, status, measured=None, limit=None):
    """Checks one clause, and asserts as `expect` does."""
    rule = clause(number)
    return expect(plan.check(rule), rule, ids, status, measured, limit)
