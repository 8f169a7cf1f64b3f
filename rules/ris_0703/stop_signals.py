"""2.2.1 and 2.2.3: where stop signals stand, and intermediate block homes."""

from collections.abc import Iterator

from compliance.engine.exceptions import Grounds, exception
from compliance.engine.verdicts import Verdict, ask, at_most, failed, passed
from compliance.subjects.junctions.points import points_on
from compliance.subjects.not_recorded import not_recorded, unsignalled
from compliance.subjects.signals.ahead import crossings_on, next_ahead, paths_of
from compliance.subjects.signals.parallel import Abreast
from compliance.subjects.signals.points import ConvergingLine
from compliance.subjects.signals.sections import LIMITS_OF_AUTHORITY
from compliance.subjects.signals.site import SignalSite
from layouts.model import Kind
from layouts.model.facts.spacing import Role
from layouts.model.track import Block
from layouts.trace import Unknown, assume
from layouts.track.graph import reverse
from layouts.track.search import End, Ending
from layouts.units import EPSILON, Q, show, si
from layouts.values.crossing_types import family
from layouts.words import listed
from rules.gb.types import CONTROLLED
from rules.ris_0703 import review, rule

WIDEST_STAGGER = Q("20 m")
ROOM_FOR_SIGNAL = Q("800 m")
FURTHEST_SIGNAL = Q("20 km")
BLOCK_HOMES = {Role.INTERMEDIATE_BLOCK_HOME}
HAZARDOUS_CROSSINGS = CONTROLLED | family("AHBC")

ROOM = "We take a junction's signal as missing once 800 m of line is drawn without one, after G 3.4.1.3."
PARALLEL = (
    "We take lines on one mileage as parallel if they share an elr, their extent, a crossing or a crossover, if one is "
    "a loop of the other, or if parallel_to says so. Two signals are a pair if each is the other's nearest, within "
    "400 m."
)


@exception("A signal off the drawing")
def undrawn_signal(end: End) -> Grounds | None:
    """The drawing ends less than 800 m before the points, so that their signal may stand beyond it."""
    if end.why is not Ending.DRAWING or end.path.length >= si(ROOM_FOR_SIGNAL) - EPSILON:
        return None
    return Grounds(f"The drawing ends {show(end.path.distance)} before them.", "Is there a stop signal beyond it?")


@rule(
    "G2.2.1.8", "A stop signal protects each line into a converging junction", reading=ROOM, exceptions=[undrawn_signal]
)
def junction_protected(line: ConvergingLine) -> Iterator[Verdict]:
    """Stop signals hold trains back from places that may not be free, such as junctions."""
    points, layout = line.connection.id, line.network.layout
    signals, ends = line.protection(si(ROOM_FOR_SIGNAL if not_recorded(layout, Kind.MAIN) else FURTHEST_SIGNAL))
    if signals:
        yield passed(f"{signals[0]} protects points {points} on {line.line}.").involving(*signals)
    for end in ends:
        path = end.path
        verdict = failed(f"No stop signal protects points {points} from trains on {path.start[0]}.").over(path)
        verdict.involving(path.start[0])
        from_siding = (Kind.SHUNT,) if path.start[0] in line.network.sidings else ()
        if lack := not_recorded(layout, Kind.MAIN, *from_siding) or unsignalled(layout, path):
            yield verdict.undecided(lack)
        else:
            assume(ROOM)
            yield verdict.unless(undrawn_signal, end).at_edge()


@rule("G2.2.1.24", "Signals on parallel lines stand abreast", scope={Kind.MAIN}, see="G 2.2.1.25", reading=PARALLEL)
def parallel_signals(pair: Abreast) -> Verdict:
    """Signals for one direction on parallel lines count as abreast when they are within about 20 m of each other."""
    assume(PARALLEL)
    return at_most(pair.stagger, WIDEST_STAGGER, f"the stagger between signals {pair.signal.id} and {pair.other.id}")


@review("2.2.3.1", "An intermediate block home has its plate", scope=BLOCK_HOMES)
def block_home_plate(site: SignalSite) -> Verdict:
    """A stop signal that drivers may pass on their own authority carries the intermediate block home plate."""
    return ask(f"Does {site.id} carry an intermediate block home plate?")


@rule("G2.2.3.5", "Nothing hazardous lies beyond an intermediate block home", scope=BLOCK_HOMES)
def beyond_block_home(site: SignalSite) -> Iterator[Verdict]:
    """Such signals have been placed on absolute block lines with no opposing route, where the next section has no
    points, no manually controlled crossing and no half barrier crossing."""
    track = site.survey.layout.tracks[site.asset.track]
    moves, found = site.survey.network.moves, next_ahead(site, LIMITS_OF_AUTHORITY)
    edges = [end.path for end in found.ends if end.why is Ending.DRAWING]
    for path in paths_of(found):
        ids = [points.id for points, _ in points_on(path)]
        hazards = [f"points {points}" for points in dict.fromkeys(ids)]
        for crossing in crossings_on(path):
            if crossing.is_one_of(HAZARDOUS_CROSSINGS):
                ids.append(crossing.id)
                hazards.append(f"the crossing {crossing.title}")
        if track.block is not Block.AB:
            hazards.append(f"{track.block} working, not absolute block")
        if any(moves.passes(reverse(spot)) for leg in path.legs for spot in (leg.source, leg.target)):
            if lack := unsignalled(site.survey.layout, path):
                raise Unknown(lack)
            hazards.append("trains signalled the other way")
        if hazards:
            verdict = failed(f"The section beyond intermediate block home {site.id} has {listed(hazards)}.")
        elif path in edges:
            question = f"The drawing ends in the section beyond {site.id}. Is the rest free of points and crossings?"
            verdict = ask(question).at_edge()
        else:
            verdict = passed(f"The section beyond {site.id} has no points, and no controlled or half barrier crossing.")
        yield verdict.involving(*ids).over(path)


@review("G2.2.3.5/overlap", "The section beyond an intermediate block home is no overlap", scope=BLOCK_HOMES)
def block_home_overlap(site: SignalSite) -> Verdict:
    """The next section is no part of another signal's overlap, and has nothing else that a train could hit."""
    return ask(f"Is the section beyond {site.id} clear of other signals' overlaps, and of any other hazard?")
