"""From a raw cell to its typed value."""

import datetime
import math
import re
from enum import Enum
from typing import Any

from layouts.model.record import Column
from layouts.problems import Unreadable
from layouts.reading import Fault, Parsed, Twice, UnderMisspeltHeading, UnreadableAs, error_value
from layouts.values.crossing_types import DESIGNATION
from layouts.values.directions import DIRECTION
from layouts.values.form import DASHES, Notation, as_text, made_a_date, same
from layouts.values.markers import is_marker, is_undecided
from layouts.values.simple import TEXT, Choice, Date, Text
from layouts.words import listed

_ERROR_VALUE = re.compile(r"#(N/A|(REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC)!|NAME\?|#{2,})|Err:\d{3}|nan|NaN")
_PLAIN_ID = re.compile(r"[A-Za-z_./-]*\d[\w./-]*", re.ASCII)


class Empty(Enum):
    BLANK = "blank"
    # `TBC`, for a fact. A rule may read something into a blank, but never into this.
    UNDECIDED = "undecided"


class CellReader:
    """Reads one column under one heading's unit. Values repeat, so each is worked out once."""

    def __init__(self, column: Column[Any], unit: str, notation: Notation, parsed: Parsed | None = None) -> None:
        self.column, self.unit, self.notation = column, unit, notation
        self._known = {} if parsed is None else parsed.setdefault((column, unit, notation), {})
        self._is_id = column.name == "id" or bool(column.refers) or column.name in ("rule", "subject")

    def read(self, raw: object) -> Any:
        """The value, or an `Empty`. Raises `Unreadable`."""
        if type(raw) is not str and type(raw) is not float:
            return self.read(float(raw)) if type(raw) is int and abs(raw) < 1e15 else self._other(raw)
        if (value := self._known.get(raw)) is None:
            value = self._known[raw] = self._parse(raw)
        return value

    def _parse(self, raw: str | float) -> Any:
        if isinstance(raw, str):
            return raw if self.column.form is TEXT and _PLAIN_ID.fullmatch(raw) else self._text(raw)
        if not math.isfinite(raw):
            raise Unreadable(error_value(str(raw)).message)
        return self.column.form.read(raw, self.unit, self.notation)

    def _text(self, raw: str) -> Any:
        column, text = self.column, as_text(raw)
        if not text:
            return Empty.BLANK
        if _ERROR_VALUE.fullmatch(text):
            raise Unreadable(error_value(text).message)
        # NA may well be a line's code.
        if is_marker(text) and not (self._is_id and text == "NA"):
            return self._marker(text)
        # `Y?` is not a yes.
        if "?" in text and column.fact and isinstance(column.form, Choice):
            return Empty.UNDECIDED
        if self._is_id and not raw.isascii():
            raw = raw.translate(DASHES)
        value = column.form.read(raw, self.unit, self.notation)
        return Empty.BLANK if type(value) is tuple and not value else value

    def _marker(self, text: str) -> Any:
        column = self.column
        if isinstance(column.form, Choice) and text.lower() in column.form.words:
            return column.form.words[text.lower()]
        if not is_undecided(text):
            return Empty.BLANK
        if column.form is DESIGNATION:
            return DESIGNATION.read("unknown", "", self.notation)
        if column.fact or column.logged:
            return Empty.UNDECIDED
        if column.required:
            raise Unreadable(f"'{text}' cannot stand here, since the row can be used only with a value. Fill it in.")
        # A blank direction is that of a one-way track.
        if not column.blank_has_meaning and column.form is not DIRECTION:
            return Empty.BLANK
        raise Unreadable(
            f"'{text}' cannot stand here, where a blank has a meaning. {column.description} Fill it in or clear it."
        )

    def _other(self, raw: object) -> Any:
        if isinstance(raw, Fault):
            raise Unreadable(raw.message)
        if isinstance(raw, UnreadableAs):
            return raw.form.read(raw.text, "", self.notation)
        if isinstance(raw, UnderMisspeltHeading):
            return Empty.UNDECIDED
        if isinstance(raw, Twice):
            return self._agreed(raw)
        form = self.column.form
        if isinstance(raw, datetime.date | datetime.time | datetime.timedelta) and not isinstance(form, Date):
            if self._is_id or not isinstance(form, Text):
                raise made_a_date(str(raw))
            return str(raw)
        return form.read(raw, self.unit, self.notation)

    def _agreed(self, twice: Twice) -> Any:
        given = [CellReader(self.column, unit, self.notation).read(cell) for cell, unit in twice.given]
        values = [value for value in given if not isinstance(value, Empty)]
        if not values:
            return Empty.UNDECIDED if Empty.UNDECIDED in given else Empty.BLANK
        if not all(same(values[0], value) for value in values):
            raise Unreadable(f"Columns {listed(twice.letters)} both give it, and disagree. Keep one, or rename one.")
        return values[0]
