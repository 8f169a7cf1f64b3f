"""Where a layout may be written."""

from pathlib import Path

from layouts.model import Layout
from layouts.origin import Place
from layouts.problems import LayoutError, unusable

MAP_ENDINGS = (".geojson", ".json")
CSV_ENDINGS = (".csv", ".tsv", ".txt")
_OTHER_FORMS = (*CSV_ENDINGS, ".xls", ".xlsm", ".xlsb", ".ods", ".xml", ".railml", ".html", ".pdf", ".zip")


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


def refuse_own_files(layout: Layout, path: Path) -> None:
    sources = [layout.path, *(file.path for file in layout.files)]
    if path.exists() and any(_holds(path, source) for source in sources if source.exists()):
        raise refusal(path, "The layout was read from here, and lcx never changes its input. Give another name.")


def _holds(path: Path, source: Path) -> bool:
    folders = (source.parent, source.resolve().parent) if source.suffix.lower() in CSV_ENDINGS else ()
    return any(map(path.samefile, (source, *folders)))


def kept_note(path: Path, kept: Path | None) -> list[str]:
    return [f"{path} was already there. What it held is kept as {kept}."] if kept else []
