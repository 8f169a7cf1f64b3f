"""Units that a sheet gives in words, in its title or a remark: `All distances in yards`, `Speeds (km/h)`."""

import re
from collections.abc import Iterator
from typing import Any

from layouts.model.record import Column, Record
from layouts.origin import Place
from layouts.problems import Problem
from layouts.readers.grid import Grid
from layouts.readers.header import Header, Source
from layouts.readers.headings import is_unit, takes_unit
from layouts.reading import Reading
from layouts.values.form import as_text
from layouts.values.gradients import GRADIENT
from layouts.values.measures import LENGTH, TIME
from layouts.values.positions import POSITION, position_unit
from layouts.values.speeds import SpeedForm
from layouts.vocabulary import spellings

_SUBJECT = re.compile(
    r"\b(?:(?P<position>position|mileage|chainage|location)|(?P<length>length|width)|(?P<speed>speed)"
    r"|(?P<time>time|timing|delay)|(?P<gradient>gradient|grade)|distance|dimension|measurement|figure|value|unit)s?\b"
)
# What may come before a unit: `in`, `are`, a colon, a dash, an opening bracket, or the name of what it measures.
_MEASURED = spellings("speed, speeds, distances, lengths, widths, positions, chainages, mileages")
_LEAD = r"\b(?:in|are|is) |[:=(\[] ?(?:in )?| [-–—] |" + "|".join(f"(?<={word}) " for word in _MEASURED)
# Up to three words that may be a unit.
_UNIT = re.compile(rf"(?:{_LEAD})(?=(1 in(?: [nx]\b)?|[a-z%‰][a-z/&]*+(?!\d)(?: [a-z/&]+){{0,2}}))")
_AFTER_UNIT = spellings(
    "and, unless, except, from, along, measured, throughout, only, as, to, at, of, on, or, with, not"
)
_ALSO_WORDS = ("yard", "mile", "chain", "c", "y")
_BARE = re.compile(r"[-+−]?\d[\d.,/ ]*( ?[RF])?")
_LONGEST = 300
# How many of a sheet's last rows are searched for remarks.
_FOOT = 40


def units_stated(text: str) -> Iterator[tuple[str, str]]:
    """Each unit that the text gives, and what for: position, length, speed, time, gradient, or "" for any figure."""
    text, since = text[:_LONGEST].casefold(), 0
    for match in _UNIT.finditer(text):
        words = match[1].split()
        # In `Location: Mile End`, what follows shows that it is no unit.
        ends = [count for count in range(len(words), 0, -1) if count == len(words) or words[count] in _AFTER_UNIT]
        unit = next((each for count in ends if is_unit(each := " ".join(words[:count]))), None)
        if unit is None or unit in _ALSO_WORDS:
            continue
        subjects = [each.lastgroup or "" for each in _SUBJECT.finditer(text, since, match.start())]
        if not subjects and (match[0][0] in "([" or re.search(r"\ball\b|^$", text[since : match.start()])):
            subjects = [""] if len(unit) > 1 and text[match.end(1) :][:1] in ("", ")", "]", ".") else []
        yield from ((subject, unit) for subject in dict.fromkeys(subjects))
        since = match.end() + len(unit)


def apply_titles(grid: Grid, table: type[Record], header: Header, reading: Reading) -> None:
    """Give the unit that the sheet states to each column of figures whose heading has none."""
    _apply_units_above(grid, table, header)
    sources = [
        source
        for source in header.sources
        if not (source.unit or source.rest) and source.suffix is None and _subject_of(table.columns[source.column])
    ]
    given: dict[int, set[str]] = {}
    for place, text in _remarks(grid, header) if sources else ():
        for subject, unit in units_stated(text):
            for source in sources:
                column = table.columns[source.column]
                if subject not in ("", _subject_of(column)) or not _has_bare_figures(grid, header, source):
                    continue
                if not subject and column.form is POSITION:
                    if position_unit(unit) or takes_unit(LENGTH, unit):
                        doubt = (
                            f"'{text}' may mean that '{source.heading}' is in {unit}, unlike the Project's positions."
                        )
                        reading.titled.append((unit, Problem(place, f"{doubt} Put the unit in that heading.")))
                elif takes_unit(column.form, unit):
                    units = given.setdefault(source.index, set())
                    units.add(position_unit(unit) or unit)
                    source.unit = unit
                    if len(units) > 1:
                        message = (
                            f"The sheet gives two units for '{source.heading}'. Put the right one in that heading."
                        )
                        reading.errors.append(Problem(place, message))
                    reading.notes.append(Problem(place, f"'{source.heading}' was read in {unit}, as '{text}' says."))


def _apply_units_above(grid: Grid, table: type[Record], header: Header) -> None:
    """A row of nothing but units may stand right above the headings, as it may below them."""
    if (above := header.rows[-1] - 1) < 0:
        return
    units = {index: text.strip("()[] ") for index, cell in enumerate(grid.rows[above]) if (text := as_text(cell))}
    if all(map(is_unit, units.values())):
        for source in header.sources:
            unit, column = units.get(source.index), table.columns[source.column]
            if unit and not source.unit and _subject_of(column) and takes_unit(column.form, unit):
                source.unit = unit


def _remarks(grid: Grid, header: Header) -> Iterator[tuple[Place, str]]:
    """The sheet's name, its titles, and the rows at its foot that have only a cell or two."""
    yield grid.place, grid.name
    # A title right above the headings may have been taken for their upper row.
    upper = grid.rows[header.rows[0]]
    above = range(header.rows[0] + (len(header.rows) > 1 and len(upper) - upper.count("") < 3))
    foot = range(max(header.rows[-1] + 1, len(grid.rows) - _FOOT), len(grid.rows))
    for index in (*above, *foot):
        row = grid.rows[index]
        filled = len(row) - row.count("")
        if filled and (index in above or filled <= 2):
            texts = [as_text(cell) for cell in row if cell != ""]
            # `Units` may have its value in the next cell.
            yield grid.at(index), (": " if filled == 2 and is_unit(texts[1]) else ", ").join(texts)


def _has_bare_figures(grid: Grid, header: Header, source: Source) -> bool:
    cells = (grid.get(index, source.index) for index in range(header.rows[-1] + 1, len(grid.rows)))
    return any(_BARE.fullmatch(as_text(cell)) for cell in cells if cell != "")


def _subject_of(column: Column[Any]) -> str | None:
    forms: dict[object, str] = {POSITION: "position", LENGTH: "length", TIME: "time", GRADIENT: "gradient"}
    return "speed" if isinstance(column.form, SpeedForm) else forms.get(column.form)
