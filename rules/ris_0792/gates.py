"""2.2 and 3.1.1: gates."""

from compliance.engine.verdicts import Verdict, ask
from compliance.subjects.crossings.placements import StopBoard
from compliance.subjects.crossings.site import CrossingSite
from layouts.trace import work
from layouts.units import show
from layouts.values.crossing_types import family
from rules.gb.columns import NormalPosition
from rules.ris_0792 import review, rule
from rules.ris_0792.train_crew import normal_position_is

GATES = family("TMOG")


@review("2.2.1.1", "A driver at the stop board can see the gates", scope=family("TMOG MCG"), see="G 2.2.1.2")
def gates_visible(site: CrossingSite) -> Verdict | None:
    """Gates that are shut across the railway can be seen from a train standing at the stop board."""
    boards = list(StopBoard.at(site))
    if not boards and not site.is_one_of(GATES):
        return None
    for board in boards:
        work(f"{board.id} stands {show(board.distance)} from the gates")
    return ask(f"Can a driver at each stop board see the gates of {site.title} when they are across the railway?")


@rule("2.2.2.1", "Train crew gates are normally across the railway", scope=GATES, see="G 2.2.2.3")
def gates_across_railway(site: CrossingSite) -> Verdict:
    """Between trains, the gates are shut across the railway."""
    return normal_position_is(site, "gates", NormalPosition.ACROSS_RAILWAY, "across the railway")


@review("2.2.3.1", "Opening the gates to trains closes the road", scope=GATES)
def gates_close_road(site: CrossingSite) -> Verdict:
    """The same gates that open for a train shut off the road."""
    return ask(f"Do the gates at {site.title} close the road when they are open to trains?")


@review("2.2.3.2", "The gates can be held open and shut", scope=GATES)
def gates_retained(site: CrossingSite) -> Verdict:
    """The gates can be fastened in either position."""
    return ask(f"Can the gates at {site.title} be held fast both open and shut?")


@review("2.2.3.3", "Only authorised operators can release the gates", scope=GATES, see="G 2.2.3.5")
def gates_released(site: CrossingSite) -> Verdict:
    """Only authorised operators hold what releases the gates to swing across the road."""
    return ask(f"Do only authorised operators hold the means of releasing the gates at {site.title}?")


@review("3.1.1.1", "The gates are locked across the railway", scope=GATES, see="2.2.3.3")
def gates_secured(site: CrossingSite) -> Verdict:
    """The gates are kept locked across the railway, and only authorised operators can unlock them."""
    return ask(f"Are the gates at {site.title} kept locked across the railway, with the key held by operators alone?")
