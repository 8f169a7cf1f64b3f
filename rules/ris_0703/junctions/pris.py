"""3.5: preliminary route indicators."""

from collections.abc import Iterator

from compliance.engine.verdicts import Verdict, ask, at_least, at_most, failed, no_data, passed
from compliance.subjects.junctions.approaches import routes_it_may_announce
from compliance.subjects.junctions.repeaters import (
    Repeater,
    has_four_aspects,
    in_four_aspect_sequence,
    repeated_by,
    repeaters_on,
)
from compliance.subjects.junctions.routes import routes_from
from compliance.subjects.not_recorded import undrawn, unless_unrecorded
from compliance.subjects.signals.braking_room import passing_speed
from compliance.subjects.signals.rear import Preceding, behind_in_sequence, shortest_to_each
from compliance.subjects.signals.site import SignalSite
from layouts.model import Kind
from layouts.trace import Lack, Unknown, assume, work
from layouts.track.path import Path
from layouts.track.search import End
from layouts.units import Q, Quantity, metres, show, si
from layouts.unknown_figures import may_be_unknown
from layouts.words import listed
from rules.ris_0703 import review, rule

LEAST_TIME = Q("4 s")
PRI = (Kind.PRI,)
AREA = (
    "An approach is a 4-aspect one where the junction approach signal and the signal before it both have 4 aspects. "
    "A PRI with no `serves` is for the next junction signal."
)


def _misplaced(pri: Repeater, proper: str) -> Verdict:
    if pri.between:
        where = f"before {listed(signal.id for signal in pri.between)}"
    elif pri.inner:
        where = "where no signal comes before it"
    else:
        where = f"on no approach to {pri.signal.id}"
    verdict = failed(f"{pri.asset.title} stands {where}; it must be {proper}.")
    path = pri.path or next((each.path for each in pri.approach_signals), None)
    return verdict.over(path) if path else verdict


def _follows_a_signal(pri: Repeater) -> bool:
    """Whether a signal comes before the PRI. Where the drawing ends first, one is taken to."""
    return bool(pri.rear.signals) or any(end.runs_on for end in pri.rear.ends)


@rule("3.5.1.1", "With 3 aspects, the PRI is in the section before the junction signal", scope=PRI, reading=AREA)
def three_aspect_section(site: SignalSite) -> Iterator[Verdict]:
    """In a 3-aspect area, a PRI stands between the junction approach signal and its junction signal."""
    pris = list(Repeater.at(site))
    if not pris:
        todo = f"No junction signal is just ahead of {site.asset.title}. Name its junction signal in serves."
        yield no_data(Lack("Assets: serves", todo, site.asset.cell("serves")))
    for pri in pris:
        if pri.doubt:
            yield no_data(pri.doubt).of(pri.signal.id)
        elif not pri.four_aspect_area:
            if pri.inner and _follows_a_signal(pri):
                verdict = passed(f"{pri.asset.title} is in the section just before {pri.signal.id}.")
            else:
                verdict = _misplaced(pri, f"between {pri.signal.id} and the signal just before it")
            yield verdict.of(pri.signal.id).at(site.home)


@rule("3.5.1.2", "With 4 aspects, there is an inner PRI and an outer one", scope=PRI, reading=AREA)
def four_aspect_sections(pri: Repeater) -> Iterator[Verdict]:
    """In a 4-aspect area PRIs come in pairs. The inner stands between the inner approach signal and the junction
    signal, and the outer between the outer approach signal and the inner one."""
    if not pri.four_aspect_area:
        return
    survey = pri.survey
    if pri.inner:
        for inner in shortest_to_each(pri.rear.signals):
            if in_four_aspect_sequence(survey, inner):
                before = behind_in_sequence(survey, inner)
                for outer in before.signals:
                    if has_four_aspects(outer.signal):
                        yield _partner(pri, "outer", outer.path, inner.signal.id).of(outer.signal.id)
                for end in before.ends:
                    if end.runs_on:
                        verdict = _partner(pri, "outer", end.path, inner.signal.id)
                        lack = undrawn(survey.layout, end.path.start, f"the signal before {inner.signal.id}")
                        yield (verdict.undecided(lack) if verdict.missing else verdict).of(end.path.start[0])
    elif pri.outer and _follows_a_signal(pri):
        for inner in pri.approach_signals:
            if inner.signal.id == pri.between[0].id:
                yield _partner(pri, "inner", inner.path, pri.signal.id)
    else:
        yield _misplaced(pri, f"in one of the two sections before {pri.signal.id}")


def _partner(pri: Repeater, which: str, section: Path, before: str) -> Verdict:
    # One that is level with the signal between the sections is on both paths.
    found = [
        each.signal for each in repeaters_on(pri.survey, section, pri.signal, PRI) if each.signal.id != pri.asset.id
    ]
    if found:
        other = found[0]
        return passed(f"{pri.asset.title} has {other.id} as the {which} PRI for {pri.signal.id}.").involving(other.id)
    verdict = failed(f"{pri.signal.id} has {pri.asset.title}, but no {which} PRI in the section before {before}.")
    return unless_unrecorded(verdict.for_want_of(Kind.PRI).over(section), pri.survey.layout, Kind.PRI)


def _approach_signals(pri: Repeater) -> list[Preceding]:
    """The signals just before a PRI. Empty if it is in a wrong section, which fails 3.5.1.1 or 3.5.1.2."""
    return pri.rear.signals if pri.inner or pri.outer else []


def _undrawn_approach_signals(pri: Repeater) -> Iterator[Verdict]:
    for end in pri.rear.ends if pri.inner or pri.outer else ():
        if end.runs_on:
            yield _drawing_ends(pri, end, f"the signal before {pri.asset.id}")


