"""How much input is accepted. Each limit is above a national network, and is tested before memory is spent."""

from layouts.memory import usable_memory
from layouts.origin import Place
from layouts.problems import LayoutError, unusable

MEGABYTE = 1_000_000

FILE_SIZE = 250 * MEGABYTE
# All the parts of a workbook, once unzipped.
UNPACKED_SIZE = 500 * MEGABYTE
# Rows of one sheet or CSV file.
ROWS = 1_048_576
COLUMNS = 16_384
# The rectangle from a sheet's first cell to its last filled row and column.
CELLS = 30_000_000
# Depth of JSON or XML.
NESTING = 100

# The limits below hold in 2 GB of memory, and `for_memory` raises them. docs/maps.md has the measurements.
_SET_FOR = 2000 * MEGABYTE
# About what one of them takes when it is reached.
_MEMORY_FOR_EACH = 500 * MEGABYTE
# A saved result, used as a baseline or in a diff. A national network's is about 200 MB.
RESULT_SIZE = 250 * MEGABYTE
SETTINGS_SIZE = 1 * MEGABYTE
# Rows of one sheet of Speeds or Gradients.
STRETCHES = 250_000
# What is kept of a map or a railML file.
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


def for_memory(limit: int) -> int:
    """A limit that is set for 2 GB, raised to suit the memory that this process may use."""
    spare = min(usable_memory(), 2**63) - _SET_FOR
    return limit * (1 + max(0, int(spare // _MEMORY_FOR_EACH)))


def check_count(place: Place, count: int, limit: int, things: str) -> None:
    """For the limits that grow with memory."""
    if count > limit and count > (most := for_memory(limit)):
        raise _too_much_for_memory(place, f"There are too many {things}", f"{most:,}")


def check_feature_size(place: Place, size: int, things: str) -> None:
    if size > FEATURE_SIZE and size > (most := for_memory(FEATURE_SIZE)):
        raise _too_much_for_memory(place, f"One of its {things} is too large", f"{most // MEGABYTE} MB")


def _too_much_for_memory(place: Place, what: str, most: str) -> LayoutError:
    memory = f"{usable_memory() / MEGABYTE / 1000:.1f} GB"
    return unusable(place, f"{what}: the limit is {most} in {memory} of memory. Split it, or give lcx more memory.")


def check_rows(place: Place, rows: int) -> None:
    if rows > ROWS:
        raise too_much(place, "There are too many rows", f"{ROWS:,}")


def check_unpacked(place: Place, size: int) -> None:
    if size > UNPACKED_SIZE:
        raise too_much(place, "The workbook is too large once unpacked", f"{UNPACKED_SIZE // MEGABYTE} MB")


def check_extent(place: Place, rows: int, columns: int) -> None:
    check_rows(place, rows)
    if rows * columns > CELLS:
        what = f"The sheet has values as far as row {rows:,} and column {columns:,}: the limit is {CELLS:,} cells"
        raise unusable(place, f"{what}. Look for a stray value there: Ctrl+End goes to the last cell.")
