from company import STANDARD
from lcx.plugin import (
    AUTOMATIC,
    CONTROLLED,
    LOCALLY_MONITORED,
    USER_WORKED,
    Approach,
    CrossingSite,
    Indicator,
    Kind,
    Placement,
    Q,
    Quantity,
    Scheme,
    SpeedBoard,
    StrikeIn,
    WarningBoard,
    approximately,
    ask,
    assume,
    at_least,
    at_most,
    failed,
    family,
    passed,
    work,
)


@STANDARD.review("1.1", "The scheme has a safety case")
def safety_case(scheme: Scheme):
    """Each scheme has one."""
    return ask(f"Has {scheme.layout.name} a safety case?")


@STANDARD.rule("1.2", "Few approaches", scope=CONTROLLED | family("BOOMS LIGHTS"))
def few_approaches(site: CrossingSite):
    """A crossing has at most two."""
    count = len(site.approaches)
    return passed(f"{site.title} has {count}.") if count <= 2 else failed(f"{site.title} has {count}.")


@STANDARD.rule("1.3", "A short walk", scope=USER_WORKED | AUTOMATIC, reading="People walk at 1 m/s.")
def short_walk(site: CrossingSite):
    """People cross within 10 s."""
    assume("People walk at 1 m/s.")
    seconds: Quantity = (site.crossing.crossing_length / Q("1 m/s")).to("s")
    work(f"The walk takes {seconds.magnitude:.0f} s")
    return at_most(seconds, Q("10 s"), f"the walk over {site.title}")


@STANDARD.rule("1.4", "Whistle boards", scope=family("FP UWC"))
def whistle_boards(approach: Approach):
    """Each signalled approach has one."""
    if approach.wrong_direction:
        return None
    return approach.find(Kind.WHISTLE_BOARD).verdicts(room=Q("600 m"))


class Whistle(Placement):
    kinds = (Kind.WHISTLE_BOARD,)


@STANDARD.rule("G1.5", "The horn is heard")
def horn(board: Whistle):
    """A whistle board is within 200 m."""
    return at_most(board.distance, Q("200 m"), board.span)


@STANDARD.rule("1.6", "Speed boards stand well out", scope=LOCALLY_MONITORED)
def speed_board(board: SpeedBoard):
    """Beyond 550 m, and within 1 km."""
    yield at_least(board.distance, Q("550 m"), board.span)
    yield at_most(board.distance, Q("1 km"), board.span)


@STANDARD.rule("1.7", "Warning boards", guidance=True)
def warning_board(board: WarningBoard):
    """About 1 km out."""
    return approximately(board.distance, Q("1 km"), board.span)


@STANDARD.rule("1.8", "The indicator is within the road's length")
def indicator(dci: Indicator):
    """It is no further out than the crossing is long."""
    return at_most(dci.distance, lambda: dci.crossing.crossing_length, dci.span)


@STANDARD.rule("1.9", "The booms are down in time", scope=AUTOMATIC | family("BOOMS"))
def booms(strike_in: StrikeIn):
    """The warning is 15 s longer than the booms take to fall. A blank must leave the warning on show."""
    what = f"the warning from {strike_in.asset.title}"
    return at_least(strike_in.warning_time, lambda: strike_in.crossing.boom_descent + Q("15 s"), what)


@STANDARD.rule("1.10", "A long backup", scope=family("BOOMS LIGHTS FOUR-QUADRANT"))
def backup(site: CrossingSite):
    """The backup supply lasts a day."""
    return at_least(site.crossing.backup_time, Q("86400 s"), f"the backup at {site.title}")
