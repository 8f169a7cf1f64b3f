"""Off TCB lines: station limits, and the outermost distant of a box."""

from collections.abc import Iterator

from compliance.subjects.layout_view import LayoutView
from compliance.subjects.ownership import distant_is_for, distant_is_stated_for, named_assets, same_box
from compliance.subjects.signals.rear import Preceding, further_back, post_at, shows_caution
from compliance.subjects.signals.site import off_tcb
from layouts.model import Asset
from layouts.model.facts.spacing import Role
from layouts.model.kinds import CAUTIONS, PROTECTING_SIGNALS, Kind
from layouts.trace import Lack, note

# How many signals back a box's outermost distant is looked for.
_FURTHEST = 5


def roles_show_station_limits(first: Asset, second: Asset) -> bool:
    """Whether one is a home signal and the next a section signal."""
    if first.values.get("role") is not Role.HOME or second.values.get("role") is not Role.SECTION:
        return False
    note(first.cell("role"))
    note(second.cell("role"))
    return True


def one_box_blank(one: Asset, other: Asset) -> Lack | None:
    """The blank `box`, if only one of the two states it. A buffer stop needs none."""
    blank = [each for each in (one, other) if "box" not in each.values]
    return blank[0].lack("box") if len(blank) == 1 and blank[0].kind is not Kind.BUFFER_STOP else None


def in_station_limits(survey: LayoutView, first: Asset, second: Asset) -> bool | None:
    """Whether two stop signals in a row are within one box's station limits. None where the layout does not say."""
    tracks = survey.layout.tracks
    if not (off_tcb(tracks[first.track]) and off_tcb(tracks[second.track])):
        return False
    if first.values.get("role") in (Role.SECTION, Role.INTERMEDIATE_BLOCK_HOME):
        return False
    if second.values.get("role") is Role.INTERMEDIATE_BLOCK_HOME:
        return False
    boxes = same_box(first, second)
    if second.kind is Kind.BUFFER_STOP and shows_caution(first):
        # That caution is measured to the buffer stop, as 2.9.4.1 does not hold the signal at danger for one.
        return False if boxes is False else None
    if boxes is not None:
        return boxes
    distants = [each for each in survey.serving(second.id) if each.kind in CAUTIONS]
    if any(first.id in distant.serves for distant in distants):
        return True
    if first.values.get("role") is Role.HOME and (
        second.values.get("role") is Role.SECTION or second.kind is Kind.BUFFER_STOP
    ):
        return True
    if second.kind is Kind.BUFFER_STOP and not distants:
        # No distant need list a buffer stop among its signals.
        return None
    # A signal with a distant of its own is the first of its box. A distant that lists several signals lists them all.
    own = (each for each in survey.serving(first.id) if each.kind in CAUTIONS)
    return False if distants or any(len(named_assets(survey, each, PROTECTING_SIGNALS)) > 1 for each in own) else None


def with_own_distant(survey: LayoutView, preceding: Preceding, stop: Asset) -> Preceding:
    """Where several distants stand together, as on a bracket, picks the one for that stop signal."""
    distant = preceding.distant
    if distant and distant_is_stated_for(survey, distant, stop) is False:
        for other in post_at(survey.network, preceding.path.start):
            if other.kind in CAUTIONS and distant_is_stated_for(survey, other, stop) is not False:
                return preceding._replace(arm=other) if preceding.arm else preceding._replace(signal=other)
    return preceding


def outermost_distants(survey: LayoutView, stop: Asset, nearest: Preceding) -> list[Preceding | None]:
    """Off TCB lines, the outermost distant of which `stop` is the first signal, on each path through `nearest`.

    None stands for a path that has none.
    """
    return list(dict.fromkeys(_outermost(survey, stop, nearest, (), None, _FURTHEST)))


def _outermost(
    survey: LayoutView, stop: Asset, here: Preceding, passed: tuple[Asset, ...], found: Preceding | None, left: int
) -> Iterator[Preceding | None]:
    """`passed` holds the stop signals between `here` and `stop`."""
    if (distant := here.distant) and all(distant_is_stated_for(survey, distant, each) is False for each in passed):
        stated = distant_is_for(survey, distant, here.path, stop)
        if stated or (stated is None and not passed and (found is None or _outer_of(here, found))):
            found = Preceding(distant, here.path)
    if here.signal.kind in PROTECTING_SIGNALS:
        passed += (here.signal,)
    if not left or not _may_read_past(survey, here.signal, stop):
        yield found
        return
    signals, ends = further_back(survey, here)
    if ends:
        yield found
    for each in signals:
        yield from _outermost(survey, stop, with_own_distant(survey, each, stop), passed, found, left - 1)


def _may_read_past(survey: LayoutView, signal: Asset, stop: Asset) -> bool:
    """Whether the distant for `stop` may stand before that signal. Past a stop signal, it takes `box` or `serves`."""
    if signal.kind not in PROTECTING_SIGNALS:
        return True
    return bool("box" in stop.values or survey.serving(stop.id)) and not same_box(signal, stop)


def _outer_of(outer: Preceding, inner: Preceding) -> bool:
    """Whether two distant signals in a row are for one stop signal: no crossing between them could claim the first."""
    between = outer.path.part(0, outer.path.length - inner.path.length)
    kinds = (outer.distant and outer.distant.kind, inner.signal.kind)
    return kinds == (Kind.DISTANT, Kind.DISTANT) and all(mark.kind for _, mark in between.marks())
