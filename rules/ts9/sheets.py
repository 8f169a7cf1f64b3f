"""Each crossing's operating sheet."""

from collections.abc import Iterator
from typing import Any

from compliance.engine.findings import Finding
from compliance.engine.verdicts import to_do
from compliance.subjects.crossings.coverage import Coverage, Located
from compliance.subjects.crossings.equipment import for_users, has_telephone
from compliance.subjects.crossings.on_track import ApproachOnTrack, CrossingOnTrack
from compliance.subjects.crossings.site import Approach, CrossingSite
from layouts.model import Kind
from layouts.trace import Unknown
from layouts.units import Q, figure, si
from layouts.values.directions import Direction
from layouts.values.positions import show_position
from layouts.words import listed
from rules.common.rule_book import AHBC
from rules.gb.types import CONTROLLED, GB_TYPES, LOCALLY_MONITORED
from rules.ts9 import STANDARD
from rules.ts9.regime import BOARD, OPEN, REMOTE, SheetItem, appendix_entry, regime_of

# TS9 3.12 e) and 6.7.3.
ATTENDED_WITHIN = Q("200 m")
_NO_PROPELLING = LOCALLY_MONITORED | OPEN


def line_of(approach: ApproachOnTrack) -> str:
    return f"{approach.track.id} ({approach.direction}{', wrong direction' if approach.wrong_direction else ''})"


def placed(site: CrossingOnTrack, located: Located) -> str:
    asset, path, _ = located
    position = show_position(asset.at, site.survey.layout.notation)
    return f"{asset.title} on {asset.track} at {position}, {figure(path.length - site.half_width)} m out"


def along(coverage: Coverage) -> str:
    """As in `DM (increasing): signal S1 on DM at 4900 m, 96 m out.`"""
    found = [placed(coverage.approach.site, located) for located in coverage.found]
    found += (f"none drawn on {gap.path.start[0]}" for gap in coverage.gaps)
    return f"{line_of(coverage.approach)}: {'; '.join(dict.fromkeys(found))}."


def wrong_direction_move(site: CrossingSite, text: str, sections: str) -> SheetItem:
    if all(approach.track.values.get("direction") is Direction.BOTH for approach in site.approaches):
        text, sections = "There is none: its lines are signalled both ways.", "TW8 2.2"
    elif BOARD in text:
        backwards = (approach for approach in site.approaches if approach.wrong_direction)
        boards = listed(board.id for each in backwards for board in each.find(Kind.WRONG_DIRECTION_BOARD).assets)
        text = text.replace(BOARD, f"the wrong-direction board ({boards or 'none is drawn'})")
    return SheetItem("A wrong-direction move", text, sections)


def attended_limits(site: CrossingSite) -> Iterator[str]:
    """On each line and each side: 200 m, or the protecting signal if that is further."""
    least = si(ATTENDED_WITHIN)
    for approach in site.approaches:
        main = [each for each in approach.protection.found if each.asset.kind is not Kind.SHUNT]
        further = [placed(site, each) for each in main if each.path.length - site.half_width > least]
        limits = [f"within {words}" for words in dict.fromkeys(further)]
        if approach.protection.gaps and not approach.wrong_direction:
            limits.append("within 200 m, or a protecting signal that is not drawn")
        elif len(further) < len(main) or not main:
            limits.append("within 200 m")
        yield f"{line_of(approach)}: {'; '.join(limits)}."
    yield "Elsewhere: within 200 m on either side."


def telephone(site: CrossingSite) -> str:
    try:
        if not has_telephone(site):
            return "None."
    except Unknown:
        return "Not recorded."
    ids = listed(asset.id for asset in for_users(site, Kind.TELEPHONE))
    return f"{ids or 'Provided'}. The signaller answers and logs each call."


def limits_of_controls(site: CrossingSite) -> str:
    def controls(approach: Approach) -> Coverage:
        strike_ins = approach.find(Kind.STRIKE_IN)
        return approach.find(Kind.STRIKE_IN, Kind.PLUNGER) if strike_ins.gaps else strike_ins

    return " ".join(along(controls(approach)) for approach in site.approaches)


def entries(site: CrossingSite) -> Iterator[SheetItem]:
    crossing = site.crossing
    yield SheetItem("Sectional Appendix entry", appendix_entry(site), "TW8 1.1; TW8 1.2")
    if len(crossing.designation.types) > 1:
        yield SheetItem("Sections that apply", "They depend on its type, which the layout leaves open.", "TW8 1.2")
        return
    regime = regime_of(site)
    of, own = regime.is_one_of, regime.signallers_sections
    if own:
        if "supervised_by" in crossing.values:
            yield SheetItem("Supervised by", crossing.supervised_by, own)
        signalled = (along(approach.protection) for approach in site.approaches if not approach.wrong_direction)
        yield SheetItem("Protecting signals", " ".join(signalled), own)
        if not of(CONTROLLED):
            yield SheetItem("Telephone", telephone(site), own)
    if of(AHBC):
        text = f"{limits_of_controls(site)} A train that must stop within them, or a trolley, needs local control."
        yield SheetItem("Limits of its controls", text, "TS9 1.10; TS9 1.11")
    elif regime.worked_by_trains:
        yield SheetItem("Limits of its controls", limits_of_controls(site), own)
    if regime.wrong_direction_move:
        yield wrong_direction_move(site, *regime.wrong_direction_move)
    if of(REMOTE):
        section = "TS9 6.7.3" if regime.keeper else "TS9 3.12 e"
        yield SheetItem("A possession needs an attendant", " ".join(attended_limits(site)), section)
    elif of(AHBC):
        text = (
            "Throughout, unless the work leaves its controls alone, engineering trains only pass in a direction that "
            "has controls, or the area operations manager agrees to less."
        )
        yield SheetItem("A possession needs an attendant", text, "TS9 1.12")
    if of(_NO_PROPELLING):
        yield SheetItem("Propelling", "Only with the area operations manager's authority.", "TW8 2.4")
    yield regime.sections_that_apply


@STANDARD.schedule(
    "operating_sheets",
    "Operating sheet",
    {"item": "Item", "text": "At this crossing", "sections": "Sections"},
    scope=GB_TYPES,
    by_site=True,
)
def operating_sheet(site: CrossingSite, _: list[Finding]) -> Iterator[dict[str, Any]]:
    try:
        for item, text, sections in entries(site):
            yield {"item": item, "text": text, "sections": sections}
    except Unknown as unknown:
        yield {"item": "The rest of this sheet", "text": to_do(unknown.lacks), "sections": ""}
