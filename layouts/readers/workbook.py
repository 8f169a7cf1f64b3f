"""Workbooks."""

import io
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook

from layouts.origin import Place
from layouts.problems import LayoutError, Problem
from layouts.readers.sheet import read_sheet
from layouts.reading import Options, Reading


def read(path: Path, options: Options, reading: Reading) -> None:
    whole = Place(path.name, str(path))
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(reading.take(path)))
        for name in workbook.sheet_names:
            grid = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
            read_sheet(name, grid, whole._replace(sheet=name), reading)
    except CalamineError as error:
        raise LayoutError(
            [Problem(whole, f"It is not a workbook that can be opened ({error}). Save it again.")]
        ) from None
