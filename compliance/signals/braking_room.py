"""The braking distance that a stretch between two signals must give."""

from __future__ import annotations

from typing import TYPE_CHECKING

from compliance.bounds import high, settle
from compliance.braking import Braking
from compliance.signals.speeds import lowest
from layouts.model import Asset
from layouts.trace import work
from layouts.track.path import Path
from layouts.units import EPSILON, Quantity, si
from layouts.values.speeds import Speed

if TYPE_CHECKING:
    from compliance.survey import Survey

# Ours: how far out a caution could properly stand, as a share of MSBD, and at most in metres.
FURTHEST_SHARE_OF_MSBD = 1.5
CAUTION_REACH = 5000.0


def entry_speed(survey: Survey, signal: Asset | None, path: Path) -> Speed:
    """The permissible speed where a path starts, or the signal's attainable speed if that is lower."""
    speed = survey.network.speed_at(path.start)
    if signal is None or not signal.states("attainable_speed"):
        return speed
    attainable = signal.attainable_speed
    work(f"The permissible speed at {signal.id} is {speed}, and its attainable speed is {attainable}")
    return lowest([speed, attainable])


def msbd(survey: Survey, signal: Asset | None, path: Path) -> Quantity:
    """MSBD over a path that starts at that signal. Raises `Unknown`."""
    return survey.shared(Braking).stopping(entry_speed(survey, signal, path), path)


def could_hold_caution(survey: Survey, path: Path) -> bool:
    """Whether so much line is drawn that a caution for its end would have to stand on it."""
    if path.length >= CAUTION_REACH - EPSILON:
        return True
    speeds = [speed for _, speed, _ in path.speeds()]
    if not speeds or not all(speeds):
        return False
    fastest = max((speed for speed in speeds if speed), key=lambda speed: speed.fastest)
    needed = high(settle(lambda: survey.shared(Braking).stopping(fastest, path)))
    return needed is not None and path.length >= FURTHEST_SHARE_OF_MSBD * si(needed) - EPSILON
