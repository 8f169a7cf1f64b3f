"""How much input is accepted. Each limit is above a national network, and is tested before memory is spent."""

from layouts.origin import Place
from layouts.problems import LayoutError, unusable

MEGABYTE = 1_000_000

FILE_SIZE = 250 * MEGABYTE
# All the parts of a workbook, once unzipped.
UNPACKED_SIZE = 500 * MEGABYTE
# Rows of one sheet or CSV file.
ROWS = 1_048_576
# Rows of one sheet of Speeds or Gradients. Every sum over an approach is done for each row on it.
STRETCHES = 250_000
COLUMNS = 16_384
# The rectangle from a sheet's first cell to its last filled row and column.
CELLS = 30_000_000
# A saved result, used as a baseline or in a diff. A national network's is about 200 MB.
RESULT_SIZE = 250 * MEGABYTE
SETTINGS_SIZE = 1 * MEGABYTE
# Depth of JSON or XML.
NESTING = 100

# What is kept of a map or a railML file. They are set for 2 GB of memory: docs/maps.md has the measurements.
MAP_FEATURES = 300_000
MAP_POINTS = 1_000_000
MAP_PROPERTIES = 3_000_000
MAP_CROSSINGS = 8_000
MAP_ASSETS = 50_000
# The text of one feature of a JSON map.
FEATURE_SIZE = 16 * MEGABYTE
# Elements and attributes together.
RAILML_ITEMS = 3_000_000


def too_much(place: Place, what: str, most: str) -> LayoutError:
    """The refusal: `too_much(place, "The file is too large", "250 MB")`."""
    return unusable(place, f"{what}: the limit is {most}. Split it, or take out what is not the layout.")


def check_size(place: Place, size: int) -> None:
    if size > FILE_SIZE:
        raise too_much(place, "The file is too large", f"{FILE_SIZE // MEGABYTE} MB")


def check_count(place: Place, count: int, most: int, things: str) -> None:
    if count > most:
        raise too_much(place, f"There are too many {things}", f"{most:,}")


def check_rows(place: Place, rows: int) -> None:
    check_count(place, rows, ROWS, "rows")


def check_unpacked(place: Place, size: int) -> None:
    if size > UNPACKED_SIZE:
        raise too_much(place, "The workbook is too large once unpacked", f"{UNPACKED_SIZE // MEGABYTE} MB")


def check_extent(place: Place, rows: int, columns: int) -> None:
    check_rows(place, rows)
    if rows * columns > CELLS:
        what = f"The sheet has values as far as row {rows:,} and column {columns:,}: the limit is {CELLS:,} cells"
        raise unusable(place, f"{what}. Look for a stray value there: Ctrl+End goes to the last cell.")
