"""The braking distance that a stretch between two signals must give."""

from compliance.subjects.layout_view import LayoutView
from compliance.trains.braking import Braking
from layouts.model import Asset
from layouts.trace import work
from layouts.track.path import Path
from layouts.units import Quantity
from layouts.unknown_figures import may_be_unknown
from layouts.values.speeds import Speed, lowest


def entry_speed(survey: LayoutView, signal: Asset | None, path: Path) -> Speed:
    """The permissible speed where a path starts, or the signal's attainable speed if that is lower."""
    speed = survey.network.speed_at(path.start)
    if signal is None or not signal.states("attainable_speed"):
        return speed
    attainable = signal.attainable_speed
    work(f"The permissible speed at {signal.id} is {speed}, and its attainable speed is {attainable}")
    return lowest([speed, attainable])


@may_be_unknown
def passing_speed(survey: LayoutView, signal: Asset, path: Path) -> Quantity:
    """The highest figure of `entry_speed`."""
    return entry_speed(survey, signal, path).high


@may_be_unknown
def msbd(survey: LayoutView, signal: Asset | None, path: Path) -> Quantity:
    """MSBD over a path that starts at that signal."""
    return survey.per_layout(Braking).stopping(entry_speed(survey, signal, path), path)
