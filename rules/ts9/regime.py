"""What the two modules lay down for a sort of crossing, wherever it stands. Each sort is worked out once."""

from functools import cache, cached_property
from typing import NamedTuple

from compliance.subjects.crossings.site import CrossingSite
from layouts.model.crossing import Lights
from layouts.values.crossing_types import CrossingType, Designation, family
from rules.common.rule_book import AHBC, FULL_BARRIERS, has_keeper
from rules.gb.types import AUTOMATIC, CONTROLLED, LOCALLY_MONITORED, TRAIN_CREW, USER_WORKED

REMOTE = family("MCB-RC MCB-CCTV")
OPEN = family("OC")
# TW8 1.2, where its codes differ from a layout's.
_CODES = {"MCB-CCTV": "CCTV", "MCB-RC": "RC", "MCG": "MG", "TMOB": "TMO", "TMOG": "TMO", "BW": "UWC"}
# Stands for the crossing's own wrong-direction boards.
BOARD = "{board}"


class SheetItem(NamedTuple):
    item: str
    text: str
    sections: str


class Regime:
    """`lights` is None where they are not recorded."""

    def __init__(self, designation: Designation, lights: Lights | None, keeper: bool) -> None:
        self.designation = designation
        self.lights = lights
        self.keeper = keeper
        self.red_green = self.is_one_of(USER_WORKED) and lights is Lights.RED_GREEN
        self.white_lights = self.is_one_of(USER_WORKED) and lights is Lights.WHITE
        self.worked_by_trains = self.is_one_of(AUTOMATIC) or self.red_green or self.white_lights

    def is_one_of(self, types: frozenset[CrossingType]) -> bool:
        return self.designation.types <= types

    @cached_property
    def code(self) -> str:
        """As in `AHBC-X`."""
        code = str(self.designation._replace(wrong_direction=False))
        code = "R/G" if self.red_green else _CODES.get(code, code)
        return f"{code}-X" if self.designation.wrong_direction else code

    @cached_property
    def _own(self) -> list[tuple[str, str, str]]:
        """What it counts as, with its section of TW8 and of TS9."""
        of, keeper = self.is_one_of, self.keeper
        choices = (
            (of(AHBC), "automatic half barriers", "TW8 3", "TS9 1"),
            (of(LOCALLY_MONITORED), "locally monitored crossings", "TW8 4", "TS9 2"),
            (of(FULL_BARRIERS), "full barriers", "TW8 5", "" if keeper else "TS9 3"),
            (of(family("MCG")) and not keeper, "gates worked by a signaller", "", "TS9 5"),
            (keeper, "crossings with a keeper", "TW8 8", "TS9 6"),
            (of(OPEN), "open crossings", "TW8 6", ""),
            (self.red_green, "red and green lights", "TW8 7", "TS9 4"),
            (of(TRAIN_CREW), "train crew crossings", "TW8 9", ""),
            (of(family("UWC BW")) and not self.red_green, "occupation and accommodation crossings", "TW8 10", "TS9 7"),
            (of(family("STAFF")) or self.white_lights, "barrow and foot crossings", "TW8 11", "TS9 8"),
        )
        return [choice[1:] for choice in choices if choice[0]]

    @cached_property
    def signallers_sections(self) -> str:
        """Its own sections of TS9. With none, no signaller deals with it."""
        return "; ".join(section for _, _, section in self._own if section)

    @cached_property
    def sections_that_apply(self) -> SheetItem:
        text = f"The general instructions{''.join(f', and those for {words}' for words, _, _ in self._own)}."
        if self.is_one_of(USER_WORKED) and self.lights is None:
            text += " Its lights are not recorded, and any would change this sheet."
        own = (section for _, *sections in self._own for section in sections if section)
        return SheetItem("Sections that apply", text, "; ".join(["TW8 1", "TW8 2", *own, "TS9 9"]))

    @cached_property
    def wrong_direction_move(self) -> tuple[str, str] | None:
        """What it needs, and the sections that say so."""
        of, controls = self.is_one_of, self.designation.wrong_direction
        stop_short = "the driver stops short, sounds the horn, and crosses only if it is safe."
        if of(AHBC):
            if controls:
                text = f"Allowed from behind {BOARD}. One that starts beyond it needs local control."
                return text, "TS9 1.7.2; TW8 2.2"
            return "Only with an attendant in local control.", "TS9 1.7.1; TS9 1.11; TW8 2.3"
        if of(LOCALLY_MONITORED):
            if controls:
                return "The controls work for it, at the speed on its board.", "TW8 2.2"
            return "The driver stops short, and crosses when it is safe with the horn sounding.", "TW8 4.2"
        if of(CONTROLLED):
            return self._move_over_controlled()
        if self.red_green:
            text = f"Allowed from behind {BOARD}. From beyond it," if controls else "At caution:"
            return f"{text} {stop_short}", "TS9 4.7; TW8 7.2"
        if self.white_lights:
            text = "The controls work for it." if controls else "The driver is reminded of the crossing, and cautioned."
            return text, "TS9 8.2; TW8 11.2"
        return None

    def _move_over_controlled(self) -> tuple[str, str] | None:
        if self.is_one_of(REMOTE):
            text = (
                "With an attendant, it crosses on a green handsignal. With none, it stops opposite the other line's "
                "protecting signal until the barriers are down and the crossing is clear. Single line working needs an "
                "attendant, unless the box's instructions say otherwise."
            )
            return text, "TS9 6.6; TS9 6.7.2" if self.keeper else "TS9 3.11; TS9 3.12"
        if self.keeper:
            return "At caution, on the keeper's green handsignal or past gates that rest across the road.", "TS9 6.5"
        if self.is_one_of(FULL_BARRIERS):
            return "It crosses on a green handsignal, once the barriers are down and the crossing is clear.", "TS9 3.10"
        return None


_regime = cache(Regime)


def regime_of(site: CrossingSite) -> Regime:
    crossing = site.crossing
    return _regime(site.designation, crossing.values.get("lights"), has_keeper(crossing))


def appendix_entry(site: CrossingSite) -> str:
    """As in `Mill Lane LC (AHBC-X)`."""
    # A keeper makes no difference to the code, so one that is undecided does not keep it from the list.
    name, code = site.title, _regime(site.designation, site.crossing.values.get("lights"), False).code
    return f"{name}{'' if name.upper().endswith(' LC') else ' LC'} ({code})"
