"""The clauses of parts 2, 4 and 5 on what signals and indicators show, which no layout holds. Most are asked once."""

from compliance.engine.verdicts import Verdict, ask
from compliance.subjects.signals.site import SignalSite
from layouts.model.facts.spacing import StopBoardIndicator
from layouts.model.kinds import PROTECTING_SIGNALS, Kind
from rules.gb.types import LOCALLY_MONITORED
from rules.ris_0703 import review
from rules.ris_0703.scheme_reviews import Condition, has_any, review_once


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
