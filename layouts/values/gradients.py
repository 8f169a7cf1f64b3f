"""Gradients, held as the rise in each metre."""

import re

from layouts.problems import Unreadable
from layouts.units import figure
from layouts.values.form import LARGEST, NUMBER, Form, Notation, as_figures, as_text, cannot_read, made_a_date

_SENSE = r"r|f|ris(?:e|ing)|fall(?:ing)?"
_GRADIENT = re.compile(
    rf"(?P<before>{_SENSE})?\s*(?P<sign>[-+]?)\s*"
    rf"(?:1\s*(?:in|:|/)\s*(?P<run_sign>[-+]?)(?P<run>{NUMBER})"
    rf"|(?P<figure>{NUMBER})\s*(?P<unit>%|‰|per ?cent|per ?mille?|mm/m)?)"
    rf"\s*\(?(?P<after>{_SENSE})?\)?"
)
_LEVEL = re.compile(r"(?:level|lvl|l|flat)(?: (?:level|l))?|[-+]?0*\.?0+(?: (?:level|l))?|(?:1 in )?∞")
_UP_OR_DOWN = re.compile(r"(?<![a-z])(up|down|dn|u|d)(?![a-z])")
_SHARES = {"%": 100, "percent": 100, "pct": 100, "‰": 1000, "permille": 1000, "permil": 1000, "mm/m": 1000}
_ONE_IN = re.compile(r"(?:1|one)(?:in|:|/)[a-z]?")


def show_gradient(rise: float) -> str:
    if abs(rise) < 1e-9:
        return "level"
    return f"1 in {figure(1 / abs(rise))} {'rising' if rise > 0 else 'falling'}"


def _was_a_time(raw: object) -> bool:
    """Excel takes `1:200` as an hour and 200 minutes, and shows that share of a day: 0.180555556."""
    if not isinstance(raw, float) or not 0 < raw < 8 or round(raw, 5) == raw:
        return False
    return abs(raw * 24 * 60 - round(raw * 24 * 60)) < 1e-5


def has_sense(raw: object) -> bool:
    """Whether a gradient says which way it slopes, or is level."""
    body = as_figures(raw).casefold()
    match = _GRADIENT.fullmatch(body)
    return not match or bool(_LEVEL.fullmatch(body)) or any(match.group("before", "sign", "run_sign", "after"))


class GradientForm(Form[float]):
    hint = "a gradient, as in `level`, `1 in 200 R`, `1 in 200 F`, `-1:200`, `0.5%` or `5‰`"
    figures = True

    def read(self, raw: object, unit: str, notation: Notation) -> float:
        text, unit = as_text(raw), re.sub(r"[\s_]", "", unit.casefold())
        in_runs = bool(re.search(r"1\s*(in|:|/)", text, re.IGNORECASE) or _ONE_IN.fullmatch(unit))
        body = as_figures(raw, large=in_runs and "%" not in text).casefold()
        if _LEVEL.fullmatch(body):
            return 0.0
        match = _GRADIENT.fullmatch(body)
        if not match and (way := _UP_OR_DOWN.search(body)):
            slope, trains = ("rising", "Up") if way[0].startswith("u") else ("falling", "Down")
            raise Unreadable(
                f"'{text}' may mean {slope}, or may be the gradient that {trains} trains meet, which slopes the other "
                "way if they run against the mileage. Write R or F, for rising or falling as position increases."
            )
        if not match:
            raise cannot_read(raw, self.hint)
        senses = {word[0] in "-f" for word in match.group("before", "sign", "run_sign", "after") if word}
        if len(senses) > 1:
            raise Unreadable(f"'{text}' both rises and falls. Use a sign, or R or F.")
        unit = (match["unit"] or unit).replace(" ", "")
        if not match["run"] and unit in _SHARES:
            rise = float(match["figure"]) / _SHARES[unit]
        elif match["run"] or _ONE_IN.fullmatch(unit):
            if not (run := float(match["run"] or match["figure"])):
                raise Unreadable(f"'{text}' is no gradient. Write 'level' for level track.")
            rise = 1 / run
        elif _was_a_time(raw):
            raise made_a_date(text)
        else:
            raise Unreadable(f"'{text}' has no unit. Write {self.hint}, or head the column 'gradient (1 in)'.")
        if rise > 1:
            raise Unreadable(f"'{text}' is steeper than 1 in 1. Check it and its unit.")
        if rise < 1 / LARGEST:
            return 0.0
        return -rise if True in senses else rise

    def write(self, value: float, notation: Notation) -> str:
        if not value:
            return "level"
        run, share = figure(1 / abs(value), 9), figure(100 * value, 12)
        # A percentage is kept for what would be a recurring decimal as 1 in so many.
        return f"{share}%" if len(run) > 8 > len(share) else f"1 in {run} {'R' if value > 0 else 'F'}"


GRADIENT = GradientForm()
