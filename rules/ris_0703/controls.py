"""The clauses on what signals and indicators show, which no layout holds. Most are asked once."""

from collections.abc import Callable

from compliance.engine.standard import RestsOn
from compliance.engine.verdicts import Verdict, ask
from compliance.subjects.scheme import Scheme
from compliance.subjects.signals.features import Features
from compliance.subjects.signals.site import SignalSite
from layouts.model.facts.spacing import StopBoardIndicator
from layouts.model.kinds import PROTECTING_SIGNALS, Kind
from layouts.model.route import FLASHING, RouteClass
from rules.gb.types import LOCALLY_MONITORED
from rules.ris_0703 import review

Condition = Callable[[Features], object]


def review_once(
    clause: str, title: str, applies: Condition, paraphrase: str, question: str, rests_on: RestsOn | None = None
) -> None:
    """Declares a review that is raised once, for a scheme whose features it `applies` to."""

    def check(scheme: Scheme) -> Verdict | None:
        return ask(question) if applies(scheme.survey.per_layout(Features)) else None

    check.__doc__ = paraphrase
    review(clause, title, rests_on=rests_on)(check)


def has_any(*kinds: Kind) -> Condition:
    return lambda scheme: scheme.kinds.intersection(kinds)


def _indicates(*indicators: StopBoardIndicator) -> Condition:
    return lambda scheme: scheme.indicators.intersection(indicators)


