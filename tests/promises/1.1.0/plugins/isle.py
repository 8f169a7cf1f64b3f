"""An invented country that uses the parts of lcx.plugin which the manual's two examples do not."""

from lcx.plugin import (
    ANGLE,
    COUNT,
    LENGTH,
    SPEED,
    TEXT,
    TIME,
    YES_NO,
    Approach,
    Choice,
    Column,
    Columns,
    Country,
    CrossingSite,
    Grounds,
    Job,
    Kind,
    Need,
    Q,
    Scheme,
    Standard,
    StrikeIn,
    ask,
    at_least,
    at_most,
    crossing_type,
    exception,
    may_be_unknown,
    passed,
)

CHAIN = crossing_type("CHAIN", "chain across the road")


class ChainColumns(Columns):
    table = "Crossings"

    chain_time = Column(TIME, "How long the chain takes to rise.", setting=True)
    chain_sag = Column(LENGTH, "How far it sags.", default=Q("0.1 m"))
    chain_angle = Column(ANGLE, "Its angle to the road.")
    chain_links = Column(COUNT, "How many links it has.")
    chain_maker = Column(TEXT, "Who made it.")
    chain_metal = Column(Choice("metal", ["iron", "brass"]), "What it is made of.")
    cart_speed = Column(SPEED, "How fast carts go.")
    watched = Column(YES_NO, "Whether someone watches the road.")


TABLES = {
    "Project": "name,default_gradient\nStrand,level",
    "Tracks": "id,start,end,direction\nL,0 km,9 km,increasing",
    "Speeds": "track,from,to,speed\nL,0 km,9 km,72 km/h",
    "Crossings": """
        id,type,tracks,position,chain_time,watched,chain_metal,chain_links
        X1,CHAIN,L,2 km,12 s,yes,iron,40
        X2,CHAIN,L,5 km,12 s,no,brass,
        X3,chain across the road,L,8 km,,no,,""",
    "Assets": """
        id,kind,track,position,serves
        S1,strike_in,L,1.4 km,X1
        S2,strike_in,L,4.4 km,X2
        S3,strike_in,L,7.4 km,""",
}
ISLE = Country(
    code="ISLE",
    types=[CHAIN],
    needs=[Need(Kind.STRIKE_IN, frozenset({CHAIN}), Q("2 km"))],
    columns=[ChainColumns],
    positions="km",
    speeds="km/h",
    example=TABLES,
    jobs=[Job("chain", "a chain crossing", TABLES)],
    wrong_direction_speed=Q("30 km/h"),
)
STANDARD = Standard("ISLE-1", "Chain crossings", "Issue 1", country=ISLE)


@may_be_unknown
def warning_needed(crossing):
    return crossing.chain_time + Q("20 s")


@exception("A watched road", "1.1")
def watched(strike_in: StrikeIn):
    """Someone watches the road. It excuses up to 5 s."""
    if not strike_in.crossing.watched:
        return None
    return Grounds("Someone watches the road.", "Can they stop the carts?", up_to=Q("5 s"))


@STANDARD.rule("1", "The chain is up in time", scope={CHAIN}, exceptions=[watched])
def chain_is_up(strike_in: StrikeIn):
    """It is up 20 s before the train."""
    verdict = at_least(strike_in.warning_time, warning_needed(strike_in.crossing), "the warning")
    return verdict.unless(watched, strike_in)


@STANDARD.rule("2", "The chain is taut", scope={CHAIN})
def taut(site: CrossingSite):
    """It sags by 0.2 m at most."""
    yield at_most(site.crossing.chain_sag, Q("0.2 m"), "the sag").of("sag")
    if site.crossing.states("chain_links"):
        yield passed(f"It has {site.crossing.chain_links} links of {site.crossing.chain_metal}.").of("links")


@STANDARD.review("3", "Chains are oiled")
def oiled(scheme: Scheme):
    """A standing question."""
    return ask("Are the chains oiled?")


@STANDARD.review("4", "Carters are told", rests_on="crossings")
def told(scheme: Scheme):
    """A question about this scheme's crossings."""
    return ask("Have the carters been told?")


@STANDARD.review("5", "The line beyond is clear", scope={CHAIN})
def beyond(approach: Approach):
    """A question that the drawing is too short to answer."""
    return ask(f"What lies beyond {approach.title}?").at_edge()


@STANDARD.schedule("chains", "Chains", {"crossing": "Crossing", "findings": "Findings"}, scope={CHAIN})
def chains(site: CrossingSite, findings):
    yield {"crossing": site.title, "findings": len(findings)}
