"""railML 3's parents and templates. An element takes from them whatever it does not say itself."""

from xml.etree.ElementTree import Element

from layouts.grouping import grouped
from layouts.problems import Unreadable

_LINKS = ("belongsToParent", "basedOnTemplate")
_MOST_ANCESTORS = 20


class Families:
    def __init__(self, root: Element) -> None:
        members = [each for tag in ("signalIS", "levelCrossingIS") for each in root.iter(tag)]
        self._by_id = {(each.tag, each.get("id")): each for each in members}
        links = ((each, name) for each in members for name in map(each.get, _LINKS))
        self._children = grouped(((each.tag, name), each) for each, name in links if name)

    def children(self, element: Element) -> list[Element]:
        return self._children.get((element.tag, element.get("id", "")), [])

    def lineage(self, element: Element, links: tuple[str, ...] = _LINKS) -> list[Element]:
        """The element, then those that it inherits from, the nearest first. Raises `Unreadable`."""
        found = [element]
        for each in found:
            for name in filter(None, map(each.get, links)):
                if (each.tag, name) not in self._by_id:
                    raise Unreadable(f"It inherits from {name[:60]!r}, which is not a {each.tag} of the file.")
                found.append(self._by_id[each.tag, name])
            if len(found) > _MOST_ANCESTORS:
                raise Unreadable("Its parents go round in a circle, or are too many. Correct their belongsToParent.")
        return found

    def head(self, element: Element) -> Element:
        """The whole that it is a part of: the post of a signal, or the crossing of all the tracks."""
        return self.lineage(element, _LINKS[:1])[-1]

    def located(self, element: Element) -> Element | None:
        """The element itself if it has a location, or else the nearest parent that has."""
        parents = self.lineage(element, _LINKS[:1])
        return next((each for each in parents if {"spotLocation", "linearLocation"} & {c.tag for c in each}), None)
