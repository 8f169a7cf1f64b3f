"""Scheme plan symbols. Each stands on the left of its trains, and lies the way that they run."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

from markupsafe import Markup

from layouts.model import Asset, Kind
from reports.html.drawings.svg import box, line, number, tag, text

# How far from the track a symbol's head lies.
POST = 15.0

_LAMPS = {2: "red green", 3: "red yellow green", 4: "red yellow green yellow"}
_LETTERS = {
    Kind.LIMIT_OF_SHUNT: "L",
    Kind.DCI: "D",
    Kind.BU: "BU",
    Kind.POINTS_INDICATOR: "PI",
    Kind.WRONG_DIRECTION_BOARD: "X",
    Kind.WHISTLE_BOARD: "W",
    Kind.SPEED_WHISTLE_BOARD: "SW",
    Kind.PLUNGER: "P",
    Kind.CONTROL_UNIT: "CU",
    Kind.TELEPHONE: "T",
}
# What is drawn on a board's face, which is centred on (15, -15).
_FACES = {
    Kind.WARNING_BOARD: '<path class="bold" d="M15,-21v12M9,-15h12"/>',
    Kind.SPEED_BOARD: '<path class="bold" d="M10,-20l10,10M10,-10l10,-10"/>',
    Kind.MINI_SPEED_BOARD: '<path d="M12,-18l6,6M12,-12l6,-6"/>',
    Kind.STOP_BOARD: '<circle class="red" cx="15" cy="-15" r="4"/>',
    Kind.DISTANT_BOARD: '<path class="yellow" d="M11,-20l4,3l4,-3v10h-8z"/>',
    Kind.PRI: '<path d="M10,-15h10M16,-19l4,4l-4,4"/>',
}
_DISC = '<path d="M0,0v-15h8"/><circle cx="15" cy="-15" r="7"/>'
_SHAPES: dict[str, str] = {
    Kind.SHUNT: '<path d="M0,0v-10h8"/><path class="face" d="M8,-9v-12a12,12 0 0 1 12,12z"/>',
    Kind.BUFFER_STOP: '<path class="bold" d="M-6,-8h6v16h-6"/>',
    Kind.BANNER: f'{_DISC}<path class="bold" d="M15,-21v12"/>',
    Kind.SPLITTING_BANNER: f'{_DISC}<circle cx="29" cy="-15" r="7"/><path class="bold" d="M15,-21v12M29,-21v12"/>',
    Kind.BANNER_JUNCTION: f'{_DISC}<path class="bold" d="M15,-21v12M22,-15l7,-5"/>',
    Kind.STRIKE_IN: '<path d="M0,0v-22"/><path class="solid" d="M0,-22l12,6l-12,6z"/>',
    "positive_start": '<path d="M0,0v-22"/><path class="face" d="M0,-22l12,6l-12,6z"/>',
    Kind.AWS: '<path d="M0,0v-20"/><path class="face" d="M-6,-6l13,6l-13,6z"/>',
    Kind.INSULATED_JOINT: '<path d="M0,7v-27M-4,-7h8M-4,7h8"/>',
    Kind.PLATFORM_END: '<path d="M0,0v-20"/><path class="face" d="M-7,-5h14v-7h-14z"/>',
}


class Symbol(NamedTuple):
    kind: Kind
    aspects: int = 0

    @classmethod
    def of(cls, asset: Asset) -> Symbol:
        return cls(asset.kind, asset.values.get("aspects", 0) if asset.kind is Kind.MAIN else 0)

    @property
    def name(self) -> str:
        return f"{self.aspects}-aspect signal" if self.aspects else self.kind.noun

    @property
    def reach(self) -> float:
        """How far it lies along the track from its foot."""
        return 9.0 + 9 * self.aspects if self.aspects > 2 else 36.0 if self.kind is Kind.SPLITTING_BANNER else 27.0

    def at(self, x: float, y: float, way: int) -> Markup:
        """With its foot at that point, for trains that run to the right (1) or the left (-1)."""
        turn = f"translate({number(x)} {number(y)})" + (" rotate(180)" if way < 0 else "")
        shape = tag("g", "symbol", _shape(self), transform=turn)
        letters = _LETTERS.get(self.kind) or getattr(self.kind, "letters", "")
        return shape + text("letters", x + 15 * way, y - POST * way + 3, letters) if letters else shape


@cache
def _shape(symbol: Symbol) -> Markup:
    if symbol.kind in _SHAPES:
        return Markup(_SHAPES[symbol.kind])
    post = line("", (0, 0), (0, -POST), (8, -POST))
    if symbol.kind not in (Kind.MAIN, Kind.DISTANT):
        return post + box("face", 7, -POST - 7, 16, 14) + Markup(_FACES.get(symbol.kind, ""))
    lamps = ("yellow green" if symbol.kind is Kind.DISTANT else _LAMPS.get(symbol.aspects, "face")).split()
    heads = (tag("circle", lamp, cx=12.5 + 9 * index, cy=-POST, r=4.5) for index, lamp in enumerate(lamps))
    triangle = Markup('<path class="face" d="M-4,-4h8l-4,-7z"/>' if symbol.kind is Kind.DISTANT else "")
    return post + Markup().join(heads) + triangle
