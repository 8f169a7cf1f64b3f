"""The first caution for a stop signal, on each path."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from compliance.engine.subject import Subject
from compliance.subjects.junctions.between import is_main_route
from compliance.subjects.not_recorded import unsignalled
from compliance.subjects.ownership import distant_is_stated_for, note_assignment
from compliance.subjects.signals.braking_room import entry_speed
from compliance.subjects.signals.rear import Preceding, behind, behind_in_sequence, shows_caution
from compliance.subjects.signals.sections import OpenApproach, Section
from compliance.subjects.signals.site import SignalSite, off_tcb
from compliance.subjects.signals.speeds import falls_along
from compliance.trains.braking import Braking
from layouts.model import Asset
from layouts.model.kinds import CAUTIONS, Kind
from layouts.trace import Lack, Unknown, answer
from layouts.track.marks import Mark
from layouts.track.search import End, Ending, search
from layouts.units import EPSILON, Quantity
from layouts.unknown_figures import may_be_unknown
from layouts.values.speeds import Speed

# How far beyond the signal before last a named first caution is looked for, in metres.
_NAMED_REACH = 10000.0


class Spacing(Subject):
    """One path to a stop signal: a `Caution`, or an `UndrawnCaution`."""

    site_type = SignalSite

    @classmethod
    def at(cls, site: SignalSite) -> Iterable[Any]:
        return [*site.view(_cautions), *map(UndrawnCaution, OpenApproach.at(site))]


class UndrawnCaution(Spacing):
    """A path on which the first caution would stand off the drawing."""

    def __init__(self, approach: OpenApproach) -> None:
        self.approach = approach
        self.key = self.involves = approach.key
        self.path, self.doubt = approach.path, approach.doubt


class Caution(Spacing):
    """A first caution and the stop signal that it warns of, on one path."""

    # The signal or the end that comes before a 4-aspect first caution, where that can show no YY.
    before: Preceding | End | None = None
    # A blank that leaves it open whether `earlier` is the first caution instead.
    open: Lack | None = None
    earlier: Caution | None = None
    # Whether `first_caution` names it, and whether that is further back than the aspects give.
    named = False
    further_back = False
    # Whether it is a 4-aspect junction signal that leads to a 3-aspect line.
    to_three_aspects = False

    def __init__(self, section: Section, first: Preceding) -> None:
        self.section = section
        self.survey = section.survey
        self.stop = section.stop
        self.first = first
        self.signal = first.signal
        self.run = self.path = first.path
        self.key = self.involves = (self.signal.id, self.stop.id)
        self.cells = (self.signal.cell("position"), self.stop.cell("position"))
        self.doubt = section.doubt
        self.span = f"the distance from {self.signal.title} to {self.stop.title}"

    @classmethod
    def at(cls, site: SignalSite) -> Iterable[Any]:
        return site.view(_cautions)

    @answer
    def speed(self) -> Speed:
        """The speed at which braking starts."""
        if self.signal.kind is not Kind.MAIN and not self.named:
            note_assignment(self.signal, self.stop.title)
        return entry_speed(self.survey, self.signal, self.run)

    @answer
    def gradient(self) -> float:
        return self.run.mean_gradient()

    @answer
    @may_be_unknown
    def msbd(self) -> Quantity:
        return self.survey.per_layout(Braking).stopping(self.speed, self.run, self.gradient)

    @property
    def single_yellow(self) -> Asset | None:
        """The signal that shows Y, in a 4-aspect sequence."""
        signal = self.section.signal
        return signal if signal is not self.signal and signal.aspect_count == 4 else None

    @property
    def speed_falls(self) -> bool:
        """Whether either figure of the permissible speed falls on the way. Raises `Unknown`."""
        return bool(falls_along(self.run, 0.0))

    @property
    def drawing_ends(self) -> bool:
        """Whether an earlier 4-aspect signal may stand off the drawing."""
        return isinstance(self.before, End) and self.before.why is Ending.DRAWING

    @property
    def unsure(self) -> Lack | None:
        """What is lacking, if no train may be signalled along this path."""
        return unsignalled(self.survey.layout, self.run)

    @property
    def colour_lights_on_tcb(self) -> bool:
        if self.signal.kind is Kind.DISTANT_BOARD or self.signal.semaphore or self.stop.semaphore:
            return False
        return self.section.on_tcb and not off_tcb(self.survey.layout.tracks[self.signal.track])


def _cautions(site: SignalSite) -> list[Caution]:
    stop = site.asset
    named = stop.values.get("first_caution", ())
    cautions: list[Caution] = []
    for section in Section.at(site):
        cautions += _named(section, named) if named else _derived(section)
    if stop.states("first_caution") and (doubt := _misnamed(stop, cautions)):
        for caution in cautions:
            if not caution.named:
                caution.doubt = caution.doubt or doubt
    return cautions


def _misnamed(stop: Asset, cautions: list[Caution]) -> Lack | None:
    """What is lacking if `first_caution` is not yet known, or names a signal that cannot be one."""
    if "first_caution" in stop.undecided:
        return stop.lack("first_caution")
    for named in stop.values["first_caution"]:
        if all(caution.signal.id != named for caution in cautions):
            todo = f"{named} gives no caution on any path to {stop.id}. Correct first_caution for {stop.id}."
            return Lack("Assets: first_caution", todo, stop.cell("first_caution"))
    return None


def _derived(section: Section, only: Preceding | End | None = None) -> Iterator[Caution]:
    """The first cautions that the aspects give. With `only`, just for paths through that signal or end in rear."""
    signal, aspects = section.signal, section.signal.aspect_count
    if signal.kind not in CAUTIONS or aspects != 4:
        for distant in filter(None, section.distants):
            yield Caution(section, distant)
        if section.distant or signal.kind is not Kind.MAIN or aspects == 2 or section.station_limits:
            return
    if aspects == 4 and (befores := [only] if only else signals_in_rear(section)):
        for before in befores:
            yield _four_aspect(section, before)
        return
    caution = Caution(section, section.preceding)
    if aspects is None:
        caution.doubt = caution.doubt or signal.lack("aspects")
    yield caution


def signals_in_rear(section: Section) -> list[Preceding | End]:
    """What comes before the section's own signal, on each path by which a main route reaches it."""
    signals, ends = behind_in_sequence(section.survey, section.preceding)
    return [each for each in signals if is_main_route(section.survey, each, section.signal)] + ends


