"""Parts 2 to 4: the road, the track and the signs."""

from collections.abc import Iterator

from compliance.engine.verdicts import Verdict, ask, at_least, failed, no_data, passed
from compliance.subjects.crossings.roadway import in_the_road
from compliance.subjects.crossings.site import Approach, CrossingSite
from compliance.subjects.not_recorded import not_recorded
from layouts.grouping import grouped
from layouts.model import Asset, Crossing, Kind, Layout
from layouts.trace import work
from layouts.units import metres, show
from layouts.words import capitalised, listed
from rules.as_7658 import review, rule
from rules.as_7658.equipment import ROAD, equipment_contradictions
from rules.as_7658.reviews import ASKED_IF_BLANK, review_once
from rules.as_7658.sighting import PASSIVE
from rules.au.types import AU_TYPES
from rules.common.contradictions import NEVER_A_FAIL
from rules.common.reviews import ask_if_all_blank


@rule("2.3/type", "A crossing's equipment agrees with its type", scope=AU_TYPES, reading=NEVER_A_FAIL)
def equipment_suits_type(site: CrossingSite) -> Verdict | None:
    """The type of control decides which clauses apply, so booms, gates or lights that it lacks would go unchecked."""
    lacks = equipment_contradictions(site.crossing)
    return no_data(*lacks) if lacks else None


@rule("3.1.4", "The longest vehicle fits before the next junction", scope=ROAD, guidance=True, reading=ASKED_IF_BLANK)
def short_stacking(site: CrossingSite) -> Verdict:
    """A risk assessment should treat a junction so near that a vehicle waiting at it would foul the track."""
    crossing, what = site.crossing, f"the room between {site.title} and the nearest intersection"
    question = f"Does the longest road vehicle fit in {what}?"
    return ask_if_all_blank(crossing, question, "stacking_distance", "design_vehicle") or at_least(
        crossing.stacking_distance, crossing.design_vehicle, what
    )


def whistle_boards(site: CrossingSite) -> list[float]:
    """How far out each stands, in metres."""
    found = (board for approach in site.approaches for board in approach.find(Kind.WHISTLE_BOARD).found)
    return [board.path.length - site.half_width for board in found]


@rule(
    "4.4",
    "Whistle boards are on every approach, if on any",
    scope=AU_TYPES,
    reading="A line that is drawn as far out as the crossing's furthest board is drawn far enough to need one.",
)
def whistle_board_each_way(approach: Approach) -> Iterator[Verdict]:
    """A crossing need not have whistle boards, but one that does has them on each approach."""
    if distances := whistle_boards(approach.site):
        yield from approach.find(Kind.WHISTLE_BOARD).verdicts(room=metres(max(distances)))


@review("4.4/distance", "Whistle boards stand where the railway says", scope=AU_TYPES)
def whistle_board_distance(site: CrossingSite) -> Verdict | None:
    """The infrastructure manager sets how far out a whistle board stands."""
    if not (distances := whistle_boards(site)):
        return None
    work(f"The boards stand {listed(dict.fromkeys(show(metres(each)) for each in sorted(distances)))} out")
    return ask(f"Are the whistle boards for {site.title} at the distance that the railway's standard sets?")


@rule("4.6", "No turnout or insulated joint lies in the road", scope=AU_TYPES, guidance=True)
def clear_road(site: CrossingSite) -> Iterator[Verdict]:
    """The track through the crossing's surface should have no turnouts and no insulated rail joints."""
    found = in_the_road(site)
    for each in found:
        name = each.title if isinstance(each, Asset) else f"turnout {each.id}"
        yield failed(f"{capitalised(name)} lies in the road at {site.title}.").of(each.id).at(each.cell("position"))
    if lack := not_recorded(site.survey.layout, Kind.INSULATED_JOINT):
        yield no_data(lack)
    elif not found:
        yield passed(f"The layout has no turnout or insulated joint in the road at {site.title}.")


