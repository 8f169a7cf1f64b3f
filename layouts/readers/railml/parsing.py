"""Parsing railML safely, and keeping only the elements that are read."""

from collections import Counter
from typing import NamedTuple
from xml.etree.ElementTree import Element, ParseError, SubElement

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from layouts import limits
from layouts.origin import Place
from layouts.problems import Unreadable, unusable

_CHUNK = 1 << 20
_LARGEST = 1e9
# The parts of a file that group their elements by kind, as in `<signals><signal/></signals>`, and the kinds read.
_READ = {
    "trackTopology": {"connection", "bufferStop", "switch", "crossing", "openEnd", "macroscopicNode", "state"},
    "trackElements": {"speedChange", "gradientChange", "levelCrossing"},
    "ocsElements": {"signal"},
    "geometry": {"gradientCurve"},
    "functionalInfrastructure": {
        *("track", "switchIS", "crossing", "signalIS", "bufferStop", "levelCrossingIS"),
        *("speedSection", "mileageChange"),
    },
}
_UNREAD_PARTS = {"timetable", "rollingstock", "infrastructureVisualizations", "visualizations"}
# These say nothing that a check could use, so they are dropped without a note.
_DECORATION = {"metadata", "geoCoord", "geometricCoordinate", "gmlLocation", "gmlLocations", "designator", "routes"}


class Parsed(NamedTuple):
    """Tags have no namespace, since each version has its own. `unread` counts the dropped elements by tag."""

    root: Element
    unread: Counter[str]


class _Builder:
    """The parser's target."""

    def __init__(self, whole: Place) -> None:
        self._whole = whole
        self._top = Element("")
        self._open = [self._top]
        # How deep the parser is inside an element that is being dropped.
        self._dropping = 0
        self._items = 0
        self._unread: Counter[str] = Counter()
        # Where the parser was, in tags, so that one endless tag can be noticed.
        self.tags_seen = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.tags_seen += 1
        if len(self._open) + self._dropping > limits.NESTING:
            raise limits.too_much(self._whole, "It is nested too deeply", f"{limits.NESTING} levels")
        if self._dropping or (tag := tag.rpartition("}")[2]) in _DECORATION:
            self._dropping += 1
            return
        read = _READ.get(self._open[-2].tag) if len(self._open) > 1 else None
        if tag in _UNREAD_PARTS or (read is not None and tag not in read):
            self._items += tag not in self._unread
            self._unread[tag] += 1
            self._dropping = 1
        else:
            self._items += 1 + len(attributes)
            self._open.append(SubElement(self._open[-1], tag, attributes))
        limits.check_count(self._whole, self._items, limits.RAILML_ITEMS, "elements and attributes")

    def end(self, tag: str) -> None:
        if self._dropping:
            self._dropping -= 1
        else:
            self._open.pop()

    def close(self) -> Parsed:
        return Parsed(next(iter(self._top), self._top), self._unread)


def parse(data: bytes, whole: Place) -> Parsed:
    builder = _Builder(whole)
    parser = DefusedXMLParser(target=builder)
    try:
        since_a_tag = 0
        for start in range(0, len(data), _CHUNK):
            before = builder.tags_seen
            parser.feed(data[start : start + _CHUNK])
            since_a_tag = since_a_tag + _CHUNK if builder.tags_seen == before else 0
            limits.check_feature_size(whole, since_a_tag, "elements")
        parser.close()
    except DefusedXmlException:
        message = "It declares XML entities, which lcx never expands or fetches. Export it with no DOCTYPE."
        raise unusable(whole, message) from None
    except ParseError as error:
        place = whole._replace(row=error.position[0])
        raise unusable(place, f"It is not valid XML: {error}. Export it again.") from None
    except (ValueError, LookupError):
        raise unusable(whole, "Its encoding cannot be read. Save it as UTF-8.") from None
    return builder.close()


def number(element: Element, name: str) -> float:
    """Raises `Unreadable`."""
    text = element.get(name)
    if text is None:
        raise Unreadable(f"<{element.tag}> has no {name}.")
    try:
        value = float(text)
    except ValueError:
        value = _LARGEST
    if not abs(value) < _LARGEST:
        raise Unreadable(f"{name}: {text[:40]!r} is not a number that can be used.")
    return value


def is_true(element: Element, name: str) -> bool:
    return element.get(name, "").strip() in ("true", "1")
