"""Changing the XML of one sheet."""

from __future__ import annotations

import html
from collections.abc import Callable, Iterator

from openpyxl.formula.translate import Translator
from openpyxl.utils import coordinate_to_tuple, range_boundaries

from layouts.readers.grid import Merge, letter
from layouts.writers.cell_text import cell_text, storable
from layouts.writers.editing.markup import XmlElement, elements, first, required
from layouts.writers.editing.pages import CannotEdit, CellEntry, EditedPage


def _area(reference: str) -> Merge:
    left, top, right, bottom = ((each or 1) - 1 for each in range_boundaries(reference))
    return Merge(top, left, bottom, right)


def _rows(data: XmlElement) -> Iterator[tuple[int, XmlElement]]:
    """A row or a cell need not say where it is. Then it follows the last."""
    index = -1
    for row in elements("row", data.content):
        index = int(row.get("r") or index + 2) - 1
        yield index, row


def _cells(row: XmlElement) -> Iterator[tuple[int, XmlElement]]:
    column = -1
    for cell in elements("c", row.content):
        column = coordinate_to_tuple(reference)[1] - 1 if (reference := cell.get("r")) else column + 1
        yield column, cell


def edited_sheet(xml: str, page: EditedPage, marked: Callable[[int], int]) -> str:
    """`marked` gives the number of a style that is like the one given, and highlighted."""
    data = required("sheetData", xml)
    rows = dict(_rows(data))
    for index, entries in page.entries.items():
        for column, cell in _cells(rows.get(index, data.child("row"))):
            if column in entries:
                _release_formula(cell, rows)
    before = dict(rows)
    for index, entries in page.entries.items():
        row = rows.get(index, data.child("row"))
        cells = dict(_cells(row))
        for column, entry in entries.items():
            like = dict(_cells(before[entry.like])) if entry.like in before else {}
            style = like.get(column) or cells.get(column) or data.child("c")
            cells[column] = _cell(data.child("c", s=marked(int(style.get("s", "0")))), entry)
        placed = (str(cells[column].having(r=f"{letter(column)}{index + 1}")) for column in sorted(cells))
        # A change in a hidden row would not be seen.
        rows[index] = row.having(r=index + 1, spans=None, hidden=None).holding("".join(placed))
    xml = data.holding("".join(str(rows[index]) for index in sorted(rows))).put_in(xml)
    if size := first("dimension", xml):
        area = _area(size.get("ref", "A1"))
        right = max(area.right, *(max(entries) for entries in page.entries.values()))
        xml = size.having(ref=f"A1:{letter(right)}{max(area.bottom, *page.entries) + 1}").put_in(xml)
    return extended("autoFilter", xml, page)


def extended(name: str, xml: str, page: EditedPage) -> str:
    """With the new rows taken into the range of a table or a filter, if they follow on from its data."""
    found = first(name, xml)
    if not found or not found.get("ref") or page.new_rows[:1] != [page.last_row + 1]:
        return xml
    top, left, bottom, right = _area(found.get("ref"))
    if not top <= page.last_row <= bottom < page.new_rows[-1]:
        return xml
    return found.having(ref=f"{letter(left)}{top + 1}:{letter(right)}{page.new_rows[-1] + 1}").put_in(xml)


def _cell(cell: XmlElement, entry: CellEntry) -> XmlElement:
    if not entry.text:
        return cell
    if entry.is_number:
        return cell.holding(cell.child("v", entry.text))
    text = html.escape(cell_text(storable(entry.text)), quote=False)
    return cell.having(t="inlineStr").holding(cell.child("is", cell.child("t", text)))


def _release_formula(cell: XmlElement, rows: dict[int, XmlElement]) -> None:
    """Cells that were filled down from this one share its formula. Each is given its own, before this one loses it."""
    formula = first("f", cell.content)
    if not formula or ":" not in formula.get("ref"):
        return
    if formula.get("t") != "shared":
        raise CannotEdit(f"{cell.get('r')} holds an array formula")
    translator = Translator(f"={html.unescape(formula.content)}", cell.get("r"))
    area = _area(formula.get("ref"))
    for index in [index for index in rows if area.top <= index <= area.bottom]:
        cells = []
        for column, other in _cells(rows[index]):
            shared = first("f", other.content)
            if shared and shared.get("t") == "shared" and shared.get("si") == formula.get("si"):
                own = html.escape(translator.translate_formula(f"{letter(column)}{index + 1}")[1:], quote=False)
                other = other.holding(shared.having(t=None, si=None, ref=None).holding(own).put_in(other.content))
            cells.append(str(other))
        rows[index] = rows[index].holding("".join(cells))
