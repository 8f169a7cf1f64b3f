"""Workbooks."""

import io
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook

from layouts.origin import Place
from layouts.problems import LayoutError, Problem
from layouts.readers.grid import Grid
from layouts.readers.mapping import own_names
from layouts.readers.tables import read_tables
from layouts.reading import Options, Reading


def read(path: Path, options: Options, reading: Reading) -> None:
    whole = Place(path.name, str(path))
    names = own_names(options.mapping, reading)
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(reading.take(path)))
        grids = [
            Grid(name, whole._replace(sheet=name), workbook.get_sheet_by_name(name).to_python(skip_empty_area=False))  # type: ignore[arg-type]
            for name in workbook.sheet_names
        ]
    except CalamineError as error:
        raise LayoutError(
            [Problem(whole, f"It is not a workbook that can be opened ({error}). Save it again.")]
        ) from None
    read_tables(grids, names, reading)
