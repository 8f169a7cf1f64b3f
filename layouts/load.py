"""Opening a layout, whatever its format."""

import importlib
import re
from collections.abc import Iterable
from pathlib import Path

from layouts.build import build
from layouts.collector import collector_paused
from layouts.combining import combine
from layouts.model import Layout
from layouts.origin import Place
from layouts.problems import LayoutError, Problem, unusable
from layouts.readers.conventions import settle
from layouts.reading import Options, Reading

# Each module has `read(path, options, reading)`, and is imported only when a file needs it.
_READERS = {
    "workbook": (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".xltx"),
    "delimited": (".csv", ".tsv", ".txt"),
    "maps": (".geojson", ".json"),
    "maps.osm.native": (".osm", ".pbf"),
    "railml": (".xml", ".railml"),
}


def load(path: Path, extras: Iterable[Path] = (), options: Options | None = None) -> Layout:
    """The layout at `path`, with the tables of `extras` added. Raises `LayoutError`."""
    with collector_paused():
        readings = [read(each, options or Options()) for each in (path, *extras)]
        if maps := [reading for reading in readings if reading.osm_features is not None]:
            # Imported here so that a layout with no map never loads shapely or pyproj.
            from layouts.readers.maps.osm.railway import read_together

            read_together(maps)
        settle(readings)
        return build(path, combine(readings))


def read(path: Path, options: Options) -> Reading:
    reading = Reading()
    place = Place(str(path), str(path))
    try:
        reader = "delimited" if path.is_dir() else _reader_for(path, place)
        importlib.import_module(f"layouts.readers.{reader}").read(path, options, reading)
    except LayoutError as error:
        reading.errors += error.problems
    except OSError as error:
        reading.errors.append(Problem(place, f"It cannot be read: {error.strerror or error}."))
    return reading


def _reader_for(path: Path, place: Place) -> str:
    if not path.exists():
        raise unusable(place, "There is no such file or folder. Check the path.")
    if not path.is_file():
        raise unusable(place, "It is neither a file nor a folder. Save the layout as a file.")
    if not path.stat().st_size:
        raise unusable(place, "The file is empty. 'lcx new' writes a starter workbook.")
    if path.suffix.lower() == ".xml" and _is_openstreetmap(path):
        return "maps.osm.native"
    for reader, endings in _READERS.items():
        if path.suffix.lower() in endings:
            return reader
    endings = tuple(ending for each in _READERS.values() for ending in each)
    raise unusable(place, f"lcx reads a folder of CSV files, or a file that ends {', '.join(endings)}.")


def _is_openstreetmap(path: Path) -> bool:
    with path.open("rb") as file:
        return re.search(rb"<osm[\s>]", file.read(1000)) is not None
