"""A line speed that is tried in place of the layout's own."""

from __future__ import annotations

import re
from collections.abc import Sequence

from layouts.problems import Unreadable
from layouts.values.form import Notation
from layouts.values.positions import POSITION
from layouts.values.speeds import SPEED, Speed

_KEEPING = ", keeping the restrictions"
_WRITTEN = re.compile(rf"(.*?)(?: between (.*) and (.*?))?({_KEEPING})?")


class ProposedSpeed(Speed):
    """It holds on running lines within `span`, which is in metres, or everywhere if that is None. Its text says so."""

    __slots__ = ("keeps_restrictions", "span", "speed")

    def __init__(
        self, text: str, notation: Notation, between: Sequence[str] | None = None, keep_restrictions: bool = False
    ) -> None:
        """Raises `Unreadable`."""
        self.speed = speed = SPEED.read(text, "", notation)
        super().__init__(*speed.figures, lettered=speed.lettered)
        self.keeps_restrictions = keep_restrictions
        self.span: tuple[float, float] | None = None
        self._text = str(speed)
        if between:
            low, high = sorted(POSITION.read(each, "", notation) for each in between)
            if low == high:
                raise Unreadable(f"'{between[0]}' and '{between[1]}' are one place. Give the two ends of the stretch.")
            self.span = low.magnitude, high.magnitude
            self._text += f" between {POSITION.write(low, notation)} and {POSITION.write(high, notation)}"
        if keep_restrictions:
            self._text += _KEEPING

    @classmethod
    def from_text(cls, text: str, notation: Notation) -> ProposedSpeed:
        """Reads back what `str` gives, as a saved result holds it."""
        match = _WRITTEN.fullmatch(text.replace("\n", " "))
        assert match
        return cls(match[1], notation, match.group(2, 3) if match[2] else None, bool(match[4]))
