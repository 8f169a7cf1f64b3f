"""Workbooks: xlsx, xlsm, xls, xlsb and ods. The kind is told from the contents, whatever the name ends in."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Protocol, cast
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from layouts.limits import CELLS, check_extent, check_unpacked, too_much
from layouts.origin import Place
from layouts.problems import LayoutError, unusable
from layouts.readers.formatting.marks import CellMarks
from layouts.readers.formatting.ods import Ods
from layouts.readers.formatting.package import part_named
from layouts.readers.formatting.sparse import ragged_rows
from layouts.readers.formatting.xlsb import Xlsb
from layouts.readers.formatting.xlsx import SMALL, Xlsx
from layouts.readers.grid import Grid, Merge
from layouts.readers.mapping import own_names
from layouts.readers.tables import is_left_alone, read_tables, table_of
from layouts.reading import Options, Reading

_ZIP, _COMPOUND = b"PK", b"\xd0\xcf\x11\xe0"
_PROTECTED = "It is protected by a password. Save a copy without one."


class Formatting(Protocol):
    def extent(self, sheet: str) -> tuple[int, int]:
        """The rows and columns that hold values, or zeros where that is not known."""

    def marks(self, sheet: str) -> CellMarks: ...


def read(path: Path, options: Options, reading: Reading) -> None:
    whole = Place(path.name, str(path))
    names = own_names(options.mapping, reading)
    data = reading.take(path)
    with _refusing_damage(whole):
        formatting = _formatting(data, whole)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    grids = []
    for sheet in workbook.sheets_metadata:
        if sheet.typ == SheetTypeEnum.WorkSheet and not is_left_alone(sheet.name, names):
            place = whole._replace(sheet=sheet.name)
            try:
                with _refusing_damage(place):
                    grid, marks = grid_as_saved(workbook, formatting, place)
                    marks.apply(grid)
                grid.hidden = sheet.visible != SheetVisibleEnum.Visible
                grids.append(grid)
            except LayoutError as error:
                (reading.errors if table_of(sheet.name, names) else reading.notes).extend(error.problems)
    if not reading.errors and not any(grid.rows for grid in grids):
        raise unusable(whole, "The workbook is empty. 'lcx new' writes a starter.")
    read_tables(grids, names, reading)


@contextmanager
def _refusing_damage(place: Place) -> Iterator[None]:
    try:
        yield
    except (LayoutError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    # A damaged file fails in many ways in three libraries, and a panic in calamine is not even an Exception.
    except BaseException as error:
        cause = str(error)[:100] or type(error).__name__
        if "password" in cause.lower() or "encrypted" in cause.lower():
            raise unusable(place, _PROTECTED) from None
        if "cell limit" in cause.lower():
            raise too_much(place, "The sheet has a value too far from A1", f"{CELLS:,} cells") from None
        raise unusable(
            place, f"The workbook is damaged ({cause}). Open it in a spreadsheet and save it again."
        ) from None


def _formatting(data: bytes, place: Place) -> Formatting:
    if data.startswith(_COMPOUND):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise unusable(place, _PROTECTED)
        from layouts.readers.formatting.xls import Xls

        return Xls(data)
    if not data.startswith(_ZIP):
        raise unusable(
            place, f"It is {_what_it_is(data)}, not a workbook. Save it as one, or give it its proper ending."
        )
    package = ZipFile(io.BytesIO(data))
    check_unpacked(place, sum(part.file_size for part in package.infolist()))
    if book := part_named(package, "xl/workbook.xml"):
        return Xlsx(package, book)
    if book := part_named(package, "xl/workbook.bin"):
        return Xlsb(package, book)
    manifest = part_named(package, "META-INF/manifest.xml")
    contents = package.read(manifest) if manifest else b""
    if b"encryption-data" in contents:
        raise unusable(place, _PROTECTED)
    if b"opendocument.spreadsheet" not in contents:
        raise unusable(
            place, "It is a zip file or another kind of document, not a workbook. Name the layout's workbook."
        )
    ods = Ods(package)
    # calamine reads every sheet of this format as it opens it.
    for sheet, extent in ods.extents.items():
        check_extent(place._replace(sheet=sheet), *extent)
    return ods


def _what_it_is(data: bytes) -> str:
    start = data[:200].lstrip(b"\xef\xbb\xbf \r\n")
    kinds = {b"%PDF": "a PDF", b"<": "a web page or XML", b"{": "JSON", b"version https://git-lfs": "a Git LFS pointer"}
    is_text = start.decode("cp1252", "ignore").translate(dict.fromkeys(b"\t\r\n")).isprintable()
    return next(
        (kind for mark, kind in kinds.items() if start.startswith(mark)), "text" if is_text else "something else"
    )


def grid_as_saved(workbook: CalamineWorkbook, formatting: Formatting, place: Place) -> tuple[Grid, CellMarks]:
    """The sheet's values, and the formatting that has yet to be applied to them."""
    grid = Grid(place.sheet, place, [])
    height, width = formatting.extent(place.sheet)
    is_large = height * width > SMALL
    if (
        isinstance(formatting, Xlsx)
        and (part := formatting.sparse_part(place.sheet) if is_large else None)
        and (rows := ragged_rows(formatting.package, part, place.sheet, place))
    ):
        grid.rows, marks = rows, formatting.marks(place.sheet, merges=True)
    else:
        check_extent(place, height, width)
        marks = formatting.marks(place.sheet)
        cells = workbook.get_sheet_by_name(place.sheet)
        corners = [cells.end or (0, 0), *marks.faults]
        check_extent(place, max(row for row, _ in corners) + 1, max(column for _, column in corners) + 1)
        grid.rows = cast(list[list[object]], cells.to_python(skip_empty_area=False))
        grid.merges = [Merge(*first, *last) for first, last in cells.merged_cell_ranges or ()]
    return grid, marks
