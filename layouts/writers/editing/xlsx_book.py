"""Changing cells of an xlsx or xlsm workbook.

Only the parts that must change are touched. Saving with openpyxl would drop charts, shapes, and the saved values of
formulas, which are all that lcx can read of them.
"""

import io
import itertools
import posixpath
import re
from copy import deepcopy
from dataclasses import replace
from pathlib import Path
from xml.etree.ElementTree import Element, tostring
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from python_calamine import CalamineWorkbook

from layouts.origin import Place
from layouts.readers.formatting.package import part_named, related
from layouts.readers.formatting.xlsx import Xlsx
from layouts.readers.grid import Grid
from layouts.readers.workbook import grid_as_saved
from layouts.writers.editing.markup import add_child, children, required, tree_of
from layouts.writers.editing.pages import CannotEdit, EditedPage
from layouts.writers.editing.xlsx_sheet import edit_sheet, extend

HIGHLIGHT = "FFFFFF99"
_TYPES = "[Content_Types].xml"
_RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_SHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_FORMULA = re.compile(rb"<(\w+:)?f[ >]")
_FORMULAS_NOTE = (
    "The workbook has formulas, which lcx does not work out. Any that use a changed cell still hold their old value: "
    "open it, recalculate and save it, then check it again."
)


class XlsxBook:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._package = ZipFile(io.BytesIO(data := path.read_bytes()))
        self._parts = {name: self._package.read(name) for name in self._package.namelist()}
        self._book = related(self._package, "").get("officeDocument") or ""
        if not self._book.endswith(".xml"):
            raise CannotEdit("it is not in the xlsx format")
        self._related = related(self._package, self._book)
        folder, name = posixpath.split(self._book)
        self._index = part_named(self._package, posixpath.join(folder, "_rels", f"{name}.rels")) or ""
        self._saved = CalamineWorkbook.from_filelike(io.BytesIO(data)), Xlsx(self._package, self._book)
        self._sheets = {name: part or "" for name, part in self._saved[1].sheets.items()}
        # The parts that are being changed.
        self._trees: dict[str, Element] = {}
        self._pages: dict[str, EditedPage] = {}
        self._marked: dict[int, int] = {}
        self.notes: list[str] = []

    def names(self) -> list[str]:
        return list(self._sheets)

    def name_at(self, place: Place) -> str | None:
        return place.sheet if Path(place.path) == self._path else None

    def page(self, name: str) -> EditedPage:
        if name not in self._pages:
            grid = Grid(name, Place(self._path.name, sheet=name), [])
            if name in self._sheets:
                grid, marks = grid_as_saved(*self._saved, grid.place)
                # Without its number formats: a new value must be spelt as the cells are saved.
                replace(marks, styles={}).apply(grid)
            else:
                self._add_sheet(name)
            self._pages[name] = EditedPage(grid)
        return self._pages[name]

    def files(self) -> dict[str, bytes]:
        changed = {self._sheets[name]: page for name, page in self._pages.items() if page.entries}
        had_formulas = self._has_formulas()
        for part, page in changed.items():
            edit_sheet(self._to_edit(part), page, self._highlighted)
            for table in {each for each in related(self._package, part).values() if each and "/tables/" in each}:
                tree = self._to_edit(table)
                extend([tree, *children(tree, "autoFilter")], page)
        if changed and had_formulas:
            self._recalculate_on_opening()
        self._parts |= {part: tostring(tree, "UTF-8", xml_declaration=True) for part, tree in self._trees.items()}
        self.notes += [_FORMULAS_NOTE] if changed and self._has_formulas() else []
        file = io.BytesIO()
        with ZipFile(file, "w") as package:
            for name, data in self._parts.items():
                # With no date, the same changes give the same bytes.
                package.writestr(ZipInfo(name), data, ZIP_DEFLATED)
        return {self._path.name: file.getvalue()}

    def _to_edit(self, part: str) -> Element:
        if part not in self._trees:
            self._trees[part] = tree_of(self._package, part)
        return self._trees[part]

    def _has_formulas(self) -> bool:
        return any(_FORMULA.search(self._parts.get(part, b"")) for part in self._sheets.values())

    def _highlighted(self, style: int) -> int:
        if style not in self._marked:
            if not (part := self._related.get("styles")):
                raise CannotEdit("it has no styles to mark a cell with")
            fills, formats = (required(self._to_edit(part), name) for name in ("fills", "cellXfs"))
            if not self._marked:
                add_child(
                    add_child(add_child(fills, "fill"), "patternFill", patternType="solid"), "fgColor", rgb=HIGHLIGHT
                )
            self._marked[style] = len(formats)
            formats.append(deepcopy(formats[style]))
            formats[-1].attrib |= {"fillId": str(len(fills) - 1), "applyFill": "1"}
            for each in (fills, formats):
                each.set("count", str(len(each)))
        return self._marked[style]

    def _add_sheet(self, name: str) -> None:
        parts = (posixpath.join(posixpath.dirname(self._book), f"worksheets/sheet{n}.xml") for n in itertools.count(1))
        part = self._sheets[name] = next(each for each in parts if each not in self._parts | self._trees)
        sheet = self._trees[part] = Element("worksheet", xmlns=_MAIN)
        add_child(sheet, "sheetFormatPr", defaultColWidth="16", defaultRowHeight="15")
        add_child(sheet, "sheetData")
        sheets = required(self._to_edit(self._book), "sheets")
        number = str(1 + max(int(each.attrib["sheetId"]) for each in sheets))
        link = {"Id": f"rIdSheet{number}", "Type": f"{_RELATIONSHIPS}/worksheet", "Target": f"/{part}"}
        add_child(sheets, "sheet", name=name, sheetId=number, **{"xmlns:r": _RELATIONSHIPS, "r:id": link["Id"]})
        add_child(self._to_edit(self._index), "Relationship", **link)
        add_child(self._to_edit(_TYPES), "Override", PartName=f"/{part}", ContentType=_SHEET_TYPE)

    def _recalculate_on_opening(self) -> None:
        """Excel does so if an earlier version last did. Its list of formulas may name a cell that no longer has one."""
        for calculation in children(self._to_edit(self._book), "calcPr"):
            calculation.set("calcId", "0")
        if chain := self._related.get("calcChain"):
            del self._parts[chain]
            for listing in map(self._to_edit, (_TYPES, self._index)):
                listing[:] = [each for each in listing if "calcChain" not in "".join(each.attrib.values())]
