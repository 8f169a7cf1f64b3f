"""From a grid of cells to the raw rows of one table."""

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from itertools import islice

from layouts.cells import CellReader, Empty
from layouts.limits import STRETCHES, check_count
from layouts.model import GradientRow, Project, Record
from layouts.model.track import Stretch
from layouts.origin import RowOrigin, SheetOrigin
from layouts.problems import LayoutError, Problem, Unreadable
from layouts.readers.grid import Grid, letter
from layouts.readers.header import Header, Source, find_header
from layouts.readers.headings import ANY_NOTATION
from layouts.readers.keys import keys_run_down, read_keys
from layouts.readers.mapping import OwnNames
from layouts.readers.remarks import (
    heads_notes,
    is_commented_out,
    is_footer,
    is_numbered_note,
    is_remark,
    may_start_remark,
)
from layouts.readers.sources import attach_senses, chosen_sources, misspelt_cells, value_of
from layouts.readers.titles import apply_titles
from layouts.reading import Fault, RawRow, Reading, Twice
from layouts.values.form import as_text
from layouts.values.markers import is_blank, is_nothing
from layouts.values.simple import IDS, TEXT
from layouts.words import listed, plain

_ROWS_NAMED = 10
_SPLIT_FIGURE = re.compile(r"\d,\d")


def read_sheet(grid: Grid, table: type[Record], names: OwnNames, reading: Reading) -> None:
    if grid.hidden:
        reading.notes.append(Problem(grid.place, "This sheet is hidden, and was read all the same."))
    if issubclass(table, Stretch) and len(grid.rows) > STRETCHES:
        filled = sum(row.count("") < len(row) for row in grid.rows)
        try:
            check_count(grid.place, filled - 1, STRETCHES, f"rows of {table.table}")
        except LayoutError as error:
            reading.errors += error.problems
            return
    first = len(reading.rows)
    header = find_header(grid, table, names)
    if table is Project and not (header and len(header.columns) > 1 and not keys_run_down(grid, names, header)):
        read_keys(grid, names, reading)
    elif header and (len(header.columns) > 1 or not header.unknown):
        if table is GradientRow:
            attach_senses(grid, header, reading)
        apply_titles(grid, table, header, reading)
        for way, its_header in _by_direction(grid, header, reading).items():
            start = len(reading.rows)
            _Sheet(grid, table, its_header, reading).read()
            for row in reading.rows[start:] if way else ():
                row.values["direction"] = way
    elif sum(row.count("") < len(row) for row in grid.rows) > 1 or any(len(set(row) - {""}) > 1 for row in grid.rows):
        wanted = listed(name for name, column in table.columns.items() if column.required)
        message = f"No row of headings was found. {table.table} needs {wanted}; a mapping file can give your own names."
        reading.errors.append(Problem(grid.place, message))
    rows = reading.rows[first:]
    for column, words in names.values.items():
        for row in rows:
            if column in row.values:
                row.values[column] = words.get(plain(as_text(row.values[column])), row.values[column])
    if grid.hidden_rows or grid.struck_rows or grid.commented or grid.conditional_formats:
        read = {row.origin.place().row - 1 for row in rows}
        _note_rows(grid, grid.hidden_rows & read, "Hidden rows were read", reading)
        _note_rows(grid, grid.struck_rows & read, "Struck-through rows were read", reading)
        what = "Conditional formatting may show a unit or a sense that was not read, in rows"
        _note_rows(grid, grid.conditional_formats & read, what, reading, "Type it in the cell.")
        cure = "Put anything that bears on the design in a cell."
        # `lcx new` explains each of the Project's keys in a comment.
        commented = {row for row, column in grid.commented if column or table is not Project}
        _note_rows(grid, commented & read, "Comments were not read, in rows", reading, cure)


def _by_direction(grid: Grid, header: Header, reading: Reading) -> dict[str, Header]:
    """Where speeds have a column for each direction, the sheet is read once for each."""
    speeds = [source for source in header.sources if source.column == "speed"]
    ways = {source.way for source in speeds}
    if ways in ({"up", "down"}, {"increasing", "decreasing"}) and "direction" not in header.columns:
        rest = [source for source in header.sources if source.column != "speed"]
        return {way: replace(header, sources=[*rest, *(s for s in speeds if s.way == way)]) for way in sorted(ways)}
    if source := next((source for source in speeds if source.way), None):
        cure = "Give each row of Speeds its direction, or give each direction a column of its own."
        message = f"'{source.heading}' cannot say '{source.way}' for a whole column. {cure}"
        reading.errors.append(Problem(grid.at(header.rows[-1], source.index), message))
        header.sources = [each for each in header.sources if each.column != "speed" or each is source]
    return {"": header}


