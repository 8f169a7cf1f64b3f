"""Directions of travel."""

from enum import StrEnum

from layouts.values.form import Notation, Undeclared, as_text
from layouts.values.simple import Choice
from layouts.words import spelling


class Direction(StrEnum):
    INCREASING = "increasing"
    DECREASING = "decreasing"
    BOTH = "both"


# A sign is a direction of travel as a number: +1 with the mileage, -1 against it.
SIGNS = {Direction.INCREASING: (1,), Direction.DECREASING: (-1,), Direction.BOTH: (1, -1)}
DIRECTION_OF = {1: Direction.INCREASING, -1: Direction.DECREASING}

_UP_OR_DOWN = {
    "up": "up",
    "u": "up",
    "updirection": "up",
    "down": "down",
    "dn": "down",
    "d": "down",
    "downdirection": "down",
}


def up_or_down(raw: object) -> str | None:
    """`up` or `down`, if the cell is a word for either."""
    return _UP_OR_DOWN.get(spelling(as_text(raw)))


class DirectionForm(Choice[Direction]):
    def read(self, raw: object, unit: str, notation: Notation) -> Direction:
        word = up_or_down(raw)
        if not word:
            return super().read(raw, unit, notation)
        if not notation.down:
            raise Undeclared(
                "down", f"'{as_text(raw)}' has no meaning yet. Set the Project's 'down' to increasing or decreasing."
            )
        down = SIGNS[Direction(notation.down)][0]
        return DIRECTION_OF[down if word == "down" else -down]


DIRECTION = DirectionForm("direction", Direction)
ONE_DIRECTION = DirectionForm("direction", DIRECTION_OF.values())
