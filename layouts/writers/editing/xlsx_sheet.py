"""Changing the XML of one sheet."""

from collections.abc import Callable
from xml.etree.ElementTree import Element

from openpyxl.formula.translate import Translator
from openpyxl.utils import coordinate_to_tuple

from layouts.readers.formatting.xlsx import range_of
from layouts.readers.grid import letter
from layouts.writers.cell_text import cell_text, storable
from layouts.writers.editing.markup import add_child, children, required
from layouts.writers.editing.pages import CannotEdit, CellEntry, EditedPage


def edit_sheet(sheet: Element, page: EditedPage, marked: Callable[[int], int]) -> None:
    """`marked` gives the number of a style that is like the one given, and highlighted."""
    data = required(sheet, "sheetData")
    rows = _rows(data)
    # Each cell's style before any is highlighted.
    styles = {(index, at): cell.get("s", "0") for index, row in rows.items() for at, cell in _cells(row).items()}
    for index, entries in page.entries.items():
        row = rows[index] = rows[index] if index in rows else add_child(data, "row")
        cells = _cells(row)
        for column, entry in entries.items():
            for formula in children(cells[column], "f") if column in cells else ():
                _release_formula(formula, f"{letter(column)}{index + 1}", rows)
            like = index if entry.like is None or (entry.like, column) not in styles else entry.like
            cells[column] = add_child(row, "c", s=str(marked(int(styles.get((like, column), 0)))))
            _fill(cells[column], entry)
        for column, cell in cells.items():
            cell.set("r", f"{letter(column)}{index + 1}")
        row[:] = [cells[column] for column in sorted(cells)]
        # A change in a hidden row would not be seen.
        row.attrib = {key: value for key, value in row.items() if key not in ("spans", "hidden")}
        row.set("r", str(index + 1))
    data[:] = [rows[index] for index in sorted(rows)]
    for size in children(sheet, "dimension"):
        area = range_of(size.get("ref", "A1"))
        right = max(area.right, *(max(entries) for entries in page.entries.values()))
        size.set("ref", f"A1:{letter(right)}{max(area.bottom, *page.entries) + 1}")
    extend(children(sheet, "autoFilter"), page)


def extend(ranges: list[Element], page: EditedPage) -> None:
    """Takes the new rows into each table or filter, if they follow on from its data."""
    for each in ranges if page.new_rows[:1] == [page.last_row + 1] else ():
        top, left, bottom, right = range_of(each.get("ref", ""))
        if top <= page.last_row <= bottom < page.new_rows[-1]:
            each.set("ref", f"{letter(left)}{top + 1}:{letter(right)}{page.new_rows[-1] + 1}")


def _rows(data: Element) -> dict[int, Element]:
    """By index. A row or a cell need not say where it is. Then it follows the last."""
    rows, index = {}, -1
    for row in children(data, "row"):
        index = int(row.get("r") or index + 2) - 1
        rows[index] = row
    return rows


def _cells(row: Element) -> dict[int, Element]:
    cells, column = {}, -1
    for cell in children(row, "c"):
        column = coordinate_to_tuple(reference)[1] - 1 if (reference := cell.get("r")) else column + 1
        cells[column] = cell
    return cells


def _fill(cell: Element, entry: CellEntry) -> None:
    if entry.is_number:
        add_child(cell, "v").text = entry.text
    elif entry.text:
        cell.set("t", "inlineStr")
        add_child(add_child(cell, "is"), "t").text = cell_text(storable(entry.text))


def _release_formula(formula: Element, reference: str, rows: dict[int, Element]) -> None:
    """Cells that were filled down from this one share its formula. Each is given its own, before this one loses it."""
    if ":" not in formula.get("ref", ""):
        return
    if formula.get("t") != "shared":
        raise CannotEdit(f"{reference} holds an array formula")
    translator, group = Translator(f"={formula.text}", reference), formula.get("si")
    for index, row in rows.items():
        for column, cell in _cells(row).items():
            for shared in children(cell, "f"):
                if shared.get("t") == "shared" and shared.get("si") == group:
                    shared.text = translator.translate_formula(f"{letter(column)}{index + 1}")[1:]
                    shared.attrib = {key: value for key, value in shared.items() if key not in ("t", "si", "ref")}
