"""Writing a value the way that the user writes its column. A spelling is used only if it reads back as the value."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, NamedTuple

from layouts.readers.header import Source
from layouts.readers.sources import value_of
from layouts.reading import Fault
from layouts.units import CHAIN, EPSILON, MILE, YARD, Quantity, figure, si
from layouts.values.form import Form, Notation, as_text, same
from layouts.values.positions import POSITION, POSITION_UNITS
from layouts.values.simple import Choice
from layouts.values.speeds import Speed
from layouts.writers.editing.pages import CannotEdit, CellEntry

# What to put in each column that the value takes up.
Entries = dict[int, CellEntry]
_Reader = Callable[..., Any]

_NUMBER = r"\d+(?:[.,]\d+)?"
_ONE_FIGURE = re.compile(rf"-?(\D*?){_NUMBER}(?:\s*/\s*{_NUMBER})?(\D*)")
_TWO_FIGURES = re.compile(r"-?\d+([^\d.,/]+|\D{2,})(\d+)(?:[.,]\d+)?(\D*)")
_BARE = re.compile(r"-?\d+(\.\d+)?")
_UP_AND_DOWN = (("up", "down"), ("up", "dn"), ("u", "d"))
_PLACES = range(13)
# Well inside the rules' own tolerance, so that a value placed at a limit stays there.
_CLOSE_ENOUGH = EPSILON / 5


class Example(NamedTuple):
    """A value that the user has typed in the column: as lcx reads it, and its row of the sheet."""

    value: Any
    row: int
    cells: list[object]


class Speller:
    """For one column of one sheet."""

    def __init__(self, form: Form[Any], source: Source, notation: Notation, decimal_mark: str = ".") -> None:
        self.form, self.source, self.notation, self.decimal_mark = form, source, notation, decimal_mark

    def word(self, value: Any, typed: Iterable[tuple[Any, object]]) -> Entries:
        """`typed` gives values of the same kind with the cells that they were read from, the nearest first."""
        words = [(known, cell) for known, cell in typed if isinstance(cell, str) and cell]
        if not isinstance(self.form, Choice) or not words:
            return self.plain(value)
        used = {cell.lower() for _, cell in words}
        own = [each for pair in _UP_AND_DOWN if used & set(pair) for each in pair]
        own.append(self.form.write(value, self.notation).replace("_", " " if " " in "".join(used) else "_"))
        case = str.upper if words[0][1].isupper() else str.capitalize if words[0][1][0].isupper() else str.lower
        # Their word for this very value may be one that only their mapping file explains.
        text = next((cell for known, cell in words if known == value), None)
        text = text or next((case(each) for each in own if self._read(case(each)) == value), None)
        return {self.source.index: CellEntry(text)} if text else self.plain(value)

    def figure(self, value: Any, example: Example | None) -> Entries:
        if not isinstance(value, Quantity | Speed):
            return self.plain(value)
        if self.source.rest or self.source.suffix is not None:
            return self._over_columns(value, example) or self.plain(value)
        cell = example.cells[self.source.index] if example else 1.0 if self.source.unit else ""
        if isinstance(cell, float):
            texts = _one_figure(value, read := self._number_reader(cell, example))
        else:
            texts, read = self._like(value, as_text(cell)), self._read
        text = next((each for each in texts if _is_exact(read(each), value)), None)
        return {self.source.index: self._entry(text, cell, example)} if text else self.plain(value)

    def plain(self, value: Any) -> Entries:
        """As lcx writes it, with its unit."""
        if self.source.rest:
            if entries := self._over_columns(value, None):
                return entries
            raise CannotEdit(f"'{self.source.heading}' cannot hold {self.form.write(value, self.notation)}")
        text = self.form.write(value, self.notation)
        if self.form is POSITION and not _is_exact(self._read(text), value):
            # Under a heading in miles, `m` may not be metres.
            text = self.form.write(value, Notation())
        return self.cleared() | {self.source.index: CellEntry(text)}

    def cleared(self) -> Entries:
        """But for a column of units, which other values of the row may share."""
        return {index: CellEntry("") for index in self.source.indexes if index != self.source.suffix}

    def _entry(self, text: str, typed: object, example: Example | None) -> CellEntry:
        is_number = isinstance(typed, float) and bool(_BARE.fullmatch(text))
        text = text if is_number else re.sub(r"(?<=\d)\.(?=\d)", self.decimal_mark, text)
        return CellEntry(text, is_number, example.row if example else None)

    def _read(self, text: object, unit: str | None = None) -> Any:
        return self.form.read_or_none(text, self.source.unit if unit is None else unit, self.notation)

    def _number_reader(self, cell: float, example: Example | None) -> _Reader:
        """A number's format may give it a unit other than its heading's."""
        for unit in (None, *(POSITION_UNITS if self.form is POSITION else ())):
            if not example or same(self._read(as_text(cell), unit), example.value):
                return partial(self._read, unit=unit)
        return lambda _: None

    def _like(self, value: Any, typed: str) -> Iterator[str]:
        if found := _ONE_FIGURE.fullmatch(typed):
            before, after = found.groups()
            yield from (before + each + after for each in _one_figure(value, lambda n: self._read(before + n + after)))
        elif (found := _TWO_FIGURES.fullmatch(typed)) and self.form is POSITION:
            between, digits, after = found.groups()
            width = len(digits) if digits.startswith("0") or "+" in between else 1

            def joined(large: str, small: str) -> str:
                whole, point, fraction = small.partition(".")
                return f"{large}{between}{whole.zfill(width)}{point}{fraction}{after}"

            yield from (joined(*each) for each in _two_figures(value, lambda *two: self._read(joined(*two))))

    def _over_columns(self, value: Any, example: Example | None) -> Entries | None:
        """Miles and chains, or a figure and its unit."""
        source = self.source
        typed = example.cells if example else []
        unit = {source.suffix: as_text(typed[source.suffix])} if source.suffix is not None and typed else {}
        columns = [source.index, *(source.rest[:1] if source.rest else ())]

        def read(*figures: str) -> Any:
            texts = dict(zip(columns, figures, strict=True)) | unit
            cell = value_of(source, [texts.get(index, "") for index in range(max(source.indexes) + 1)])
            return None if isinstance(cell, Fault) else self._read(cell)

        spellings = _two_figures(value, read) if source.rest else ((each,) for each in _one_figure(value, read))
        for figures in spellings:
            if _is_exact(read(*figures), value):
                return {index: CellEntry(text) for index, text in unit.items()} | {
                    index: self._entry(text, typed[index] if typed else 1.0, example)
                    for index, text in zip(columns, figures, strict=True)
                }
        return None


def _one_figure(value: Any, read: _Reader) -> Iterator[str]:
    """The value as a bare figure in the unit that `read` gives one, to more and more places."""
    if (ten := read("10")) is None:
        return
    if isinstance(value, Speed):
        # No board shows a speed that has been converted.
        yield "/".join(figure(si(each) * 10 / ten.fastest, 1) for each in value.figures)
        return
    yield from (figure(si(value) * 10 / si(ten), places) for places in _PLACES)
    # 12.34 may be 12 miles and 34 chains, and 12.0748 may be 12 miles and 748 yards.
    for size, digits in ((CHAIN, 2), (YARD, 4)):
        for miles, rest in _split(si(value), MILE, size):
            whole, _, fraction = rest.partition(".")
            yield f"{miles}.{whole.zfill(digits)}{fraction}"


def _two_figures(value: Any, read: _Reader) -> Iterator[tuple[str, str]]:
    large, small = read("1", "0"), read("0", "1")
    if large is not None and small is not None:
        yield from _split(si(value), si(large), si(small))


def _split(metres: float, large: float, small: float) -> Iterator[tuple[str, str]]:
    for places in _PLACES:
        whole, rest = divmod(round(abs(metres) / small, places), round(large / small))
        yield f"{'-' if metres < 0 else ''}{whole:.0f}", figure(rest, places)


def _is_exact(read: Any, value: Any) -> bool:
    if read is None or isinstance(value, Speed):
        return bool(read == value)
    return abs(si(read) - si(value)) <= _CLOSE_ENOUGH
