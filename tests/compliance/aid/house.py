"""A company's own standard, made up for one test, so that the design aid meets just the verdicts that it is to meet.

result = house(near=on_a(lambda at: most(at, 500)))
"""

from unittest.mock import patch

from compliance.aid.move_asset import AssetMover
from compliance.aid.windows import runner_for
from compliance.checking import check
from compliance.engine.standard import Standard
from compliance.engine.verdicts import at_least, at_most, failed, no_data, require
from compliance.subjects.crossings.site import CrossingSite
from layouts.trace import Lack
from layouts.track.search import search
from layouts.units import metres
from rules.common.asset_guides import BRITISH_ASSETS
from tests.support import Plan

# Board A has 6 km of plain line each way.
HOME = 10000
LINE = Plan(
    Tracks="id,start,end,direction\nDN,0,30000,increasing",
    Speeds="track,from,to,speed\nDN,0,30000,50",
    Crossings="id,type,tracks,position\nLC,AHBC,DN,20000",
    Assets=f"id,kind,track,position,serves\nA,warning_board,DN,{HOME},LC",
)
EMPTY = LINE.replace(Assets="")


def with_marks(*offsets, kind="aws", plan=LINE):
    """M0, M1 and so on, each so many metres past A."""
    rows = "".join(f"\nM{number},{kind},DN,{HOME + at}" for number, at in enumerate(offsets))
    return plan.add(Assets=f"id,kind,track,position{rows}")


def only(subject=CrossingSite, **rules):
    """While this lasts, the one standard is H, with a clause for each keyword. G1 and the like are guidance."""
    standard = Standard("H", "House rules", "1", region="GB", asset_guides=BRITISH_ASSETS)
    for clause, rule in rules.items():

        def run(site: subject, rule=rule):
            return rule(site)

        standard.rule(clause, clause)(run)
    return patch("compliance.engine.catalogue.installed", lambda: (standard,))


def house(plan=LINE, *, remedies=False, **rules):
    with only(**rules):
        return check(plan.load(), remedies=remedies)


def on_a(rule, name="A"):
    """A rule of how far A stands past its home. `asked` lists each place but its home at which it was run."""

    def run(site):
        at = site.survey.asset(name).at - HOME
        if at:
            run.asked.append(at)
        verdict = rule(at)
        return verdict and verdict.involving(name)

    run.asked = []
    return run


def needs(kind, judge=lambda distance, asset: holds(True), reach=3000):
    """A rule that LC has such an asset before it, which `judge` is given."""

    def run(site):
        found = search(site.survey.network, ("DN", 20000, 1), lambda mark: mark.kind == kind, ahead=False, reach=reach)
        for asset, path in found.hits:
            if verdict := judge(path.length, asset):
                yield verdict.of(asset.id)
        for end in found.ends:
            yield missing(kind).over(end.path)

    return run


def given(kind, judge):
    """A rule that judges such an asset, and does not ask for one."""
    return lambda site: (each for each in needs(kind, judge)(site) if each.about)


def between(near, far):
    """A judge for `needs`, with a margin from whichever limit is closer."""
    return lambda distance, _: least(distance, near) if distance < (near + far) / 2 else most(distance, far)


def missing(kind):
    verdict = failed(f"It has no {kind}.")
    verdict.missing = kind
    return verdict


def least(at, limit):
    return at_least(metres(at), metres(limit), "it")


def most(at, limit):
    return at_most(metres(at), metres(limit), "it")


def holds(met):
    """A verdict with no margin."""
    return require(met, "It does.", "It does not.")


def lacking():
    return no_data(Lack("Braking: rows", "Add a row."))


def awaiting():
    """It lacks a fact that no move supplies."""
    return no_data(Lack("Trains: length", "Add a train."))


def mover_in(result, name="A"):
    return AssetMover(runner_for(result), result.layout.assets[name], result.findings)