def _note_rows(grid: Grid, indexes: Iterable[int], what: str, reading: Reading, cure: str = "") -> None:
    if ordered := sorted(indexes):
        numbers = [str(grid.number(index)) for index in ordered[:_ROWS_NAMED]]
        more = [f"{len(ordered) - _ROWS_NAMED} more"] if len(ordered) > _ROWS_NAMED else []
        cure = cure or "Delete any that are not part of the design."
        reading.notes.append(Problem(grid.at(ordered[0]), f"{what}: {listed(numbers + more)}. {cure}"))


class _Sheet:
    def __init__(self, grid: Grid, table: type[Record], header: Header, reading: Reading) -> None:
        self.grid, self.table, self.header, self.reading = grid, table, header, reading
        self.first = header.rows[-1] + 1
        self._headings = {(c, plain(str(cell))) for index in header.rows for c, cell in enumerate(grid.rows[index])}
        self._words = {word for _, word in self._headings if word}
        self._beyond: list[int] = []
        # Whether the rows in hand are under a heading such as `Notes`.
        self._in_notes = False
        self._suspects: dict[str, bool] = {}
        self._banners = {merge.top for merge in grid.merges if merge.right > merge.left}
        self._fill_merges()
        self.sources = chosen_sources(grid, table, header, reading)
        self._misspelt = misspelt_cells(grid, table, header, reading)
        self._width = 1 + max(index for source in header.sources for index in source.indexes)
        self._check_above()
        self.units = {column: sources[0].unit for column, sources in self.sources.items() if sources[0].unit}
        self.letters = {column: letter(sources[0].index) for column, sources in self.sources.items()}
        self._origins: dict[object, tuple[SheetOrigin, dict[str, str]]] = {}

    def _fill_merges(self) -> None:
        """A merged cell belongs to each row that has anything else, and to each column unless it is a remark."""
        grid, read = self.grid, sorted({source.index for source in self.header.sources})
        for top, left, bottom, right in grid.merges:
            if top < self.first or (value := grid.get(top, left)) == "":
                continue
            across = [column for column in read if left < column <= right]
            for index in range(top, min(bottom + 1, len(grid.rows))):
                if grid.rows[index].count("") < len(grid.rows[index]):
                    outside = (as_text(grid.get(index, column)) for column in read if not left <= column <= right)
                    lead = next(filter(None, outside), "")
                    for column in (left, *(across if lead and not may_start_remark(lead) else ())):
                        grid.put(index, column, value)

    def _check_above(self) -> None:
        """Sorting a sheet can leave its headings in the middle, and the rows above them are not titles."""
        for index, row in enumerate(islice(self.grid.rows, self.header.rows[-1])):
            if row.count("") < len(row) - 2 and self._is_data(row + [""] * (self._width - len(row))):
                message = f"This row of data is above the headings, in row {self.grid.number(self.header.rows[-1])}."
                self.reading.errors.append(Problem(self.grid.at(index), f"{message} Move the headings to the top."))
                return

    def _is_data(self, row: list[object]) -> bool:
        texts = [text for cell in row if (text := as_text(cell))]
        if texts == [str(number) for number in range(1, len(texts) + 1)]:
            return False
        typed = 0
        for name, (source, *_) in self.sources.items():
            column = self.table.columns[name]
            try:
                value = CellReader(column, source.unit, ANY_NOTATION).read(value_of(source, row))
            except Unreadable:
                return False
            if isinstance(value, Empty) and column.required:
                return False
            typed += not isinstance(value, Empty) and column.form not in (TEXT, IDS)
        return typed > 1

    def _origin(self, others: tuple[Source, ...] = ()) -> tuple[SheetOrigin, dict[str, str]]:
        """The letters and units of a row that takes some values from `others`."""
        key = tuple(map(id, others))
        if key not in self._origins:
            letters = self.letters | {source.column: letter(source.index) for source in others}
            units = self.units | {source.column: source.unit for source in others}
            self._origins[key] = SheetOrigin(*self.grid.place[:3], letters), units
        return self._origins[key]

    def read(self) -> None:
        grid, table, rows = self.grid, self.table, self.reading.rows
        simple = {c: s[0].index for c, s in self.sources.items() if len(s) == 1 and len(s[0].indexes) == 1}
        joined = {column: sources for column, sources in self.sources.items() if column not in simple}
        cells, width = list(simple.items()), self.header.width
        required = sum(column.required and name in self.sources for name, column in table.columns.items())
        # A row with fewer cells than this may be a remark.
        fewest = max(required, 3)
        usual, remarks, lines = self._origin(), [], grid.lines
        for index in range(self.first, len(grid.rows)):
            row = grid.rows[index]
            if len(row) != width:
                if not row:
                    continue
                if len(row) > width:
                    self._check_overflow(index, row)
                row = row + [""] * (self._width - len(row))
            values = {column: cell for column, at in cells if (cell := row[at]) != ""}
            sheet, units = self._origin(self._join(row, joined, values)) if joined else usual
            if not values:
                continue
            lead = next(iter(values.values()))
            # Most rows start with a numbered id, and need no closer look.
            is_usual = type(lead) is not str or (lead[-1].isdigit() and lead[0].isalnum()) or not self._is_suspect(lead)
            if len(values) < fewest or not is_usual or self._in_notes:
                if all(map(is_nothing, values.values())) or self._repeats_headings(index):
                    continue
                if self._is_remark(index, row, values):
                    remarks.append(index)
                    continue
            if index in self._misspelt:
                sheet, units = self._add_misspelt(index, values, sheet, units)
            rows.append(RawRow(table, values, RowOrigin(sheet, lines[index] if lines else index + 1), units))
        _note_rows(grid, remarks, "Rows taken as remarks, and not read", self.reading, "Fill in any that are data.")
        _note_rows(grid, self._beyond, "Rows with cells past the headings", self.reading, "Those cells were not read.")

    def _is_remark(self, index: int, row: list[object], values: dict[str, object]) -> bool:
        said = [as_text(cell) for cell in values.values() if not is_blank(cell)]
        lead = next(iter(values.values()))
        if is_numbered_note(said, under_heading=self._in_notes):
            return not self._is_data(row)
        self._in_notes = False
        if not isinstance(lead, str) or not (is_remark(said) or (len(said) == 1 and index in self._banners)):
            return False
        self._in_notes = heads_notes(said[0])
        # `LC1:` may end in a colon, as a label does, and still be an id.
        return is_commented_out(said[0]) or not (said[0].endswith(":") and self._is_data(row))

    def _add_misspelt(
        self, index: int, values: dict[str, object], sheet: SheetOrigin, units: dict[str, str]
    ) -> tuple[SheetOrigin, dict[str, str]]:
        """Fill the row's blanks from headings that are nearly their columns'. Returns its letters and units."""
        for near, column, stand_in in self._misspelt[index]:
            name = near.name
            if is_blank(values.get(name, "")):
                values[name] = stand_in
                sheet = replace(sheet, letters={**sheet.letters, name: letter(column)})
                units = units | {name: near.unit}
        return sheet, units

    def _is_suspect(self, lead: str) -> bool:
        if lead not in self._suspects:
            self._suspects[lead] = is_nothing(lead) or plain(lead) in self._words or is_footer(lead)
        return self._suspects[lead]

    def _repeats_headings(self, index: int) -> bool:
        words = {(column, plain(str(cell))) for column, cell in enumerate(self.grid.rows[index]) if as_text(cell)}
        if not all(word in self._words for _, word in words):
            return False
        if len(words) > 1 and not words <= self._headings:
            message = "The headings are repeated in another order. Put the rows below on a sheet of their own."
            self.reading.errors.append(Problem(self.grid.at(index), message))
        return True

    def _check_overflow(self, index: int, row: list[object]) -> None:
        """A CSV row that is longer than its headings has most likely had a value split in two."""
        extra = [text for cell in row[self.header.width :] if (text := as_text(cell))]
        told, advice = self.reading.errors, "Quote any value with a separator."
        if self.grid.place.sheet:
            self._beyond += [index] if extra else []
        elif extra and sum(cell != "" for cell in row[: self.header.width]) > 1:
            if len(extra) == 1 and " " in extra[0] and not extra[0][0].isdigit():
                told = self.reading.notes
            message = f"This row has more cells than there are headings ('{extra[0]}'). {advice}"
            told.append(Problem(self.grid.at(index), message))
        # Where a row's last cell was blank, a split pushes nothing but that past the headings.
        elif self.grid.separator == "," and _SPLIT_FIGURE.search(",".join(map(str, row))) and not self._all_run_over:
            message = f"This row has more cells than there are headings. {advice} Or take the comma off its end."
            told.append(Problem(self.grid.at(index), message))

    @cached_property
    def _all_run_over(self) -> bool:
        """Some programs end every row with a separator, but for the headings."""
        lengths = [len(row) for row in islice(self.grid.rows, self.first, None) if row.count("") < len(row) - 1]
        return len(lengths) > 1 and len(set(lengths)) == 1

    def _join(
        self, row: list[object], joined: dict[str, list[Source]], values: dict[str, object]
    ) -> tuple[Source, ...]:
        """Add the values that several cells give. Returns the sources used that are not their column's first."""
        others = []
        for column, sources in joined.items():
            given = [(source, value) for source in sources if (value := value_of(source, row)) != ""]
            given = [each for each in given if not isinstance(each[1], Fault) or not each[0].rest] or given[:1]
            if len(given) > 1:
                pairs = tuple((value, source.unit) for source, value in given)
                values[column] = Twice(pairs, tuple(letter((source.rest or (source.index,))[0]) for source, _ in given))
            elif given:
                values[column] = given[0][1]
            if given and given[0][0] is not sources[0]:
                others.append(given[0][0])
        return tuple(others)
