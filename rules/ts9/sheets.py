"""Each crossing's operating sheet, and the signaller's list of crossings."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from compliance.crossings.equipment import has_telephone
from compliance.crossings.provision import Provision, Sighted
from compliance.crossings.rule_book import AHBC, FULL_BARRIERS, PUBLIC_USER_WORKED
from compliance.crossings.site import Approach, CrossingSite
from compliance.findings import Finding
from compliance.subjects import Scheme
from layouts.model import Crossing
from layouts.model.crossing import Lights
from layouts.model.kinds import Kind
from layouts.trace import Unknown
from layouts.units import Q, figure, si
from layouts.values.crossing_types import AUTOMATIC, CONTROLLED, GB_TYPES, LOCALLY_MONITORED, TRAIN_CREW, family
from layouts.values.directions import Direction
from layouts.values.positions import show_position
from layouts.words import listed
from rules.ts9 import STANDARD

# TS9 3.12 e) and 6.7.3.
ATTENDED_WITHIN = Q("200 m")
REMOTE = family("MCB-RC MCB-CCTV")
GATES = family("MCG")
OPEN = family("OC")
STAFF = family("STAFF")
# TW8 1.2, where its codes differ from a layout's.
_CODES = {"MCB-CCTV": "CCTV", "MCB-RC": "RC", "MCG": "MG", "TMOB": "TMO", "TMOG": "TMO", "BW": "UWC"}


class Entry(NamedTuple):
    item: str
    text: str
    sections: str


def has(crossing: Crossing, lights: Lights) -> bool:
    return crossing.values.get("lights") is lights


def is_red_green(crossing: Crossing) -> bool:
    return crossing.is_one_of(PUBLIC_USER_WORKED | STAFF) and has(crossing, Lights.RED_GREEN)


def has_keeper(crossing: Crossing) -> bool:
    return crossing.is_one_of(CONTROLLED) and bool(crossing.values.get("keeper"))


def appendix_entry(crossing: Crossing) -> str:
    """As in `Mill Lane LC (AHBC-X)`."""
    designation = crossing.designation
    code = str(designation._replace(wrong_direction=False))
    code = "R/G" if len(designation.types) == 1 and is_red_green(crossing) else _CODES.get(code, code)
    name = crossing.title if crossing.title.upper().endswith(" LC") else f"{crossing.title} LC"
    return f"{name} ({code}{'-X' if designation.wrong_direction else ''})"


def sections_that_apply(crossing: Crossing) -> Entry:
    """Besides the general ones: sections 1 and 2 of TW8, and 9 of TS9."""
    of = crossing.is_one_of
    barrow = of(STAFF) or (of(PUBLIC_USER_WORKED) and has(crossing, Lights.WHITE))
    gated = of(family("UWC BW")) and not is_red_green(crossing)
    choices = (
        (of(AHBC), "automatic half barriers", "TW8 3; TS9 1"),
        (of(LOCALLY_MONITORED), "locally monitored crossings", "TW8 4; TS9 2"),
        (of(FULL_BARRIERS), "full barriers", "TW8 5" if has_keeper(crossing) else "TW8 5; TS9 3"),
        (of(GATES) and not has_keeper(crossing), "gates worked by a signaller", "TS9 5"),
        (has_keeper(crossing), "crossings with a keeper", "TW8 8; TS9 6"),
        (of(OPEN), "open crossings", "TW8 6"),
        (is_red_green(crossing), "red and green lights", "TW8 7; TS9 4"),
        (of(TRAIN_CREW), "train crew crossings", "TW8 9"),
        (gated, "occupation and accommodation crossings", "TW8 10; TS9 7"),
        (barrow, "barrow and foot crossings", "TW8 11; TS9 8"),
    )
    chosen = [choice for choice in choices if choice[0]]
    text = f"The general instructions{''.join(f', and those for {words}' for _, words, _ in chosen)}."
    if of(PUBLIC_USER_WORKED | STAFF) and "lights" not in crossing.values:
        text += " Its lights are not recorded, and any would change this sheet."
    return Entry("Sections that apply", text, "; ".join(["TW8 1", "TW8 2", *(each[2] for each in chosen), "TS9 9"]))


def line_of(approach: Approach) -> str:
    return f"{approach.track.id} ({approach.direction}{', wrong direction' if approach.wrong_direction else ''})"


def placed(site: CrossingSite, sighted: Sighted) -> str:
    asset, path, _ = sighted
    position = show_position(asset.at, site.survey.layout.notation)
    return f"{asset.title} on {asset.track} at {position}, {figure(path.length - site.half_width)} m out"


def along(provision: Provision) -> str:
    """As in `DM (increasing): signal S1 on DM at 4900 m, 96 m out.`"""
    found = [placed(provision.approach.site, sighted) for sighted in provision.found]
    found += (f"none drawn on {gap.path.start[0]}" for gap in provision.gaps)
    return f"{line_of(provision.approach)}: {'; '.join(dict.fromkeys(found))}."


def wrong_direction_move(site: CrossingSite) -> tuple[str, str] | None:
    crossing, of = site.crossing, site.crossing.is_one_of
    controls = crossing.designation.wrong_direction
    backwards = [approach for approach in site.approaches if approach.wrong_direction]
    boards = listed(board.id for each in backwards for board in each.find(Kind.WRONG_DIRECTION_BOARD).assets)
    board = f"the wrong-direction board ({boards or 'none is drawn'})"
    stop_short = "the driver stops short, sounds the horn, and crosses only if it is safe."
    if of(AHBC):
        if controls:
            return f"Allowed from behind {board}. One that starts beyond it needs local control.", "TS9 1.7.2; TW8 2.2"
        return "Only with an attendant in local control.", "TS9 1.7.1; TS9 1.11; TW8 2.3"
    if of(LOCALLY_MONITORED):
        if controls:
            return "The controls work for it, at the speed on its board.", "TW8 2.2"
        return "The driver stops short, and crosses when it is safe with the horn sounding.", "TW8 4.2"
    if of(REMOTE):
        text = (
            "With an attendant, it crosses on a green handsignal. With none, it stops opposite the other line's "
            "protecting signal until the barriers are down and the crossing is clear. Single line working needs an "
            "attendant, unless the box's instructions say otherwise."
        )
        return text, "TS9 6.6; TS9 6.7.2" if has_keeper(crossing) else "TS9 3.11; TS9 3.12"
    if has_keeper(crossing):
        return "At caution, on the keeper's green handsignal or past gates that rest across the road.", "TS9 6.5"
    if of(FULL_BARRIERS):
        return "The barriers are down and the crossing clear, and then it crosses on a green handsignal.", "TS9 3.10"
    if is_red_green(crossing):
        text = f"Allowed from behind {board}. From beyond it, {stop_short}" if controls else f"At caution: {stop_short}"
        return text, "TS9 4.7; TW8 7.2"
    if has(crossing, Lights.WHITE):
        text = "The controls work for it." if controls else "The driver is reminded of the crossing, and is cautioned."
        return text, "TS9 8.2; TW8 11.2"
    return None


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
    ids = listed(asset.id for asset in site.equipment(Kind.TELEPHONE))
    return f"{ids or 'Provided'}. The signaller answers calls, and logs those for animals or slow vehicles."


def entries(site: CrossingSite) -> Iterator[Entry]:
    crossing, of = site.crossing, site.crossing.is_one_of
    yield Entry("Sectional Appendix entry", appendix_entry(crossing), "TW8 1.1; TW8 1.2")
    if len(crossing.designation.types) > 1:
        yield Entry("Sections that apply", "They depend on its type, which the layout leaves open.", "TW8 1.2")
        return
    applying = sections_that_apply(crossing)
    own = "; ".join(each for each in applying.sections.split("; ")[2:-1] if each.startswith("TS9"))
    if own:
        if "supervised_by" in crossing.values:
            yield Entry("Supervised by", crossing.supervised_by, own)
        signalled = (along(approach.protection) for approach in site.approaches if not approach.wrong_direction)
        yield Entry("Protecting signals", " ".join(signalled), own)
        if not of(CONTROLLED):
            yield Entry("Telephone", telephone(site), own)
    if of(AUTOMATIC) or has(crossing, Lights.RED_GREEN) or has(crossing, Lights.WHITE):
        starts = (each.find(Kind.STRIKE_IN) for each in site.approaches)
        text = " ".join(
            along(each.approach.find(Kind.STRIKE_IN, Kind.PLUNGER) if each.gaps else each) for each in starts
        )
        if of(AHBC):
            text += " A train that must stop within them, or a trolley, needs local control."
        yield Entry("Limits of its controls", text, "TS9 1.10; TS9 1.11" if of(AHBC) else own)
    if move := wrong_direction_move(site):
        if all(approach.track.values.get("direction") is Direction.BOTH for approach in site.approaches):
            move = "There is none: its lines are signalled both ways.", "TW8 2.2"
        yield Entry("A wrong-direction move", *move)
    if of(REMOTE):
        section = "TS9 6.7.3" if has_keeper(crossing) else "TS9 3.12 e"
        yield Entry("A possession needs an attendant", " ".join(attended_limits(site)), section)
    elif of(AHBC):
        text = (
            "Throughout, unless its controls are not worked, or trains only pass normally, or it is agreed otherwise."
        )
        yield Entry("A possession needs an attendant", text, "TS9 1.12")
    if of(LOCALLY_MONITORED | OPEN):
        yield Entry("Propelling", "Only with the area operations manager's authority.", "TW8 2.4")
    yield applying


@STANDARD.schedule(
    "operating_sheets",
    "Operating sheet",
    {"item": "Item", "text": "At this crossing", "sections": "Sections"},
    scope=GB_TYPES,
    by_site=True,
)
def operating_sheet(site: CrossingSite, _: list[Finding]) -> Iterator[dict[str, Any]]:
    return (entry._asdict() for entry in entries(site))


@STANDARD.schedule(
    "signallers_list",
    "Signaller's list of crossings",
    {
        "crossing": "Crossing",
        "name": "Name and type",
        "line": "Line",
        "position": "Mileage",
        "grid_reference": "Grid reference",
        "supervised_by": "Supervised by",
    },
)
def signallers_list(scheme: Scheme, _: list[Finding]) -> Iterator[dict[str, Any]]:
    """RIS-0792-CCS G 2.8.2.5: in order along each line."""
    layout = scheme.layout

    def route(track_id: str) -> str:
        return str(layout.tracks[track_id].values.get("elr") or side_by_side.get(track_id, track_id))

    # Tracks that share a row of Crossings share a mileage, and are listed as one line.
    side_by_side: dict[str, str] = {}
    rows = [row for crossing in layout.crossings.values() for row in crossing.rows]
    for tracks in sorted({tuple(sorted(row.tracks)) for row in rows if len(row.tracks) > 1}):
        first = min(side_by_side.get(track, track) for track in tracks)
        side_by_side |= dict.fromkeys(tracks, first)
    for row in sorted(rows, key=lambda row: (route(min(row.tracks)), row.position.magnitude, row.id)):
        crossing = layout.crossings[row.id]
        if not crossing.designation.types.isdisjoint(GB_TYPES):
            reference = crossing.values.get("grid_reference")
            yield {
                "crossing": crossing.id,
                "name": appendix_entry(crossing),
                "line": [layout.tracks[track].values.get("name", track) for track in row.tracks],
                "position": show_position(row.position.magnitude, layout.notation),
                "grid_reference": reference.text if reference else None,
                "supervised_by": crossing.values.get("supervised_by"),
            }
