"""Whether an element is in use. Each version of railML says so in its own way."""

from enum import Enum
from xml.etree.ElementTree import Element

from layouts.readers.railml.parsing import is_true


class Service(Enum):
    """The value is how a note describes it."""

    IN_USE = "in use"
    PLANNED = "planned"
    PARTLY = "out of use in part or at times"
    DISABLED = "disabled"
    CLOSED = "closed"


_BY_WORD = {
    "operational": Service.IN_USE,
    "planned": Service.PLANNED,
    "conceptual": Service.PLANNED,
    "disabled": Service.DISABLED,
    **dict.fromkeys(("closed", "dismantled", "withdrawn"), Service.CLOSED),
}
_TIMES = {"operatingPeriodRef", "startTime", "endTime", "startDateTime", "endDateTime", "startDate", "endDate"}
_BOUNDS = {"from", "to", "validityTime", "validity"}
_OUT_OF_USE = {Service.PARTLY, Service.DISABLED, Service.CLOSED}


class States:
    def __init__(self, root: Element) -> None:
        # railML 3.1 and 3.2 list the states apart from their elements.
        self._listed: dict[str | None, set[Service]] = {}
        groups = {state: group for group in root.iter("infrastructureState") for state in group}
        for state in root.iter("elementState"):
            if name := state.get("refersToElement"):
                self._listed.setdefault(name, set()).add(_service(state, groups.get(state, state)))

    def of(self, *lineage: Element) -> Service:
        """Of the first element that has a state: a child that has none takes its parent's."""
        for element in lineage:
            own = [each for child in element for each in (child if child.tag == "states" else (child,))]
            states = [each for each in own if each.tag in ("state", "elementState")]
            if found := {_service(each, each) for each in states} | self._listed.get(element.get("id"), set()):
                if len(found) == 1:
                    return found.pop()
                return Service.PARTLY if found & _OUT_OF_USE else Service.PLANNED
        return Service.IN_USE


def _service(state: Element, group: Element) -> Service:
    """`group` is the `infrastructureState` that holds the state and may give its value and times, or else the state."""
    word = state.get("status") or state.get("value") or state.get("state") or group.get("value", "")
    service = _BY_WORD.get(word.removeprefix("other:"), Service.IN_USE)
    if service is Service.IN_USE and is_true(state, "disabled"):
        service = Service.DISABLED
    is_bounded = state.attrib.keys() & _TIMES or any(child.tag in _BOUNDS for child in state)
    is_bounded = is_bounded or group.find("validityTime") is not None
    return Service.PARTLY if is_bounded and service in _OUT_OF_USE else service
