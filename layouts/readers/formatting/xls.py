"""The formatting of Excel 97 workbooks."""

import io

import xlrd

from layouts.readers.formatting.codes import number_format
from layouts.readers.formatting.marks import ERROR_CODES, CellMarks, Style
from layouts.reading import error_value


class Xls:
    def __init__(self, data: bytes) -> None:
        self._book = book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        codes = {key: each.format_str or "" for key, each in book.format_map.items()}
        self._styles = [
            Style(number_format(codes.get(xf.format_key, "")), bool(book.font_list[xf.font_index].struck_out))
            for xf in book.xf_list
        ]

    def extent(self, sheet: str) -> tuple[int, int]:
        """The format itself holds no more than the limits allow."""
        return 0, 0

    def marks(self, sheet: str) -> CellMarks:
        cells = self._book.sheet_by_name(sheet)
        marks = CellMarks(hidden_rows={row for row, info in cells.rowinfo_map.items() if info.hidden})
        marks.commented = set(cells.cell_note_map)
        for row in range(cells.nrows):
            for column, kind in enumerate(cells.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    code = int(cells.cell_value(row, column))
                    marks.faults[row, column] = error_value(ERROR_CODES.get(code, "#N/A"))
                elif kind != xlrd.XL_CELL_EMPTY and any(style := self._styles[cells.cell_xf_index(row, column)]):
                    marks.styles[row, column] = style
        return marks
