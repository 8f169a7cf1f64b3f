"""A time for each of several crossings."""

import re

from layouts.problems import Unreadable
from layouts.units import Quantity
from layouts.values.form import Form, Notation, as_text, cannot_read
from layouts.values.measures import TIME

Delays = tuple[tuple[str, Quantity], ...]


class DelaysForm(Form[Delays]):
    hint = "a time for each crossing, as in `LC1: 14 s; LC2: 8 s`"

    def read(self, raw: object, unit: str, notation: Notation) -> Delays:
        if isinstance(raw, tuple):
            return raw
        delays: dict[str, Quantity] = {}
        for part in filter(str.strip, as_text(raw).split(";")):
            match = re.fullmatch(r"(.*\S)\s*[:=]\s*(\S.*)", part.strip())
            if not match:
                raise cannot_read(raw, self.hint)
            if match[1] in delays:
                raise Unreadable(f"{match[1]} is given two times. Keep one.")
            delays[match[1]] = TIME.read(match[2], unit, notation)
        return tuple(delays.items())

    def write(self, value: Delays, notation: Notation) -> str:
        return "; ".join(f"{crossing}: {TIME.write(time, notation)}" for crossing, time in value)


DELAYS = DelaysForm()
