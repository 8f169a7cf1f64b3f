"""Why trains may pass a first caution at well under the permissible speed."""

from compliance.signals.cautions import Caution
from compliance.signals.rear import Preceding, behind
from compliance.signals.releases import release
from layouts.model import Asset
from layouts.model.kinds import Kind
from layouts.values.speeds import Speed


def held_at_red(caution: Caution) -> Asset | None:
    """The signal in the sequence that is held at red until the train is near, if one is."""
    section, first = caution.section, caution.signal
    if section.release:
        return section.signal
    if caution.single_yellow and first.kind is Kind.MAIN and not caution.further_back:
        first_section = caution.run.part(0, caution.run.length - section.run.length)
        if release(caution.survey, first, section.signal, first_section):
            return first
    return None


def starter(caution: Caution) -> Asset | None:
    """The signal at which all trains on this path start from rest, if it is the first caution or omits the YY."""
    for preceding in (caution.first, caution.before):
        if isinstance(preceding, Preceding):
            signals, ends = behind(caution.survey, preceding)
            kind = preceding.signal.kind
            if kind is Kind.STOP_BOARD or (kind is Kind.MAIN and not signals and all(end.at_rest for end in ends)):
                return preceding.signal
    return None


def joining_speed(caution: Caution) -> Speed | None:
    """The lowest speed stated for the points by which trains from a 3-aspect line reach its 4-aspect signal."""
    if not isinstance(caution.before, Preceding):
        return None
    speeds = [each.speed for each in caution.before.path.connections if each.states("speed")]
    return min(speeds, key=lambda speed: speed.fastest, default=None)
