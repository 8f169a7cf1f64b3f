"""3.6: choosing junction aspect sequences, and which may go together."""

from collections.abc import Iterator

from compliance.engine.verdicts import Verdict, ask, at_most, failed, no_data, passed, require
from compliance.subjects.junctions.junction import RoutePair
from compliance.subjects.junctions.locations import same_destination
from compliance.subjects.junctions.repeaters import ADVANCE_INDICATORS
from compliance.subjects.junctions.routes import Route
from compliance.subjects.not_recorded import unless_unrecorded
from layouts.model import Kind
from layouts.model.route import Sequence
from layouts.trace import Default, note, work
from layouts.units import EPSILON, metres, show
from layouts.words import capitalised, listed
from rules.ris_0703 import review, rule
from rules.ris_0703.junctions.junction_speeds import SIMILAR_SPEEDS, similar, similar_lowest_speeds
from rules.ris_0703.junctions.readability import ask_unless_tbc, aspect_first_seen, or_earlier, told_earlier

AS_DIVERGING = "The principal route counts as a diverging one if it has MAY-FA3, MAY-FA4 or MAY-YY."


# Table 3: which sequences two diverging routes from one signal may have.
YES, NO = "yes", "no"
# Note 1: only as 3.6.3 allows. Note 2: MAY-FA3 and MAY-FA4 never go together.
NOTE_1, NOTES_1_2 = "yes #1", "yes #1 #2"

# fmt: off
_HEADINGS =   ("MAR", "MAF", "MAY-FA",  "MAY-YY", "MAF-SD")
TABLE_3 = {
    "MAR":    (YES,   YES,   YES,       YES,      YES),
    "MAF":    (YES,   YES,   YES,       YES,      NO),
    "MAY-FA": (YES,   YES,   NOTES_1_2, NO,       NO),
    "MAY-YY": (YES,   YES,   NO,        NOTE_1,   NO),
    "MAF-SD": (YES,   NO,    NO,        NO,       NOTE_1),
}
# fmt: on


def table_3(one: Sequence, other: Sequence) -> str:
    """MAY-FA3 and MAY-FA4 share a row and a column."""
    return TABLE_3[one.rstrip("34")][_HEADINGS.index(other.rstrip("34"))]


@rule("3.6.1.1", "A diverging route has a junction aspect sequence", scope={Kind.MAIN})
def has_a_sequence(route: Route) -> Verdict | None:
    """Each diverging main route is signalled by one of the six sequences of Table 2: MAR, MAF, MAY-FA3, MAY-FA4,
    MAY-YY or MAF-SD."""
    if not route.diverges:
        return _blank_sequence(route) if route.is_main and route.row and not route.states("sequence") else None
    has = f"{capitalised(route.title)} diverges, and has"
    return require(route.sequence is not Sequence.NONE, f"{has} {route.sequence}.", f"{has} no junction sequence.")


def _blank_sequence(route: Route) -> Verdict:
    """A route that does not diverge may still have a sequence, and any clause on sequences would then apply to it."""
    if route.leaves_open("sequence"):
        return no_data(route.facts.lack("sequence"))
    note(Default("A blank sequence is none, on a route that does not diverge."))
    return passed(f"{capitalised(route.title)} is a {route.facts.route_class} route that does not diverge.")


@rule(
    "G3.6.1.4",
    "A fall of over 10 mph has MAR or early route information",
    scope={Kind.MAIN},
    reading="An earlier indicator counts if it can be read before the junction signal. "
    "Blank readable distances leave that for review.",
)
def overspeed_managed(route: Route) -> Verdict | None:
    """Where a diverging route is more than 10 mph slower, it is good practice either to use MAR or to tell the driver
    of the route before the junction signal can be read."""
    if not route.uses(Sequence.MAF, Sequence.MAY_YY) or not route.diverges:
        return None
    signal = route.entrance
    earlier = told_earlier(route, aspect_first_seen)
    if earlier and earlier.passes:
        return earlier
    what = f"with {route.sequence}, the fall in speed for {route.title}"
    verdict = at_most(route.reduction, SIMILAR_SPEEDS, what)
    if not verdict.passes and earlier and earlier.lacks and earlier.lacks[0].cell:
        blank = earlier.lacks[0].cell
        question = (
            f"Do drivers learn of {route.title} from {listed(earlier.involves)} before they can read {signal.id}?"
        )
        return ask_unless_tbc(blank.record, blank.column, question, earlier)
    return unless_unrecorded(or_earlier(verdict, earlier), route.survey.layout, *ADVANCE_INDICATORS)


