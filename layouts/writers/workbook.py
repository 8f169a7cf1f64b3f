"""A workbook for people to go on with: notes on the headings, drop-down lists, and cells that stay as typed."""

import contextlib
import io
from collections.abc import Sequence
from typing import Any, cast

from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.worksheet.datavalidation import DataValidation

from layouts.describe import choices_of, explanation
from layouts.limits import ROWS
from layouts.model import Project
from layouts.model.record import Column
from layouts.readers.grid import letter
from layouts.readers.tables import LISTS, READ_ME
from layouts.values.directions import DirectionForm
from layouts.values.form import Notation
from layouts.values.simple import IDS
from layouts.writers.cell_text import cell_text, storable
from layouts.writers.sheets import Sheet

# Excel makes `30/55` a date, `12.30` 12.3 and `1:200` a time in any cell that is not formatted as text.
_TEXT = "@"
# Not every program applies a column's format to new rows, so the first empty rows have it themselves.
_READY_ROWS = 30
# A font with no name is a serif one in LibreOffice.
_FONT = "Calibri"
_HEADING = Font(_FONT, size=11, bold=True, color="FFFFFF")
_REQUIRED, _OPTIONAL = PatternFill("solid", fgColor="1F3864"), PatternFill("solid", fgColor="5B6B82")


def workbook_bytes(sheets: list[Sheet], guide: Sequence[str] = ()) -> tuple[bytes, list[str]]:
    """The file, and what a workbook cannot hold. `guide` is the text of a first sheet, for people."""
    project = next((sheet.rows[0] for sheet in sheets if sheet.table is Project), {})
    book = _Book(IDS.read(project.get("standards", ""), "", Notation()), says_down=bool(project.get("down")))
    file = io.BytesIO()
    try:
        if guide:
            book.add_guide(guide)
        for sheet in sheets:
            book.add(sheet)
        book.add_lists()
        book.workbook.save(file)
    except BaseException:
        # Each sheet streams to a temporary file. Left open, it prints a traceback when it is collected.
        for page in book.workbook.worksheets:
            with contextlib.suppress(Exception):
                cast(Any, page).close()
        raise
    return file.getvalue(), book.lost


class _Book:
    def __init__(self, standards: Sequence[str], *, says_down: bool) -> None:
        self._standards = standards
        # Whether the Project says which way Down is, so that directions may be up and down.
        self._says_down = says_down
        self.workbook = Workbook(write_only=True)
        self.lost: list[str] = []
        self._lists: list[tuple[str, ...]] = []

    def add_guide(self, lines: Sequence[str]) -> None:
        page = self.workbook.create_sheet(READ_ME)
        page.column_dimensions["A"].width = 110
        page.sheet_view.showGridLines = False
        for index, line in enumerate(lines):
            cell = WriteOnlyCell(page, line)
            cell.font = Font(_FONT, bold=not index, size=11 if index else 14)
            cell.alignment = Alignment(wrap_text=True)
            page.append([cell])

    def add(self, sheet: Sheet) -> None:
        page = self.workbook.create_sheet(sheet.table.table)
        headings, *rows = sheet.cells
        columns = [sheet.table.columns[name] for name in sheet.columns]
        page.freeze_panes = "A2" if sheet.table is Project else "B2"
        for index, heading in enumerate(headings):
            dimension = page.column_dimensions[letter(index)]
            dimension.width = min(max(len(heading), 8, *(len(row[index]) for row in rows[:200])), 50) + 4
            dimension.number_format = _TEXT
        if sheet.table is Project:
            page.append([self._heading(page, "key", "The setting."), self._heading(page, "value", "Its value.")])
            for number, (column, (key, value)) in enumerate(zip(columns, rows, strict=True), 2):
                self._offer(page, column, f"B{number}")
                page.append(
                    [_noted(self._cell(page, key), explanation(column, self._standards)), self._cell(page, value)]
                )
            return
        notes = {each: explanation(each, self._standards) for each in columns}
        page.append([self._heading(page, each.name, note, each.required) for each, note in notes.items()])
        for index, column in enumerate(columns):
            self._offer(page, column, f"{letter(index)}2:{letter(index)}{ROWS}")
        for row in rows:
            page.append([self._cell(page, text) if text or len(rows) < _READY_ROWS else None for text in row])
        for _ in range(len(rows), _READY_ROWS):
            page.append([self._cell(page, "") for _ in headings])

    def _heading(self, page: Any, name: str, note: str, required: bool = True) -> Cell:
        cell = _noted(self._cell(page, name), note)
        cell.font, cell.fill = _HEADING, _REQUIRED if required else _OPTIONAL
        return cell

    def _cell(self, page: Any, text: str) -> Cell:
        held = storable(text)
        if held != text:
            self.lost.append(f"{page.title}: '{held[:40]}' lost control characters, or text past a cell's limit.")
        cell = WriteOnlyCell(page, cell_text(held) or None)
        if held:
            # openpyxl would take text that starts with = for a formula.
            cell.data_type = "s"
        cell.number_format = _TEXT
        return cell

    def _offer(self, page: Any, column: Column[Any], cells: str) -> None:
        """A drop-down list that does not insist, since other spellings are read too."""
        if choices := choices_of(column, self._standards):
            if self._says_down and isinstance(column.form, DirectionForm) and column.group is not Project:
                choices = ("down", "up", *choices)
            if choices not in self._lists:
                self._lists.append(choices)
            at = letter(self._lists.index(choices))
            source = f"{LISTS}!${at}$1:${at}${len(choices)}"
        elif column.refers == ("Tracks",):
            source = "Tracks!$A$2:$A$500"
        else:
            return
        validation = DataValidation(type="list", formula1=source, allow_blank=True)
        validation.add(cells)
        page.data_validations.append(validation)

    def add_lists(self) -> None:
        page = self.workbook.create_sheet(LISTS)
        page.sheet_state = "hidden"
        for index in range(max(map(len, self._lists), default=0)):
            page.append([choices[index] if index < len(choices) else None for choices in self._lists])


def _noted(cell: Cell, note: str) -> Cell:
    cell.comment = Comment(note.replace("`", ""), "lcx", width=340, height=50 + 20 * (len(note) // 45))
    return cell
