"""Gradients, held as the rise in each metre."""

from __future__ import annotations

import re

from layouts.problems import Unreadable
from layouts.units import figure
from layouts.values.form import NUMBER, Form, Notation, as_text

_GRADIENT = re.compile(
    rf"([-+]?)\s*(?:1\s*(?:in|:|/)\s*([-+]?)({NUMBER})|({NUMBER})\s*(%|‰)?)\s*(r|f|rising|falling)?", re.IGNORECASE
)
_SHARES = {"%": 100, "percent": 100, "‰": 1000, "per mille": 1000}


def show_gradient(rise: float) -> str:
    if abs(rise) < 1e-9:
        return "level"
    return f"1 in {figure(1 / abs(rise))} {'rising' if rise > 0 else 'falling'}"


class GradientForm(Form[float]):
    hint = "a gradient, as in `level`, `1 in 200 R`, `1 in 200 F`, `-1:200`, `0.5%` or `5‰`"

    def read(self, raw: object, unit: str, notation: Notation) -> float:
        text = as_text(raw)
        if text.casefold() in ("level", "0"):
            return 0.0
        match = _GRADIENT.fullmatch(text)
        if not match:
            raise Unreadable(f"'{text}' cannot be read. Write {self.hint}.")
        sign, run_sign, run, share, share_unit, word = match.groups()
        sign = sign or run_sign
        if sign and word and (sign == "-") != (word[0] in "fF"):
            raise Unreadable(f"'{text}' both rises and falls. Use a sign, or R or F.")
        unit = (share_unit or unit).casefold()
        if not run and unit in _SHARES:
            rise = float(share) / _SHARES[unit]
        elif run or unit.startswith("1"):
            if not float(run or share):
                raise Unreadable(f"'{text}' is no gradient. Write 'level' for level track.")
            rise = 1 / float(run or share)
        else:
            raise Unreadable(f"'{text}' has no unit. Write {self.hint}.")
        return -rise if sign == "-" or (word and word[0] in "fF") else rise

    def write(self, value: float, notation: Notation) -> str:
        return f"1 in {figure(1 / abs(value), 9)} {'R' if value > 0 else 'F'}" if value else "level"


GRADIENT = GradientForm()
