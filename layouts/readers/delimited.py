"""CSV files, alone or in a folder."""

import csv
import io
from pathlib import Path

from layouts.origin import Place
from layouts.readers.sheet import read_sheet
from layouts.reading import Options, Reading


def read(path: Path, options: Options, reading: Reading) -> None:
    for file in sorted(path.glob("*.csv")) if path.is_dir() else [path]:
        grid = list(csv.reader(io.StringIO(reading.take(file).decode("utf-8-sig"))))
        read_sheet(file.stem, grid, Place(file.name, str(file)), reading)
