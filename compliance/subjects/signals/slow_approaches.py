"""What may slow trains before a first caution: a signal held at red, a standing start or slow points."""

from collections.abc import Iterator
from typing import NamedTuple

from compliance.subjects.signals.cautions import Caution
from compliance.subjects.signals.rear import Preceding, behind_in_sequence
from compliance.subjects.signals.releases import Release, release
from compliance.subjects.signals.sections import Section
from compliance.trains.starts import StartFromRest
from layouts.model import Asset
from layouts.model.kinds import PROTECTING_SIGNALS, Kind
from layouts.track.path import Path
from layouts.track.search import Ending
from layouts.values.speeds import Speed


class HeldSignal(NamedTuple):
    """A signal that is held at red until a train is near. `onward` leads from it to the next stop signal."""

    onward: Preceding
    release: Release


def held_at_entrance(section: Section) -> HeldSignal | None:
    """The section's own signal, if it is held at red."""
    return HeldSignal(section.preceding, held) if (held := section.release) else None


def held_at_red(caution: Caution) -> Iterator[HeldSignal]:
    """The signals in the sequence that are held at red, the nearest to the stop signal first."""
    section, first = caution.section, caution.signal
    if held := held_at_entrance(section):
        yield held
    if caution.single_yellow and first.kind is Kind.MAIN and not caution.further_back:
        first_section = caution.run.part(0, caution.run.length - section.run.length)
        if released := release(caution.survey, first, section.signal, first_section):
            yield HeldSignal(Preceding(first, first_section), released)


class Starter(NamedTuple):
    """A signal or board at which all trains may be starting from rest."""

    signal: Asset
    # Where they stand behind it, on each path.
    starts: list[StartFromRest]
    # From it to the first caution. None if it is that caution.
    to_caution: Path | None


def starters(caution: Caution) -> Iterator[Starter]:
    """The first caution, or the signal before it that omits the YY, if no train comes to it from another signal."""
    for preceding in (caution.first, caution.before):
        if not isinstance(preceding, Preceding):
            continue
        signal, to_caution = preceding.signal, None if preceding is caution.first else preceding.path
        if signal.kind in PROTECTING_SIGNALS:
            signals, ends = behind_in_sequence(caution.survey, preceding)
            if not signals and ends and all(end.at_rest or end.why is Ending.NO_MOVE for end in ends):
                yield Starter(signal, [StartFromRest(end) for end in ends], to_caution)


class Joining(NamedTuple):
    """The speed of the points by which trains join a line, and the path from there to the first caution."""

    speed: Speed
    to_caution: Path


def joining(caution: Caution) -> Joining | None:
    """The slowest points by which trains from a 3-aspect line reach its 4-aspect signal. Raises `Unknown`."""
    if not isinstance(caution.before, Preceding):
        return None
    path, offset, points = caution.before.path, 0.0, []
    for leg in path.legs:
        offset += leg.length
        if leg.connection and leg.connection.states("speed"):
            points.append(Joining(leg.connection.speed, path.part(offset, path.length)))
    return min(points, key=lambda each: (each.speed.fastest, each.to_caution.length), default=None)