def number_of(crossing: Crossing) -> str:
    return "".join(str(crossing.values.get("plate_number", crossing.id)).casefold().split())


def by_number(layout: Layout) -> dict[str, list[str]]:
    return grouped((number_of(layout.crossings[crossing_id]), crossing_id) for crossing_id in sorted(layout.crossings))


@rule(
    "4.7",
    "Each crossing has a number of its own",
    scope=AU_TYPES,
    reading="The number is plate_number, or else the id, ignoring case and spaces. Only this layout is searched.",
)
def unique_number(site: CrossingSite) -> Verdict:
    """Every crossing on a network can be told from the rest, so that anyone who reports an incident can name it."""
    crossing = site.crossing
    column = "plate_number" if crossing.states("plate_number") else "id"
    number = getattr(crossing, column)
    twins = [other for other in site.survey.per_layout(by_number)[number_of(crossing)][:6] if other != site.id]
    if twins:
        message = f"{site.title} shares the number {number} with {listed(twins)}."
        return failed(message).involving(*twins).at(crossing.cell(column))
    return passed(f"No other crossing in the layout is numbered {number}.")


review_once(
    "2.3.2/devices",
    "Passive crossings follow AS 1742.7",
    PASSIVE,
    "A passive crossing, with its signs, mazes, grids and gates, is designed and built to AS 1742.7.",
    "Do the signs and devices at the passive crossings meet AS 1742.7?",
)
review_once(
    "4.4/signs",
    "Signs for train drivers follow the operating rules",
    AU_TYPES,
    "Other lineside signs for a crossing agree with the operating rules and the railway's standards, and are brief "
    "and legible. They should be clear at full speed.",
    "Are the lineside signs for the crossings legible, and as the operating rules require?",
)
review_once(
    "4.5.1",
    "The road's width and shape suit the road manager",
    ROAD,
    "The clear width, any taper, and room for turns at nearby intersections meet the road manager's requirements.",
    "Does the road at each crossing meet the road manager's requirements for width, taper and turning?",
    rests_on="crossings",
)
review_once(
    "4.5.2",
    "Surface water is kept to its own corridor",
    AU_TYPES,
    "Drainage is designed with reference to AS 7637. Run-off should stay in the corridor where it fell.",
    "Is the drainage at each crossing designed with reference to AS 7637?",
    rests_on="crossings",
)
review_once(
    "4.5.3",
    "The surface suits its traffic",
    AU_TYPES,
    "The surface is chosen for the road and rail traffic, approved by both managers, and flush with the rails and "
    "approaches. On a public road it is formed gravel at least, and its grip is assessed.",
    "Is each crossing's surface approved, flush and fit for its traffic?",
    rests_on="crossings",
)
review_once(
    "4.5.4",
    "Street lighting is assessed",
    AU_TYPES,
    "The need for street lighting is judged against AS 1158. Any that is fitted meets it, and its effect on train "
    "drivers, road users and pedestrians is recorded.",
    "Has the street lighting at each crossing been assessed against AS 1158?",
    rests_on="crossings",
)
review_once(
    "4.6/design",
    "The track meets the track standards",
    AU_TYPES,
    "The track is designed and built to AS 7638, AS 7639 and AS 7640. Tracks side by side should lie in one plane.",
    "Is the track through each crossing designed to AS 7638, AS 7639 and AS 7640?",
)
review_once(
    "4.6.2",
    "Drainage pipes meet AS 2439.1",
    AU_TYPES,
    "Perforated drainage pipes meet AS 2439.1. Track drains should carry on through or round the crossing.",
    "Do any perforated drainage pipes meet AS 2439.1?",
)
review_once(
    "4.6.3",
    "Flangeways suit wheels and pedestrians",
    AU_TYPES,
    "Flangeway gaps allow for the wheels, the gauge, the curve and the risk of trapping a wheel. On a footway they "
    "meet AS 1742.7.",
    "Do the flangeway gaps suit the trains, and AS 1742.7 where pedestrians cross?",
)