def _four_aspect(section: Section, before: Preceding | End) -> Caution:
    if isinstance(before, End) or not _may_have_four(before.signal):
        later = Caution(section, section.preceding)
        later.before = before
        return later
    lack = None if before.signal.aspect_count else before.signal.lack("aspects")
    stop = section.stop
    # Separate stop and distant signals make a 3-aspect line too.
    if stop.aspect_count != 4 and stop.kind is Kind.MAIN:
        try:
            if section.diverges:
                if stop.aspect_count:
                    later = Caution(section, section.preceding)
                    later.to_three_aspects = True
                    return later
                lack = lack or stop.lack("aspects")
        except Unknown as unknown:
            lack = lack or unknown.lacks[0]._replace(choices=())
    earlier = Caution(section, before.then(section.run))
    if not lack:
        return earlier
    later = Caution(section, section.preceding)
    later.open, later.earlier = lack, earlier
    return later


def _may_have_four(signal: Asset) -> bool:
    aspects = signal.aspect_count
    return aspects == 4 or (aspects is None and signal.kind is Kind.MAIN)


def _named(section: Section, named: tuple[str, ...]) -> Iterator[Caution]:
    """On each path, the named signal that is nearest. A path with none of them keeps the caution that we find."""

    def chosen(first: Preceding, derived: Iterable[Caution]) -> Caution:
        caution = Caution(section, first)
        ours = [each.earlier or each for each in derived]
        caution.named = True
        caution.further_back = not ours or any(each.run.length < first.path.length - EPSILON for each in ours)
        caution.cells += (section.stop.cell("first_caution"),)
        return caution

    def is_named(mark: Mark) -> bool:
        """A distant that is something else's is no caution for this signal, whatever `first_caution` says."""
        if not (mark.id in named and isinstance(mark, Asset) and shows_caution(mark)):
            return False
        return mark.kind not in CAUTIONS or distant_is_stated_for(section.survey, mark, section.stop) is not False

    def post(preceding: Preceding) -> Preceding | None:
        for signal in (preceding.signal, preceding.arm):
            if signal and is_named(signal):
                return Preceding(signal, preceding.path)
        return None

    if first := post(section.preceding):
        yield chosen(first, [Caution(section, first)])
        return
    further = behind(section.survey, section.preceding)
    for end in further.ends:
        yield from _derived(section, end)
    for before in further.signals:
        whole = before.then(section.run)
        if first := post(whole):
            yield chosen(first, _derived(section, before))
            continue
        hits, ends = search(
            section.survey.network,
            before.path.start,
            is_named,
            ahead=False,
            reach=_NAMED_REACH,
        )
        for mark, path in hits:
            assert isinstance(mark, Asset)
            yield chosen(Preceding(mark, path + whole.path), _derived(section, before))
        if ends:
            yield from _derived(section, before)
