"""Writing a layout as a workbook, a folder of CSV files or GeoJSON."""

from collections.abc import Sequence
from pathlib import Path

from layouts.files import errors_naming, write_file
from layouts.model import Layout
from layouts.writers.destination import MAP_ENDINGS, check_destination, kept_note, refuse_own_files
from layouts.writers.sheets import Sheet, shapes_of, sheets_of


def write_layout(layout: Layout, path: Path, *, keep_old: bool = False) -> list[str]:
    """Write in the form that the path's ending asks for. Returns notes, such as what that form cannot hold.

    With `keep_old`, whatever it replaces is kept beside it. Raises `LayoutError` if the path is one of the layout's
    own files, asks for no known form, or cannot be written.
    """
    check_destination(path)
    refuse_own_files(layout, path)
    if path.suffix.lower() in MAP_ENDINGS:
        from layouts.writers.geojson import geojson_text

        text, lost = geojson_text(layout)
        return lost + kept_note(path, write_file(path, text.encode("utf-8", "backslashreplace"), keep_old=keep_old))
    return write_sheets(sheets_of(layout) + shapes_of(layout), path, keep_old=keep_old)


def write_sheets(sheets: list[Sheet], path: Path, *, guide: Sequence[str] = (), keep_old: bool = False) -> list[str]:
    """`guide` is the text of a workbook's first sheet, for people."""
    if path.suffix.lower() == ".xlsx":
        from layouts.writers.workbook import workbook_bytes

        with errors_naming(path):
            data, lost = workbook_bytes(sheets, guide)
        return lost + kept_note(path, write_file(path, data, keep_old=keep_old))
    from layouts.writers.delimited import csv_files, write_folder

    return kept_note(path, write_folder(csv_files(sheets), path, keep_old=keep_old))
