"""3.9.2, 3.9.3, 3.10.2, 3.11.2 and 3.11.3: the signals can show the aspects of their sequence."""

from collections.abc import Callable, Iterator

from compliance.engine.exceptions import Grounds, exception
from compliance.engine.verdicts import Verdict, ask, each, failed, no_data, passed, require
from compliance.subjects.junctions.approaches import approaches_to
from compliance.subjects.junctions.repeaters import has_four_aspects, in_four_aspect_sequence
from compliance.subjects.junctions.routes import Route
from compliance.subjects.not_recorded import not_yet_known, undrawn, unless_unrecorded
from compliance.subjects.signals.braking_room import passing_speed
from compliance.subjects.signals.cautions import Caution
from compliance.subjects.signals.rear import Preceding, aspects_shown
from compliance.subjects.signals.site import SignalSite
from layouts.model import Asset, Kind
from layouts.model.facts.spacing import SignalForm
from layouts.model.route import RouteIndicator, Sequence
from layouts.trace import Unknown
from layouts.units import EPSILON, show, si
from layouts.words import capitalised
from rules.ris_0703 import rule
from rules.ris_0703.junctions.alphanumeric import HIGHEST_SPEEDS
from rules.ris_0703.junctions.readability import readable_together, released_within

STEP_UP = "With no `release_distance`, it is for review."


def _shows_yellow(signal: Asset) -> bool:
    if signal.kind is Kind.DISTANT:
        return signal.form is SignalForm.COLOUR_LIGHT
    return signal.kind is Kind.MAIN and aspects_shown(signal) > 2


def _suits(route: Route, signal: Asset, suits: bool, needs: str) -> Verdict:
    part = f"{route.sequence} for {route.title} needs {signal.id} to be {needs}"
    return require(suits, f"{part}, and it is.", f"{part}, but it is not.").at(signal.cell("aspects"))


def _four_aspect(route: Route, signal: Asset) -> Verdict:
    return _suits(route, signal, has_four_aspects(signal), "a 4-aspect signal")


def _before(route: Route, count: int, judge: Callable[[Preceding], Verdict | None]) -> Iterator[Verdict]:
    """A verdict on each of the last `count` signals of every approach. A train from a stop board sees no sequence."""
    signals: dict[str, Preceding] = {}
    for approach in approaches_to(route):
        found = [one for one in (approach.inner, approach.outer)[:count] if one]
        if len(found) < count and approach.cut_short:
            yield no_data(approach.cut_short).of(approach.path.start[0])
        signals |= {one.signal.id: one for one in found if one.signal.kind is not Kind.STOP_BOARD}
    if not signals and not any(approach.cut_short for approach in approaches_to(route)):
        has = f"{capitalised(route.title)} has {route.sequence}"
        verdict = failed(f"{has}, but no signal comes before {route.entrance.id} to show it.").of("approach")
        yield unless_unrecorded(verdict.at(route.cell("sequence")), route.survey.layout, Kind.MAIN, Kind.DISTANT)
    for verdict in each([one.signal for one in signals.values()], lambda signal: judge(signals[signal.id])):
        yield unless_unrecorded(verdict, route.survey.layout, Kind.MAIN)


@exception("An alphanumeric indication instead", "G 3.1.1.10")
def alphanumeric_instead(route: Route) -> Grounds | None:
    """The route shows a SARI or a MARI, and trains pass the signal no faster than that can be read (G 3.1.1.13). It
    excuses only the kind of indicator, and never with MAY-YY (3.10.1.1 a)."""
    for indicator, _ in route.indication.characters:
        speed = passing_speed(route.survey, route.entrance, route.path)
        if si(speed) <= si(HIGHEST_SPEEDS[indicator]) + EPSILON:
            return Grounds(
                f"A {indicator} can be read at the {show(speed)} at which trains pass {route.entrance.id}.",
                "Is it easier to interpret here than a junction indicator, or does it reduce risk?",
            )
    return None


def _junction_indication(route: Route) -> Iterator[Verdict]:
    if not route.states("indication"):
        yield no_data(route.facts.lack("indication")).of("indication")
    elif not route.indication.on(RouteIndicator.JI):
        has = f"{capitalised(route.title)} has {route.sequence}"
        verdict = failed(f"{has}, but no junction indication: it shows {route.indication}.").of("indication")
        yield verdict if route.uses(Sequence.MAY_YY) else verdict.unless(alphanumeric_instead, route)


def _first_caution_for_exit(route: Route) -> bool:
    """Whether no earlier signal cautions for the route's exit. Raises `Unknown`."""
    if route.exit is None:
        raise Unknown(undrawn(route.survey.layout, route.path.end, "the first signal beyond the junction"))
    cautions = Caution.at(SignalSite.of(route.survey, route.exit.id))
    own = [caution for caution in cautions if caution.section.signal.id == route.entrance.id]
    if lacks := [caution.open for caution in own if caution.open]:
        raise Unknown(*lacks)
    return bool(own) and all(caution.signal.id == route.entrance.id for caution in own)


