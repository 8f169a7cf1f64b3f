"""Speed profiles, which may lie over one another, as rows of Speeds."""

from collections.abc import Iterator
from enum import Enum, auto
from itertools import groupby, pairwise
from typing import NamedTuple
from xml.etree.ElementTree import Element

from layouts.readers.railml.parsing import is_true
from layouts.units import kph
from layouts.values.speeds import Speed


class Trains(Enum):
    """The trains that a profile's speeds are for."""

    GENERAL = auto()
    # Freight trains, or those that a `decreasing` profile slows. Other trains may run faster.
    SLOWER = auto()
    TILTING = auto()


class SpeedStretch(NamedTuple):
    start: float
    end: float
    kph: float
    trains: Trains
    element: Element


def trains_of(profile: Element | None) -> Trains:
    if profile is None or is_true(profile, "isBasicSpeedProfile"):
        return Trains.GENERAL
    if profile.get("influence") == "decreasing" or _train_types(profile) == {"freight"}:
        return Trains.SLOWER
    tilts = any(each.get("actuation") != "none" for each in profile.findall("tilting"))
    return Trains.TILTING if tilts or _train_types(profile) == {"tiltingPassenger"} else Trains.GENERAL


def is_occasional(profile: Element) -> bool:
    """Whether a railML 3 profile slows every train alike, which is how temporary restrictions are given."""
    by_train = _train_types(profile) - {"all"} or any(each.tag in ("load", "braking", "tilting") for each in profile)
    return trains_of(profile) is Trains.SLOWER and not by_train and "maxCantDeficiency" not in profile.attrib


def _train_types(profile: Element) -> set[str]:
    return {each.get("type", "all") for each in profile.findall("trainType")}


def combined(stretches: list[SpeedStretch]) -> Iterator[tuple[float, float, Speed | None, Element]]:
    """From, to, the speed, and the element that gives it. The speed is None where only some trains have one."""
    waiting = sorted(stretches, key=lambda stretch: stretch[:3], reverse=True)
    # For each figure in force, the stretch that holds it furthest.
    active: dict[tuple[Trains, float], SpeedStretch] = {}
    pieces = []
    for start, end in pairwise(sorted({at for stretch in stretches for at in stretch[:2]})):
        while waiting and waiting[-1].start <= start:
            stretch = waiting.pop()
            if stretch.end >= active.setdefault((stretch.trains, stretch.kph), stretch).end:
                active[stretch.trains, stretch.kph] = stretch
        active = {key: stretch for key, stretch in active.items() if stretch.end > start}
        fastest = max(active.values(), key=lambda stretch: stretch.kph, default=None)
        pieces.append(((fastest is not None, _speed(list(active))), start, end, fastest))
    for (_, speed), same in groupby(pieces, lambda piece: piece[0]):
        run = list(same)
        if fastest := run[0][3]:
            yield run[0][1], run[-1][2], speed, fastest.element


def _speed(figures: list[tuple[Trains, float]]) -> Speed | None:
    """The slowest and the fastest make a differential."""
    general = [figure for trains, figure in figures if trains is Trains.GENERAL]
    if not general:
        return None
    low, high = min(figure for _, figure in figures), max(general)
    tilting = max((figure for trains, figure in figures if trains is Trains.TILTING), default=0)
    return Speed(*map(kph, sorted({low, high})), lettered={"EPS": kph(tilting)} if tilting > high else None)
