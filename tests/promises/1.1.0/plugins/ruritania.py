"""An invented country, with an invented standard."""

from collections.abc import Iterator

from lcx.plugin import (
    TIME,
    Approach,
    AssetGuide,
    Column,
    Columns,
    Country,
    Kind,
    Need,
    Placement,
    Q,
    Standard,
    StrikeIn,
    Verdict,
    asset_kind,
    at_least,
    crossing_type,
)

SWING = crossing_type("SWING", "swing gates")
HORN_POST = asset_kind("horn_post", "horn marker", letters="H")


class CrossingColumns(Columns):
    table = "Crossings"

    swing_time = Column(TIME, "How long the gates take to swing shut.")


RURITANIA = Country(
    code="RUR",
    types=[SWING],
    kinds=[Kind.MAIN, Kind.BUFFER_STOP, Kind.OTHER],
    needs=[
        Need(Kind.STRIKE_IN, frozenset({SWING}), reach=Q("3 km")),
        Need(HORN_POST, frozenset({SWING}), reach=Q("1 km")),
    ],
    columns=[CrossingColumns],
    example={
        "Project": """
            name,default_gradient
            Zenda Road,level""",
        "Tracks": """
            id,start,end,direction
            ML,0 km,10 km,increasing""",
        "Speeds": """
            track,from,to,speed
            ML,0 km,10 km,72 km/h""",
        "Crossings": """
            id,name,type,tracks,position,swing_time
            X1,Zenda Road,SWING,ML,6 km,12 s""",
        "Assets": """
            id,kind,track,position,serves
            SI1,strike_in,ML,5.3 km,X1
            H1,horn_post,ML,5.7 km,X1""",
    },
)

GUIDES = [AssetGuide(HORN_POST, order=10), AssetGuide(Kind.STRIKE_IN, order=20)]
STANDARD = Standard("RUR-1", "Swing gate crossings", "Issue 1", country=RURITANIA, asset_guides=GUIDES)

SHUT_BEFORE_TRAIN = Q("20 s")
NEAREST_HORN = Q("250 m")


class HornPost(Placement):
    kinds = (HORN_POST,)


@STANDARD.rule("1", "Each approach is equipped", scope={SWING})
def equipped(approach: Approach) -> Iterator[Verdict]:
    """Each approach has a strike-in and a horn post."""
    for kind, room in ((Kind.STRIKE_IN, Q("3 km")), (HORN_POST, Q("1 km"))):
        # `of` gives each kind a finding of its own, and so a remedy of its own.
        yield from (verdict.of(kind) for verdict in approach.find(kind).verdicts(room=room))


@STANDARD.rule("2", "The gates are shut before the train", scope={SWING})
def gates_shut(strike_in: StrikeIn) -> Verdict:
    """The gates are shut at least 20 s before the fastest train arrives."""
    needed = strike_in.crossing.swing_time + SHUT_BEFORE_TRAIN
    return at_least(strike_in.warning_time, needed, f"the warning from {strike_in.asset.title}")


@STANDARD.rule("3", "Drivers sound the horn in time", scope={SWING})
def horn(post: HornPost) -> Verdict:
    """A horn post stands at least 250 m before its crossing."""
    return at_least(post.distance, NEAREST_HORN, post.span)
