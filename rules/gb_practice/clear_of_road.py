"""What may not stand in the road."""

from collections.abc import Iterator

from compliance.engine.verdicts import Verdict, failed, passed
from compliance.subjects.crossings.lineside import beside
from compliance.subjects.crossings.roadway import assets_in_the_road
from compliance.subjects.crossings.site import CrossingSite
from compliance.subjects.reach import BESIDE
from layouts.model.kinds import REPEATERS, SIGNALS, Kind
from layouts.trace import work
from layouts.units import show
from layouts.words import capitalised
from rules.au.types import PREDICTOR_SIGN
from rules.gb.types import GB_TYPES
from rules.gb_practice import rule

BOARDS = {
    Kind.WARNING_BOARD,
    Kind.SPEED_BOARD,
    Kind.MINI_SPEED_BOARD,
    Kind.WRONG_DIRECTION_BOARD,
    Kind.WHISTLE_BOARD,
    Kind.SPEED_WHISTLE_BOARD,
    PREDICTOR_SIGN,
}
ON_POSTS = SIGNALS | REPEATERS | BOARDS | {Kind.DCI, Kind.BU, Kind.POINTS_INDICATOR}


@rule(
    "clear-of-road",
    "No signal, board or indicator stands in the road",
    scope=GB_TYPES,
    reading="One at the very edge is clear. A crossing with none within 100 m of it has no finding.",
)
def clear_of_road(site: CrossingSite) -> Iterator[Verdict]:
    """Every signal, board and indicator stands outside the crossing's width along the track."""
    if not beside(site, ON_POSTS, site.half_width + BESIDE):
        return
    in_the_road = assets_in_the_road(site, ON_POSTS)
    for asset in in_the_road:
        work(f"The road is {show(site.crossing.road_width)} wide, and its middle is the crossing's position")
        message = f"{capitalised(asset.title)} stands in the road at {site.title}."
        yield failed(message).of(asset.id).at(asset.cell("position"), *(line.cell for line in site.lines))
    if not in_the_road:
        yield passed(f"No signal, board or indicator stands in the road at {site.title}.")
