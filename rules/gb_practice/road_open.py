"""How long the road is open between one train and the next."""

from collections.abc import Iterator
from dataclasses import replace

from compliance.engine.bounds import total
from compliance.engine.verdicts import Verdict, at_least, no_data
from compliance.subjects.crossings.closing import lead_time
from compliance.subjects.crossings.coverage import same_way_in
from compliance.subjects.crossings.site import CrossingSite
from compliance.subjects.crossings.timing import SecondTrainStrikeIn, StrikeIn
from layouts.model.held_limits import LimitRow
from layouts.trace import Lack, work
from layouts.units import Quantity, show
from layouts.unknown_figures import may_be_unknown
from layouts.values.crossing_types import family
from rules.common.required_warning import with_extra_time
from rules.gb.columns import LEAST_ROAD_OPEN
from rules.gb.types import AUTOMATIC, USER_WORKED
from rules.gb_practice import rule
from rules.gb_practice.sequence import CONTROLLED_BARRIERS

WITHOUT_BARRIERS = USER_WORKED | family("AOCL")


@rule(
    "road-open",
    "The road stays open long enough before a second train",
    scope=AUTOMATIC | CONTROLLED_BARRIERS | USER_WORKED,
    guidance=True,
    reading="It is checked only where Limits gives least_road_open.",
)
def road_open(site: CrossingSite) -> Iterator[Verdict]:
    """A second train that is just short of its second_train strike-in lets the road open. Its time from there to the
    ordinary strike-in is enough for the barriers to rise, and then for the least road open time."""
    least = site.survey.layout.limits.get(LEAST_ROAD_OPEN)
    if least is None:
        return
    outer_strike_ins = [*SecondTrainStrikeIn.at(site)]
    for outer in outer_strike_ins:
        for inner in StrikeIn.on(outer.approach):
            if same_way_in(outer.path, inner.path):
                what = f"a second train's time from {outer.id} to {inner.id}, before {site.title},"
                verdict = at_least(lead_time(outer, inner.path), time_needed(site, least), what)
                verdict = replace(verdict, message=f"{verdict.message} {least.citation}").over(outer.path)
                yield outer.approach.named(inner.named(outer.named(verdict)))
    if len(site.lines) == 1 or not site.within(AUTOMATIC):
        return
    todo = f"Add the strike-ins that hold {site.id} closed for a second train, with second_train in strike_in_for."
    lack = Lack("Assets: strike-ins", todo, least.cell("value"))
    if not outer_strike_ins:
        yield no_data(lack)
        return
    for approach in site.approaches:
        outers = SecondTrainStrikeIn.on(approach)
        for inner in StrikeIn.on(approach) if not approach.wrong_direction else ():
            if not any(same_way_in(outer.path, inner.path) for outer in outers):
                yield approach.named(inner.named(no_data(lack)))


@may_be_unknown
def time_needed(site: CrossingSite, least: LimitRow) -> Quantity:
    crossing = site.crossing
    if site.is_one_of(WITHOUT_BARRIERS) and not crossing.states("boom_raise"):
        return with_extra_time(site, least.limit)
    needed = total(crossing.boom_raise, least.limit)
    work(f"Time needed = {show(crossing.boom_raise)} for the barriers to rise + least_road_open = {show(needed)}")
    return with_extra_time(site, needed)
