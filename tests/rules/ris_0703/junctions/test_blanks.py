"""Emptying a cell, or marking it as not yet known, does not open the gate of a junction that fails."""

import pytest

from layouts.problems import LayoutError
from tests.junctions import FOUR_ASPECT, JUNCTION, TWO_JUNCTIONS, WITH_PRI, gives, with_asset, with_route

LETTERED = TWO_JUNCTIONS.set("R11.indication = SARI 2", "R9.indication = SARI 2")
# Each fails the clause named.
FAILING = {
    "2.5.4.1": with_route(JUNCTION, "C,S3,S9,calling-on,MARI L,101"),
    "3.1.2.1": LETTERED.set("R9.indication = SARI 3", "R9.destination = Goods", "R11.destination = Goods"),
    "3.1.2.2": LETTERED.set("S1.location = Ash", "S3.location = Ash"),
    "3.1.3.1": JUNCTION.set(
        "R7.sequence = MAF", "S3.required_readable_distance = 300", "S3.minimum_readable_distance = 270"
    ),
    "3.1.4.1": TWO_JUNCTIONS.set("R7.sequence = MAY-FA3", "R11.sequence = MAY-FA3"),
    "3.4.4.1": with_asset(JUNCTION, "B3,splitting_banner,DM,2300,S3,200").set(
        "R7.sequence = MAF", "S3.indicator_readable_distance = 250"
    ),
    "3.5.1.3/b": WITH_PRI.set("PRI1.readable_distance = 100"),
    "3.6.2.1": FOUR_ASPECT.set("R7.sequence = MAY-FA4", "R9.sequence = MAY-YY"),
    "3.7.1.1": JUNCTION.set("R5.sequence = MAR", "R5.release_distance = 401"),
    "3.7.2.1": JUNCTION.set("S3.indicator_readable_distance = 250"),
    "3.9.2.1": JUNCTION.set("R7.sequence = MAY-FA3", "S1.aspects = 2"),
    "3.10.1.1/readable": FOUR_ASPECT.set("R7.sequence = MAY-YY", "S3.indicator_readable_distance = 250"),
    "3.11.2.1": JUNCTION.set("R7.sequence = MAF-SD", "S1.splitting_distant = no"),
}
PLACES = {"id", "kind", "track", "position", "signal", "exit"}
# A blank in the first may stay a review, and a blank class is a main route.
MAY_BE_BLANK = {"indicator_readable_distance", "class"}


@pytest.mark.parametrize("clause", FAILING)
def test_no_blank_opens_the_gate(clause):
    plan = FAILING[clause]
    involved = gives(plan, clause, "", "fail").involves
    rows = [row for table in ("Assets", "Routes") for row in plan.tables[table] if row["id"] in involved]
    cells = [(row["id"], column) for row in rows for column, value in row.items() if value and column not in PLACES]
    # The last two ask for a diverging route's indication and sequence.
    rules = [f"RIS-0703-CCS:{each}" for each in (clause, "3.4.2.1", "3.6.1.1")]
    opened = []
    for name, column in cells:
        for value in ("?",) if column in MAY_BE_BLANK else ("?", ""):
            try:
                result = plan.set(f"{name}.{column} = {value}").check(*rules)
            except LayoutError:
                continue
            if not any(finding.status in ("fail", "no-data") for finding in result.findings):
                opened.append(f"{name}.{column} = {value}")
    assert cells
    assert opened == []


@pytest.mark.parametrize(("destination", "status"), [("", "review"), ("Platform 1", "no-data")])
def test_routes_into_one_platform_from_both_ends_may_need_one_indication(destination, status):
    plan = JUNCTION.replace(
        Tracks="id,start,end,direction\nDM,0,9000,both",
        Connections="",
        Speeds="",
        Assets="""id,kind,track,position,direction
            A,main,DM,1000,increasing
            B,main,DM,1600,increasing
            C,main,DM,2000,decreasing
            D,main,DM,1400,decreasing""",
        Routes=f"id,signal,exit,indication,destination\nRA,A,B,SARI 1,{destination}\nRC,C,D,SARI 2",
    )
    gives(plan, "3.1.2.1", "RA RC", status)


def test_a_route_that_takes_its_signal_s_release_says_so():
    plan = JUNCTION.set("R7.release_distance = ", "S3.release_distance = 200")
    assert "A route's blank release_distance is its signal's." in gives(plan, "3.7.1.1", "R7", "pass", 200).defaults


def test_an_indicator_that_stands_before_the_aspect_is_seen_needs_no_readable_distance():
    gives(WITH_PRI.set("R7.sequence = MAF", "PRI1.readable_distance = "), "3.4.4.1", "R7", "pass", 1260, 400)