def _drawing_ends(pri: Repeater, end: End, before: str) -> Verdict:
    return no_data(undrawn(pri.survey.layout, end.path.start, before)).of(end.path.start[0])


def _span(pri: Repeater, approach: Preceding) -> str:
    return f"the distance from {approach.signal.id} to {pri.asset.title}"


@may_be_unknown
def _run_in_least_time(pri: Repeater, approach: Preceding) -> Quantity:
    speed = passing_speed(pri.survey, approach.signal, approach.path)
    distance = metres(si(speed) * si(LEAST_TIME))
    work(f"{show(LEAST_TIME)} × {show(speed)} = {show(distance)}")
    return distance


@rule("3.5.1.3/a", "The PRI is at least 4 s beyond its approach signal", scope=PRI, see="G 3.5.1.10")
def time_beyond_signal(pri: Repeater) -> Iterator[Verdict]:
    """A PRI stands at least 4 seconds' running beyond its approach signal, at the permissible or attainable speed at
    that signal."""

    for approach in _approach_signals(pri):
        verdict = at_least(approach.path.distance, _run_in_least_time(pri, approach), _span(pri, approach))
        yield verdict.of(approach.signal.id).over(approach.path)
    yield from _undrawn_approach_signals(pri)


@rule("3.5.1.3/b", "The PRI can be read from its approach signal", scope=PRI, see="G 3.5.1.10")
def readable_from_signal(pri: Repeater) -> Iterator[Verdict]:
    """A driver can read the PRI's arrow on reaching its approach signal."""

    for approach in _approach_signals(pri):
        verdict = at_most(approach.path.distance, pri.asset.readable_distance, _span(pri, approach))
        yield verdict.of(approach.signal.id).over(approach.path)
    yield from _undrawn_approach_signals(pri)


def _other_indication(signal: SignalSite, pri: Repeater) -> tuple[str, list[Lack]]:
    """Words for how a signal gives the route at a junction other than the PRI's, or else what is lacking to say."""
    routes = routes_from(signal).all
    if any(route.states("indication") and route.indication.shows for route in routes):
        return "shows route indications", []
    lacks = [lack for route in routes if (lack := route.open_indication)]
    for route, unknown in routes_it_may_announce(signal, besides=pri.signal.id):
        if not unknown:
            return f"is part of {route.sequence} for the junction at {route.entrance.id}", []
        lacks += unknown
    return "", [*dict.fromkeys(lacks)]


@rule(
    "3.5.1.4",
    "No other junction's route indication is within the PRI's readable distance",
    scope=PRI,
    see="G 3.1.3.7, G 3.1.3.8",
    reading="A flashing or splitting distant aspect is an indication of route too. "
    "With no `required_readable_distance`, the PRI's `readable_distance` stands in for it.",
)
def clear_of_other_indications(pri: Repeater) -> Iterator[Verdict]:
    """A signal that shows a route indication does not stand within the required readable distance of a PRI for a
    different junction."""
    column = "required_readable_distance" if pri.asset.states("required_readable_distance") else "readable_distance"
    reach = si(pri.asset.values[column]) if column in pri.asset.values else None
    if column in pri.asset.undecided:
        raise Unknown(pri.asset.lack(column))
    if column == "readable_distance" and reach is not None:
        assume("With no `required_readable_distance`, a PRI's `readable_distance` stands in for it.")
    near = pri.within(reach)
    clear = not near.ends
    for before in near.signals:
        shows, lacks = _other_indication(SignalSite.of(pri.survey, before.signal.id), pri)
        if before.signal.id != pri.signal.id and (shows or lacks):
            does = shows or "may show route indications"
            what = f"the distance from {before.signal.id}, which {does}, to {pri.asset.title}"
            verdict = at_least(before.path.distance, getattr(pri.asset, column), what)
            if lacks and not verdict.passes:
                verdict = verdict.undecided(*lacks)
            clear = False
            yield verdict.of(before.signal.id).over(before.path)
    for end in near.ends:
        verdict = _drawing_ends(pri, end, f"any signal from which {pri.asset.id} can be read")
        yield verdict.undecided(pri.asset.lack(column)) if reach is None else verdict
    if clear:
        if reach is None:
            assume("With no readable distance, a PRI is taken to be out of sight from more than two signals back.")
        yield passed(f"No signal just before {pri.asset.title} shows a route indication.")


@rule(
    "3.1.4.1/indicator",
    "An indicator speaks for one junction",
    scope=(*PRI, Kind.SPLITTING_BANNER, Kind.BANNER_JUNCTION),
)
def one_junction(site: SignalSite) -> Verdict | None:
    """A PRI, splitting banner or banner junction indicator always gives the route at one and the same junction."""
    signals = sorted({each.signal.id for each in repeated_by(site.survey, site.asset)})
    if not signals:
        return None
    message = f"{site.asset.id} gives the route at {listed(signals)}"
    if len(signals) == 1:
        return passed(f"{message} alone.").involving(*signals)
    if not site.asset.serves:
        todo = f"{site.asset.id} leads to {listed(signals)}. Name its junction signal in serves."
        return no_data(Lack("Assets: serves", todo, site.asset.cell("serves")))
    return failed(f"{message}; it may do so for only one junction.").involving(*signals).at(site.asset.cell("serves"))


@review("3.5.2.2", "A PRI that drivers rely on lights in time to be read", scope=PRI)
def lit_in_time(pri: Repeater) -> Verdict:
    """Where a driver needs the PRI in order to slow for the junction, its arrow is shown only to a train that has not
    yet come within the PRI's required readable distance."""
    return ask(
        f"If drivers need {pri.asset.title} to slow for the junction, "
        "does it stay dark when the route is set after the train is within its required readable distance?"
    )