def _has_mar(pair: RoutePair) -> bool:
    return pair.one.uses(Sequence.MAR) or pair.other.uses(Sequence.MAR)


@rule("3.6.2.1", "Sequences at one signal go together", scope={Kind.MAIN}, see="Table 3", reading=AS_DIVERGING)
def sequences_together(pair: RoutePair) -> Iterator[Verdict]:
    """Two diverging routes from one signal have only sequences that Table 3 allows together. MAR goes with any, and
    MAF with any but MAF-SD. Flashing aspects, MAY-YY and MAF-SD exclude one another, and each is shared only as 3.6.3
    allows. MAY-FA3 never goes with MAY-FA4."""
    if not pair.signalled_as_diverging:
        return
    if _has_mar(pair):
        yield passed(f"Of {pair.title}, one has MAR, which goes with any sequence.")
        return
    one, other = pair.one.sequence, pair.other.sequence
    if Sequence.NONE in (one, other):
        return
    entry = table_3(one, other)
    work(f"Table 3, {one} with {other}: {entry}")
    have = f"{capitalised(pair.title)} have {one} and {other}"
    if entry == NO or (entry != YES and one is not other):
        yield failed(f"{have}, which may not go together.")
    elif entry != YES and (unmet := [each for each in _may_share(pair) if not each.passes]):
        yield from unmet
    else:
        yield passed(f"{have}, which may go together.")


def _share_a_sequence(pair: RoutePair) -> bool:
    if not pair.signalled_as_diverging or _has_mar(pair):
        return False
    return pair.one.sequence is pair.other.sequence and pair.one.sequence is not Sequence.NONE


def _may_share(pair: RoutePair) -> Iterator[Verdict]:
    slower, faster = sorted((pair.one, pair.other), key=lambda route: route.junction_speed.fastest)
    what = f"the junction speeds of {pair.title}, which share {faster.sequence},"
    yield similar(faster.junction_speed, slower.junction_speed, what)
    if faster.junction_speed.fastest > slower.junction_speed.fastest + EPSILON:
        far, near = faster.divergence, slower.divergence
        if abs(far - near) <= EPSILON:
            # They leave the principal route together, so what counts is where each must be down to its speed.
            far, near = faster.slowest_points, slower.slowest_points
        work(f"The faster route diverges {show(metres(far))} beyond the signal, and the slower {show(metres(near))}")
        if far > near + EPSILON:
            yield failed(
                f"{capitalised(pair.title)} share {faster.sequence}, but the {slower.junction_speed} route diverges "
                f"before the {faster.junction_speed} one; the faster must come first."
            )
    if same_destination(faster, slower):
        yield similar_lowest_speeds(faster, slower)


@rule(
    "3.6.3.1",
    "Routes that share a sequence are within 10 mph, the faster first",
    scope={Kind.MAIN},
    reading=AS_DIVERGING,
)
def shared_sequence(pair: RoutePair) -> Iterator[Verdict]:
    """Diverging routes share a sequence other than MAR only if their junction speeds are within 10 mph, the faster
    diverges nearer the signal, and any that are paths to one destination have similar speeds throughout."""
    if _share_a_sequence(pair):
        yield from _may_share(pair)


@review("3.6.3.1/similar", "Routes that share a sequence are alike", scope={Kind.MAIN})
def shared_sequence_characteristics(pair: RoutePair) -> Verdict | None:
    """Diverging routes that share a sequence other than MAR have similar characteristics."""
    if not (pair.one.states("sequence") and pair.other.states("sequence") and _share_a_sequence(pair)):
        return None
    return ask(f"Are {pair.title}, which share {pair.one.sequence}, alike enough to be driven in the same way?")
