"""3.9.1 and 3.11.1: where flashing aspects suit, and when they and splitting distant aspects may be shown."""

from collections.abc import Iterator
from typing import NamedTuple

from compliance.engine.verdicts import Verdict, ask, at_least, at_most, failed, passed, require
from compliance.subjects.junctions.approaches import approaches_to
from compliance.subjects.junctions.routes import Route
from layouts.model import Kind
from layouts.model.route import FLASHING, Sequence
from layouts.trace import work
from layouts.units import EPSILON, Q, Quantity, show, si
from layouts.words import capitalised
from rules.ris_0703 import review, rule
from rules.ris_0703.junctions.junction_speeds import room_to_stop


class SpeedBand(NamedTuple):
    approach_from: Quantity
    approach_to: Quantity
    divergence_from: Quantity
    divergence_to: Quantity | None


# Table 4: the speeds at which flashing aspects are typically used.
TABLE_4 = (
    SpeedBand(Q("80 mph"), Q("125 mph"), Q("40 mph"), None),
    SpeedBand(Q("40 mph"), Q("80 mph"), Q("25 mph"), Q("40 mph")),
)


def _shown_in_time(route: Route, aspect: str) -> Iterator[Verdict]:
    for inner in {each.inner.signal.id: each.inner for each in approaches_to(route) if each.inner}.values():
        junction, signal = route.entrance, inner.signal
        work(f"{signal.id} is {show(inner.path.distance)} before {junction.id}")
        if "readable_distance" in junction.values:
            work(f"{junction.id} can be read at {show(junction.readable_distance)}")
        yield ask(
            f"For {route.title}, does {signal.id} show {aspect} only to a train that has yet to reach its required "
            f"readable distance, or that can read {junction.id} and its indication before passing it?"
        ).of(signal.id)


@review("3.9.1.1", "A flashing aspect starts in time to be read", scope={Kind.MAIN}, see="G 3.9.1.12, G 3.9.1.13")
def flashes_in_time(route: Route) -> Iterator[Verdict]:
    """MAY-FA3 or MAY-FA4 is shown only if the flashing yellow starts before the train comes within that signal's
    required readable distance, or the junction signal and its indication can be read before the train passes it."""
    if route.uses(*FLASHING):
        yield from _shown_in_time(route, "a flashing yellow")


@review(
    "3.11.1.1", "A splitting distant aspect starts in time to be read", scope={Kind.MAIN}, see="G 3.11.1.8, G 3.11.1.9"
)
def splits_in_time(route: Route) -> Iterator[Verdict]:
    """A splitting distant aspect is shown only once the junction signal has cleared, and only if it appears before the
    train comes within its required readable distance, or the junction signal and its indication can be read first."""
    if route.uses(Sequence.MAF_SD):
        yield from _shown_in_time(route, "its splitting aspect, once the junction signal has cleared,")


@rule(
    "G3.9.1.6",
    "Flashing aspects suit the speeds",
    scope={Kind.MAIN},
    see="Table 4, G 3.9.1.7",
    reading="The approach speed is the permissible speed at the junction signal. At 80 mph either row will do. "
    "Outside the table, the nearest row still holds for the junction speed.",
)
def flashing_speeds(route: Route) -> Iterator[Verdict]:
    """Flashing aspects are typically used for a divergence of 40 mph or more from an approach at 80 to 125 mph, and
    of 25 to 40 mph from an approach at 40 to 80 mph."""
    if not route.uses(*FLASHING):
        return
    approach = route.survey.network.speed_at(route.path.start).high
    bands = [
        band for band in TABLE_4 if si(band.approach_from) - EPSILON <= si(approach) <= si(band.approach_to) + EPSILON
    ]
    if not bands:
        yield failed(f"{capitalised(route.title)} has {route.sequence} at {show(approach)}, which is outside Table 4.")
        bands = [min(TABLE_4, key=lambda band: abs(si(band.approach_from) - si(approach)))]
    turnout = route.junction_speed.high
    band = next((band for band in bands if si(turnout) >= si(band.divergence_from) - EPSILON), bands[-1])
    to = f"to {show(band.divergence_to)}" if band.divergence_to else "or more"
    work(
        f"Table 4, approach at {show(band.approach_from)} to {show(band.approach_to)}: "
        f"divergence at {show(band.divergence_from)} {to}"
    )
    what = f"with {route.sequence} from {show(approach)}, the junction speed of {route.title}"
    if band.divergence_to and si(turnout) > si(band.divergence_to) + EPSILON:
        yield at_most(turnout, band.divergence_to, what)
    else:
        yield at_least(turnout, band.divergence_from, what)


@rule(
    "G3.9.1.9",
    "No flashing aspects into a bay",
    scope={Kind.MAIN},
    reading="A bay is a route that ends at a buffer stop.",
)
def not_into_a_bay(route: Route) -> Verdict | None:
    """Flashing aspects are not used for a route into a bay or terminal platform."""
    if not route.uses(*FLASHING):
        return None
    has = f"{capitalised(route.title)} has {route.sequence}"
    if route.exit is None:
        return passed(f"{has}, and its line runs on.")
    return require(
        not route.ends_at(Kind.BUFFER_STOP), f"{has}, and ends at a signal.", f"{has}, but ends at a buffer stop."
    )


@rule(
    "G3.9.3.7",
    "After flashing aspects, there is room to stop beyond the junction",
    scope={Kind.MAIN},
    see="G 3.9.1.8",
    reading="The guidance names 4-aspect lines. We check 3-aspect ones too, since G 3.9.1.8 gives them the same risk.",
)
def room_beyond_flashing(route: Route) -> Verdict | None:
    """After flashing aspects, a train that crosses the junction at the junction speed should have room to stop at the
    next signal."""
    return room_to_stop(route, route.divergence) if route.uses(*FLASHING) else None
