"""railML 3's measures: from a mileage, in its own unit and with its jumps, to a distance along a net element."""

from itertools import pairwise
from typing import NamedTuple
from xml.etree.ElementTree import Element

from layouts.problems import Unreadable
from layouts.readers.railml.parsing import number
from layouts.units import CHAIN, MILE, YARD, figure
from layouts.words import plain

_UNITS = {
    **dict.fromkeys(("m", "metre", "meter"), 1.0),
    **dict.fromkeys(("km", "kilometre", "kilometer"), 1000.0),
    **dict.fromkeys(("mi", "mile"), MILE),
    **dict.fromkeys(("ch", "chain"), CHAIN),
    **dict.fromkeys(("yd", "yard"), YARD),
    **dict.fromkeys(("ft", "foot", "feet"), YARD / 3),
}
# Measures this near are the same, in metres.
_SAME = 0.001
# A mileage may differ from its length by the greater of these, as a drawn line may. More than that hides a jump.
_MOST_METRES, _MOST_SHARE = 15.0, 0.02


class Tie(NamedTuple):
    """A point whose mileage is known: its share of the way along the net element, and its measure in metres."""

    share: float
    measure: float


class Mileages:
    def __init__(self, root: Element) -> None:
        self._systems = {each.get("id"): each for each in root.iter("linearPositioningSystem")}
        self._changes = list(root.iter("mileageChange"))
        self._jumps: dict[str | None, list[tuple[float, float]]] = {}
        self._ties: dict[Element, dict[str | None, list[Tie]]] = {}

    def measure(self, coordinate: Element, system: str | None) -> float:
        """In metres. Raises `Unreadable`."""
        return number(coordinate, "measure") * self._unit(system)

    def _unit(self, system: str | None) -> float:
        if system is None and len(self._systems) == 1:
            (system,) = self._systems
        word = self._systems[system].get("units", "m") if system in self._systems else "m"
        unit = _UNITS.get(plain(word.removeprefix("other:")).removesuffix("s"))
        if unit is None:
            raise Unreadable(f"Its mileage is in {word[:40]!r}, which is not a unit that lcx knows. Use metres.")
        return unit

    def length(self, element: Element) -> float | None:
        """The mileage that a net element covers, without its jumps."""
        for ties in self._ties_of(element).values():
            if ties[0].share == 0 and ties[-1].share == 1:
                steps = (abs(b.measure - a.measure) for a, b in pairwise(ties) if a.share != b.share)
                if length := sum(steps):
                    return length
        return None

    def at_share(self, element: Element, share: float) -> float | None:
        """The mileage in metres, that share of the way along a net element."""
        for ties in self._ties_of(element).values():
            for first, last in pairwise(ties):
                if first.share <= share <= last.share != first.share:
                    part = (share - first.share) / (last.share - first.share)
                    return first.measure + part * (last.measure - first.measure)
        return None

    def along(self, element: Element, length: float, coordinate: Element) -> float | None:
        """How far along a net element a measure lies, or None if it has no such mileage. Raises `Unreadable`."""
        by_system, system = self._ties_of(element), coordinate.get("positioningSystemRef")
        only = next(iter(by_system)) if len(by_system) == 1 else ""
        ties = by_system.get(only if None in (system, only) else system, [])
        steps = [(a, b) for a, b in pairwise(ties) if a.share != b.share and a.measure != b.measure]
        if not steps:
            return None
        measure, name = self.measure(coordinate, system or only), element.get("id")
        holding = [(a, b) for a, b in steps if (measure - a.measure) * (measure - b.measure) <= 0]
        if not holding:
            if min(tie.measure for tie in ties) < measure < max(tie.measure for tie in ties):
                raise Unreadable(f"Its measure falls in a gap in the mileage of {name}. Correct it, or give it a pos.")
            holding = [min(steps, key=lambda step: min(abs(measure - tie.measure) for tie in step))]
        found = [length * _share(measure, step, length, name) for step in holding]
        if max(found) - min(found) > 1:
            raise Unreadable(f"The mileage of {name} passes its measure twice. Give it a pos or an intrinsicCoord.")
        return found[0]

    def _ties_of(self, element: Element) -> dict[str | None, list[Tie]]:
        """By positioning system, in order along the net element. A jump is two ties at one place."""
        if element not in self._ties:
            found: dict[str | None, list[Tie]] = {}
            for positioning in element.findall("associatedPositioningSystem"):
                for point in positioning.findall("intrinsicCoordinate"):
                    for coordinate in point.findall("linearCoordinate"):
                        system = coordinate.get("positioningSystemRef") or positioning.get("positioningSystemRef")
                        tie = Tie(number(point, "intrinsicCoord"), self.measure(coordinate, system))
                        found.setdefault(system, []).append(tie)
            self._ties[element] = {system: self._with_jumps(ties, system) for system, ties in found.items()}
        return self._ties[element]

    def _with_jumps(self, ties: list[Tie], system: str | None) -> list[Tie]:
        """With the jumps that are declared apart from the net element, and lie between two of its ties."""
        ties = sorted(ties, key=lambda tie: tie.share)
        whole = ties[:1]
        for first, last in pairwise(ties):
            low, high = sorted((first.measure, last.measure))
            inside = [jump for jump in self._jumps_of(system) if low + _SAME < min(jump) and max(jump) < high - _SAME]
            if first.measure > last.measure:
                inside = [jump[::-1] for jump in reversed(inside)]
            bounds = [first.measure, *(measure for jump in inside for measure in jump), last.measure]
            runs = [abs(end - start) for start, end in zip(bounds[::2], bounds[1::2], strict=True)]
            for count, jump in enumerate(inside, 1):
                share = first.share + (last.share - first.share) * sum(runs[:count]) / sum(runs)
                whole += (Tie(share, measure) for measure in jump)
            whole.append(last)
        return whole

    def _jumps_of(self, system: str | None) -> list[tuple[float, float]]:
        """The measure before each jump and the one after it, as the mileage rises."""
        if system not in self._jumps:
            self._jumps[system] = sorted({*self._anchored(system), *self._changed(system)})
        return self._jumps[system]

    def _anchored(self, system: str | None) -> list[tuple[float, float]]:
        """An anchor gives the true distance to the next. What is left of the difference in mileage is a jump."""
        if system not in self._systems:
            return []
        anchors = [each for each in self._systems[system].findall("anchor") if each.get("measure")]
        sign = -1 if _falls(self._systems[system]) else 1
        jumps: list[tuple[float, float]] = []
        for anchor, following in pairwise(anchors):
            if anchor.get("measureToNext"):
                before = self.measure(anchor, system) + sign * number(anchor, "measureToNext") * self._unit(system)
                if abs((after := self.measure(following, system)) - before) > _SAME:
                    jumps.append((before, after) if sign > 0 else (after, before))
        return jumps

    def _changed(self, system: str | None) -> list[tuple[float, float]]:
        jumps = []
        for change in self._changes:
            spots = sorted(change.findall("spotLocation"), key=lambda spot: spot.get("id") != change.get("from"))
            coordinates = (each for spot in spots for each in spot.findall("linearCoordinate"))
            measures = [
                self.measure(each, system) for each in coordinates if each.get("positioningSystemRef") == system
            ]
            if len(measures) == 2:
                before, after = (
                    measures[::-1] if system in self._systems and _falls(self._systems[system]) else measures
                )
                jumps.append((before, after))
        return jumps


def _falls(system: Element) -> bool:
    given = system.get("startMeasure") and system.get("endMeasure")
    return bool(given) and number(system, "startMeasure") > number(system, "endMeasure")


def _share(measure: float, step: tuple[Tie, Tie], length: float, name: str | None) -> float:
    first, last = step
    covered, long = abs(last.measure - first.measure), (last.share - first.share) * length
    at_a_tie = min(abs(measure - first.measure), abs(measure - last.measure)) <= _SAME
    if not at_a_tie and abs(covered - long) > max(_MOST_METRES, _MOST_SHARE * long):
        both = f"the mileage of {name} covers {figure(covered)} m where its length is {figure(long)} m"
        raise Unreadable(f"It is placed by a measure, but {both}. Give it a pos, or say where the mileage jumps.")
    return first.share + (last.share - first.share) * (measure - first.measure) / (last.measure - first.measure)