review_once(
    "2.1.1.1",
    "Signals authorise every specified movement",
    has_any(*PROTECTING_SIGNALS, Kind.SHUNT),
    "On a line worked by lineside signals, there is a signal for each movement that the operating specification names.",
    "Does a signal authorise every movement in the operating specification?",
    rests_on="signals",
)
review_once(
    "2.1.2.1",
    "A cancelled authority is not replaced too soon",
    has_any(Kind.MAIN, Kind.SHUNT),
    "A signal that has cleared gives no authority for another line, or of another type, until it has gone back to stop "
    "and any approaching train has had time to stop, or none had come within reading distance of a changed aspect.",
    "Does approach locking hold each cancelled route until an approaching train has had time to stop?",
)
review_once(
    "2.2.1.1",
    "A stop signal marks each limit of authority",
    has_any(*PROTECTING_SIGNALS),
    "Wherever a movement authority ends so as to protect a section of a running line, there is a stop signal.",
    "Is there a stop signal at every place where a movement authority ends on a running line?",
    rests_on="signals",
)
review_once(
    "2.3.1.1",
    "A stop signal shows stop when there is no authority",
    has_any(Kind.MAIN, Kind.SHUNT),
    "With no movement authority beyond it, a stop signal shows its stop aspect. An approach-lit signal may be dark.",
    "Does every stop signal show stop whenever it gives no authority, unless it is approach lit and rightly dark?",
)
review_once(
    "2.3.2.1",
    "A stop signal has one kind of stop aspect",
    has_any(Kind.MAIN, Kind.SHUNT),
    "No stop signal can show more than one type of stop aspect.",
    "Is each stop signal able to show only one type of stop aspect?",
)
review_once(
    "2.4.1.1",
    "A shunt signal clears for a shunt move, and when preset",
    has_any(Kind.SHUNT),
    "An independent shunting signal shows its shunt aspect when it gives a shunt authority, and when it is preset.",
    "Does each shunt signal show the shunt aspect when its own route is set, and when it is preset?",
)
review_once(
    "2.4.2.1",
    "A shunt signal stands where its authority starts",
    has_any(Kind.SHUNT),
    "An independent shunting signal is placed at the point from which its shunt authority applies.",
    "Does each shunt signal stand at the place where the moves that it authorises begin?",
    rests_on="signals",
)
review_once(
    "2.4.4.1",
    "A preset shunt signal shows the shunt aspect",
    lambda scheme: scheme.preset_shunts,
    "While another signal's route presets it, an independent shunting signal shows the shunt aspect.",
    "Does each main route clear every shunt signal that it passes?",
)
review_once(
    "2.4.4.2",
    "A preset shunt signal returns to stop with its main signal",
    lambda scheme: scheme.preset_shunts,
    "If the authority is withdrawn before the train has passed the main signal, a preset shunt signal goes to stop.",
    "Does each preset shunt signal return to stop if the main route is cancelled before the train enters it?",
)
review_once(
    "2.5.1.1",
    "A main signal gives permissive and shunt moves a subsidiary aspect",
    lambda scheme: scheme.subsidiary_aspects,
    "A main stop signal gives a permissive or a shunt authority by its subsidiary proceed aspect.",
    "Does each main signal with a calling-on or shunt route show a subsidiary aspect for it?",
)
review_once(
    "2.5.2.1",
    "A banner stays ON for a subsidiary aspect",
    lambda scheme: (
        scheme.subsidiary_aspects and has_any(Kind.BANNER, Kind.SPLITTING_BANNER, Kind.BANNER_JUNCTION)(scheme)
    ),
    "A banner repeater shows ON while the signal that it repeats shows a subsidiary proceed aspect.",
    "Does each banner stay ON while its signal shows a subsidiary aspect?",
)
review_once(
    "2.6.1.1",
    "A PoSA route shows the PoSA aspect",
    lambda scheme: RouteClass.POSA in scheme.classes,
    "A stop signal shows the PoSA aspect when it gives a proceed on sight authority to the next stop signal, or to "
    "the end of the signalled line.",
    "Does each PoSA route show the PoSA aspect at its signal?",
)
review_once(
    "2.6.2.1",
    "Preset shunt signals clear for a PoSA route",
    lambda scheme: RouteClass.POSA in scheme.classes and scheme.preset_shunts,
    "When PoSA takes the place of a main aspect, each preset shunt signal in the section shows a shunt or PoSA aspect.",
    "Does each PoSA route clear the shunt signals that it passes, to a shunt or a PoSA aspect?",
)
review_once(
    "2.7.1.1",
    "A main route is given by a main proceed aspect",
    has_any(Kind.MAIN),
    "A stop signal that gives a non-permissive movement authority shows a main proceed aspect.",
    "Does each signal show a main proceed aspect for its main and warning routes?",
)
review_once(
    "2.7.4.1",
    "The cautions for a signal are always the same",
    has_any(Kind.MAIN),
    "Each signal in a cautionary sequence shows the same aspect whenever the authority ends at the same stop signal.",
    "On each approach, do the same signals always show the same cautions for a given red?",
)
review_once(
    "2.8.2.1",
    "In a 3-aspect sequence, yellow comes just before red",
    lambda scheme: scheme.three_aspects,
    "With 3-aspect signalling, the main signal before one at danger shows the single yellow caution.",
    "In each 3-aspect sequence, does the signal before the red show a single yellow?",
)
review_once(
    "2.8.3.1/aspects",
    "In a 4-aspect sequence, double yellow and yellow come before red",
    lambda scheme: scheme.four_aspects,
    "With 4-aspect signalling, the first caution is a double yellow and the second is a single yellow.",
    "In each 4-aspect sequence, do the two signals before the red show double yellow and then single yellow?",
)
review_once(
    "2.9.2.1/controls",
    "A distant clears only when its stop signals have",
    lambda scheme: scheme.block_distants,
    "Off track circuit block lines, a distant clears only when all of its stop signals are off, unless a colour light "
    "home gives the caution at braking distance.",
    "Is each distant held at caution until all its stop signals are off, or a colour light home gives the caution?",
)
review_once(
    "3.1.5.1",
    "A route always has the same indication",
    lambda scheme: scheme.route_indications,
    "For one type of authority along one line, a junction signal gives the same route indication every time.",
    "Does each route show the indication in Routes every time that it is set, whatever the train or the approach?",
)
review_once(
    "3.4.3.1",
    "A route indication waits for the aspect",
    lambda scheme: scheme.route_indications,
    "A junction signal lights the indication for a non-permissive route only once its main aspect is ready to clear.",
    "Is each main route's indication kept dark until the main aspect is ready to clear?",
)
review_once(
    "3.5.2.1",
    "A PRI lights only with the junction's aspects",
    has_any(Kind.PRI),
    "A PRI shows an arrow only while the junction aspect sequence is properly shown, and the junction signal shows "
    "the matching main aspect and junction indication.",
    "Does each PRI light only when the sequence, and the junction signal's aspect and indication, are proved alight?",
)
review_once(
    "3.5.2.3",
    "A dark PRI is followed by the aspects for a stop",
    has_any(Kind.PRI),
    "When a PRI may not show its arrow, the next signal shows the aspect that suits a stop at the junction signal.",
    "When a PRI may not light, does the next signal show the aspect for a stop at the junction signal?",
)
review_once(
    "3.9.4.1",
    "Co-acting heads flash together",
    lambda scheme: scheme.sequences.intersection(FLASHING),
    "A flashing aspect keeps in step across a signal's primary head and any co-acting head.",
    "Where a flashing signal has a co-acting head, do the two flash in step?",
)
review_once(
    "4.1.1.1",
    "An OFF indicator lights only when its signal is off",
    _indicates(StopBoardIndicator.OFF),
    "The OFF indication shows only while the signal that it repeats lets the train pass.",
    "Does each OFF indicator light only while its signal authorises the train to pass?",
)
review_once(
    "4.2.2.1",
    "Locally monitored sites indicate in the same order",
    lambda scheme: scheme.crossings(LOCALLY_MONITORED) + scheme.monitored_points > 1,
    "Where a line has several locally monitored sites, like operations give their indications in the same order.",
    "Do the locally monitored points and crossings on each line give their indications in the same order?",
)
review_once(
    "4.3.1.1",
    "A points indicator shows 'set' only when the points are locked",
    has_any(Kind.POINTS_INDICATOR),
    "The indication that facing points are set shows only while they are detected as locked for the facing move.",
    "Does each points indicator show 'set' only while its points are detected as locked?",
)
review_once(
    "4.4.1",
    "A DCI shows that the crossing is working only when it is",
    lambda scheme: Kind.DCI in scheme.kinds or scheme.crossings(LOCALLY_MONITORED),
    "The indication that a crossing is operating shows only once its warning sequence has correctly closed the road.",
    "Does each DCI flash white only once the warning sequence has correctly closed the road?",
)
review_once(
    "4.7.1.1",
    "The trip-cock test indication shows until the test is passed",
    _indicates(StopBoardIndicator.TRIP_COCK),
    "The first signal beyond a trip-cock tester shows the test indication until the trip cock is found to be aligned.",
    "Does the first signal beyond each tester show the indication until the trip cock is detected as aligned?",
)
review_once(
    "5.2.1.1",
    "CD and RA light only from their controls",
    _indicates(StopBoardIndicator.CD, StopBoardIndicator.RA),
    "The close doors and right away indications show only after their own control has been worked.",
    "Does each CD and RA indicator light only when its control has been worked?",
)
review_once(
    "5.2.1.2",
    "RA lights only when the train has authority",
    _indicates(StopBoardIndicator.RA),
    "The right away indication shows only while the train has a movement authority.",
    "Is each RA indicator interlocked so that it stays dark while the signal ahead is at stop?",
)
review_once(
    "5.2.1.3",
    "CD and RA controls restore themselves",
    _indicates(StopBoardIndicator.CD, StopBoardIndicator.RA),
    "The controls for close doors and right away go back to normal by themselves.",
    "Is each CD and RA control self-restoring?",
)
review_once(
    "5.2.1.4",
    "Only dispatch staff can work CD and RA controls",
    _indicates(StopBoardIndicator.CD, StopBoardIndicator.RA),
    "The controls for close doors and right away are secured against use by anyone but dispatch staff.",
    "Is each CD and RA control secured so that only dispatch staff can work it?",
)
review_once(
    "5.3.1.1",
    "A set of loading indicators shows one indication",
    _indicates(StopBoardIndicator.LOADING),
    "Loading and unloading indicators that form a set along a line all show the same thing at once.",
    "Do all the loading indicators in each set always show the same indication?",
)
review_once(
    "5.3.2.1",
    "Loading indicators give way to the signal",
    _indicates(StopBoardIndicator.LOADING),
    "On a signalled line, loading indicators are lit only during loading. Those beyond a signal at danger are out for "
    "moves towards it, and all show stop if the signal goes back to danger during loading.",
    "Are loading indicators lit only during loading, out beyond a signal at danger, and at stop when it is replaced?",
)


@review("5.1.1.1", "A stop board's instruction says what the driver must do", scope={Kind.STOP_BOARD})
def instruction(site: SignalSite) -> Verdict:
    """The words on a stop board, or on another operational sign, are enough to remind the driver what to do there."""
    board = site.asset
    words = f" ('{board.wording}')" if "wording" in board.values else ""
    return ask(f"Is the instruction on {board.title}{words} enough to remind a driver what to do there?")