@rule(
    "3.9.2.1",
    "MAY-FA3 is shown by 3-aspect signals",
    scope={Kind.MAIN},
    reading="A 4-aspect junction signal gives a 3-aspect caution where it is its exit's first caution (G 2.8.1.13 b).",
    exceptions=[alphanumeric_instead],
)
def flashing_three_aspect(route: Route) -> Iterator[Verdict]:
    """In MAY-FA3 the approach signal gives a 3-aspect caution as a flashing yellow. The junction signal then gives a
    3-aspect caution, with its junction indication."""
    if not route.uses(Sequence.MAY_FA3):
        return

    def junction_signal(signal: Asset) -> Verdict:
        if has_four_aspects(signal):
            return _suits(route, signal, _first_caution_for_exit(route), f"the first caution for {route.way.end}")
        return _suits(route, signal, _shows_yellow(signal), "a 3-aspect signal")

    def approach_signal(before: Preceding) -> Verdict:
        suits = _shows_yellow(before.signal) and not in_four_aspect_sequence(route.survey, before)
        return _suits(route, before.signal, suits, "the first caution, with a single yellow")

    yield from each([route.entrance], junction_signal)
    yield from _before(route, 1, approach_signal)
    yield from _junction_indication(route)


@rule("3.9.3.1", "MAY-FA4 is shown by 4-aspect signals", scope={Kind.MAIN}, exceptions=[alphanumeric_instead])
def flashing_four_aspect(route: Route) -> Iterator[Verdict]:
    """In MAY-FA4 the outer approach signal shows a double yellow, flashing or steady, and the inner a flashing yellow.
    The junction signal shows a 4-aspect single yellow, with its junction indication."""
    if route.uses(Sequence.MAY_FA4):
        yield from _all_four_aspect(route, 2)
        yield from _junction_indication(route)


@rule("3.10.2.1", "MAY-YY is shown by 4-aspect signals", scope={Kind.MAIN})
def double_yellow(route: Route) -> Iterator[Verdict]:
    """In MAY-YY the approach signal shows a double yellow, and the junction signal a 4-aspect single yellow with its
    junction indication."""
    if route.uses(Sequence.MAY_YY):
        yield from _all_four_aspect(route, 1)
        yield from _junction_indication(route)


def _all_four_aspect(route: Route, count: int) -> Iterator[Verdict]:
    yield from each([route.entrance], lambda signal: _four_aspect(route, signal))
    yield from _before(route, count, lambda before: _four_aspect(route, before.signal))


def _steps_up_when_readable(route: Route) -> Verdict:
    if route.mentions("release_distance") or route.entrance.states("release_distance"):
        return released_within(route, readable_together(route))
    if lack := not_yet_known([route.entrance], "readable_distance", "indicator_readable_distance"):
        return no_data(lack, route.facts.lack("release_distance"))
    question = f"For {route.title}, is the signal held at yellow until drivers can make out both aspect and route?"
    return ask(question).at(route.cell("release_distance"))


def _step_up(clause: str, sequence: Sequence) -> None:
    def check(route: Route) -> Verdict | None:
        return _steps_up_when_readable(route) if route.uses(sequence) else None

    check.__doc__ = (
        f"With {sequence}, the junction signal stays at single yellow until the driver is near enough to make out "
        "both the aspect and the route."
    )
    title = f"{sequence} steps up only where the route can be read"
    rule(f"{clause}/release", title, scope={Kind.MAIN}, reading=STEP_UP)(check)


_step_up("3.9.2.1", Sequence.MAY_FA3)
_step_up("3.9.3.1", Sequence.MAY_FA4)
_step_up("3.10.2.1", Sequence.MAY_YY)


def _splitting_distants(route: Route, *, four_aspect: bool) -> Iterator[Verdict]:
    def judge(before: Preceding) -> Verdict | None:
        signal = before.signal
        if in_four_aspect_sequence(route.survey, before) is not four_aspect:
            return None
        if not _shows_yellow(signal):
            return _suits(route, signal, False, "a colour light that can show a caution")
        has = f"{capitalised(route.title)} has MAF-SD"
        if signal.splitting_distant:
            return passed(f"{has}, and {signal.id} is a splitting distant.")
        return failed(f"{has}, but {signal.id}, the signal before, is not a splitting distant.")

    if route.uses(Sequence.MAF_SD):
        inner = [approach.inner for approach in approaches_to(route) if approach.inner]
        # With no signal in rear, 3.11.2.1 alone says that there is none.
        if inner or not four_aspect or any(approach.cut_short for approach in approaches_to(route)):
            yield from _before(route, 1, judge)
        if four_aspect in ([in_four_aspect_sequence(route.survey, each) for each in inner] or [False]):
            yield from _junction_indication(route)


@rule(
    "3.11.2.1", "With 3 aspects, MAF-SD has a splitting distant", scope={Kind.MAIN}, exceptions=[alphanumeric_instead]
)
def splitting_three_aspect(route: Route) -> Iterator[Verdict]:
    """In a 3-aspect area, MAF-SD shows the route's splitting distant aspect at the approach signal, and then the main
    aspect and junction indication at the junction signal."""
    return _splitting_distants(route, four_aspect=False)


@rule(
    "3.11.3.1",
    "With 4 aspects, MAF-SD has a splitting distant",
    scope={Kind.MAIN},
    exceptions=[alphanumeric_instead],
    see="G 3.11.3.4",
)
def splitting_four_aspect(route: Route) -> Iterator[Verdict]:
    """In a 4-aspect area, MAF-SD shows the usual proceed aspect at the outer approach signal, the route's splitting
    distant aspect at the inner one, and then the main aspect and junction indication at the junction signal."""
    return _splitting_distants(route, four_aspect=True)
