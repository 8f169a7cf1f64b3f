"""The Routes table."""

import re
from enum import StrEnum
from typing import NamedTuple

from layouts.model.record import Column, Record
from layouts.problems import Unreadable
from layouts.values.form import Form, Notation, as_text, cannot_read
from layouts.values.measures import LENGTH
from layouts.values.simple import IDS, TEXT, YES_NO, Choice
from layouts.words import plain


class RouteClass(StrEnum):
    MAIN = "main"
    WARNING = "warning"
    CALLING_ON = "calling-on"
    SHUNT = "shunt"
    POSA = "posa"
    # A path that the track allows, and for which the signal never clears.
    UNSIGNALLED = "unsignalled"


class Sequence(StrEnum):
    """The junction aspect sequences."""

    MAR = "MAR"
    MAF = "MAF"
    MAY_FA3 = "MAY-FA3"
    MAY_FA4 = "MAY-FA4"
    MAY_YY = "MAY-YY"
    MAF_SD = "MAF-SD"
    NONE = "none"


FLASHING = (Sequence.MAY_FA3, Sequence.MAY_FA4)
# The sequences whose aspects tell of the route before the junction signal does.
ADVANCE_SEQUENCES = (*FLASHING, Sequence.MAF_SD)
# Those that hold the junction signal at yellow.
FROM_YELLOW = (*FLASHING, Sequence.MAY_YY)


class RouteIndicator(StrEnum):
    JI = "JI"
    SARI = "SARI"
    MARI = "MARI"
    # One of a semaphore junction signal's stop arms.
    ARM = "ARM"


class Indication(NamedTuple):
    """What a signal shows for a route: each indicator that is lit, with its position or characters."""

    shows: tuple[tuple[RouteIndicator, str], ...] = ()

    def on(self, indicator: RouteIndicator) -> str | None:
        return dict(self.shows).get(indicator)

    @property
    def characters(self) -> list[tuple[RouteIndicator, str]]:
        """The alphanumeric part."""
        return [each for each in self.shows if each[0] in (RouteIndicator.SARI, RouteIndicator.MARI)]

    def __str__(self) -> str:
        return " + ".join(f"{indicator} {text}" for indicator, text in self.shows) or "none"


_INDICATORS = {
    RouteIndicator.JI: "(?:ji|plji|junction indicator|feather)(?: pos(?:ition)?)?|pos(?:ition)?",
    RouteIndicator.SARI: "sari|theatre",
    RouteIndicator.MARI: "mari|stencil",
    RouteIndicator.ARM: "arm",
}


class IndicationForm(Form[Indication]):
    hint = "`none`, `JI 1` to `JI 6`, `SARI 2`, `MARI X`, `ARM 2`, or two together, as in `JI 1 + SARI 2`"

    def read(self, raw: object, unit: str, notation: Notation) -> Indication:
        text = as_text(raw)
        if plain(text) in ("none", "no", "nil", "noindication"):
            return Indication()
        shows = [self._part(part.strip(), raw) for part in re.split(r"[+;,&]| and ", text)]
        if len(dict(shows)) < len(shows):
            raise Unreadable(f"'{text}' lights one indicator twice. Give each route a row of its own.")
        return Indication(tuple(sorted(shows)))

    def _part(self, part: str, raw: object) -> tuple[RouteIndicator, str]:
        for indicator, words in _INDICATORS.items():
            if match := re.fullmatch(rf"(?:{words})(?![a-z])\W*(\w.*?)\W*", part, re.IGNORECASE):
                if indicator is RouteIndicator.JI and not re.fullmatch("[1-6]", match[1]):
                    raise Unreadable(f"'{part}' is not a junction indicator's position. Write JI 1 to JI 6.")
                return indicator, match[1].upper()
        raise cannot_read(raw, self.hint)


class RouteRow(Record):
    """What the track cannot say about the routes that lcx finds on it."""

    table = "Routes"
    labels = frozenset({"id"})

    id = Column(TEXT, "Its id.", required=True, fact=False)
    signal = Column(TEXT, "The signal at which it starts.", required=True, fact=False, refers=("Assets",))
    exit = Column(TEXT, "The signal at which it ends.", required=True, fact=False, refers=("Assets",))
    via = Column(
        IDS,
        "Connections that it takes, where two paths exist.",
        blank="is the path through the fewest",
        default=(),
        fact=False,
        refers=("Connections",),
    )
    route_class = Column(
        Choice("class of route", RouteClass),
        "Its class: give each class of a route a row. From a shunt signal, blank is `shunt`. "
        "`unsignalled` says that a path is no route.",
        default=RouteClass.MAIN,
        fact=False,
        name="class",
    )
    sequence = Column(
        Choice("junction aspect sequence", Sequence),
        "Its junction aspect sequence.",
        blank="is unknown on a diverging route, and `none` on any other",
    )
    indication = Column(
        IndicationForm(), "Its route indication.", blank="is unknown on a route that needs one, and `none` on any other"
    )
    destination = Column(TEXT, "The line that it leads to.", blank="is told apart by `exit`")
    release_distance = Column(
        LENGTH,
        "How far before the signal its aspect is released, or steps up from yellow.",
        blank="is its signal's, if that has one, except for a calling-on route",
        setting=True,
    )
    outer_flashes = Column(YES_NO, "With MAY-FA4, whether the outer signal's double yellow flashes.", default=True)
