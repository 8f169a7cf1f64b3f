"""Writing a layout as a workbook, a folder of CSV files or GeoJSON."""

from __future__ import annotations

from pathlib import Path

from layouts.files import written_whole
from layouts.model.layout import Layout
from layouts.origin import Place
from layouts.problems import LayoutError, unusable
from layouts.writers.sheets import Sheet, shapes_of, sheets_of

MAP_ENDINGS = (".geojson", ".json")
_OTHER_FORMS = (".csv", ".tsv", ".txt", ".xls", ".xlsm", ".xlsb", ".ods", ".xml", ".railml", ".html", ".pdf", ".zip")


def write_layout(layout: Layout, path: Path) -> list[str]:
    """Write in the form that the path's ending asks for, and return what that form cannot hold.

    Raises `LayoutError` if the path is one of the layout's own files, or asks for no known form.
    """
    check_destination(path)
    sources = [layout.path, *(file.path for file in layout.files)]
    if path.exists() and any(_holds(path, source) for source in sources if source.exists()):
        raise refusal(path, "The layout was read from here, and lcx never changes its input. Give another name.")
    if path.suffix.lower() in MAP_ENDINGS:
        from layouts.writers.geojson import geojson_text

        text, lost = geojson_text(layout)
        path.parent.mkdir(parents=True, exist_ok=True)
        with written_whole(path) as file:
            file.write(text.encode())
        return lost
    return write_sheets(sheets_of(layout) + shapes_of(layout), path)


def write_sheets(sheets: list[Sheet], path: Path) -> list[str]:
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.suffix.lower() == ".xlsx":
        from layouts.writers.workbook import write_workbook

        return write_workbook(sheets, path)
    from layouts.writers.delimited import write_folder

    write_folder(sheets, path)
    return []


def refusal(path: Path, message: str) -> LayoutError:
    return unusable(Place(str(path), str(path)), message)


def check_destination(path: Path) -> None:
    ending = path.suffix.lower()
    if ending in _OTHER_FORMS:
        raise refusal(
            path, "lcx writes .xlsx, .geojson, or a folder of CSV files. Give a folder a name with no ending."
        )
    if path.exists() and path.is_dir() == (ending in (".xlsx", *MAP_ENDINGS)):
        raise refusal(path, f"A {'folder' if path.is_dir() else 'file'} of this name is in the way. Give another name.")


def _holds(path: Path, source: Path) -> bool:
    return path.samefile(source) or (source.suffix.lower() in (".csv", ".tsv") and path.samefile(source.parent))
