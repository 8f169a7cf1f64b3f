"""A small layout, and ways to save it and to compare what is read."""

import csv
import io
import re
import shutil
import subprocess

import openpyxl
import pytest

from layouts.load import load
from layouts.problems import LayoutError
from layouts.writers.sheets import sheets_of

CLEAN = {
    "Project": "key,value\nname,Pont-y-Côr\npositions,m\nspeeds,mph",
    "Tracks": "id,start,end,direction\nDM,0,9000,increasing",
    "Speeds": "track,from,to,speed\nDM,0,4000,70\nDM,4000,9000,30/55",
    "Gradients": "track,from,to,gradient\nDM,0,9000,-0.5%",
    "Crossings": "id,name,type,tracks,position,road_width\nLC1,Café Lane,ABCL,DM,6000,7.5",
    "Assets": "id,kind,track,position,speed\nSB1,speed_board,DM,5500.5,40\nWB1,warning_board,DM,4200,",
}


def rows_of(text):
    return list(csv.reader(io.StringIO(text)))


def folder(place, **tables):
    place.mkdir(exist_ok=True)
    for name, text in (CLEAN | tables).items():
        if text is not None:
            (place / f"{name}.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    return place


def workbook(place, change=None, **tables):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, text in (CLEAN | tables).items():
        if text is not None:
            sheet = book.create_sheet(name)
            for row in rows_of(text):
                sheet.append([float(cell) if re.fullmatch(r"-?\d+(\.\d+)?", cell) else cell or None for cell in row])
    if change:
        change(book)
    book.save(place / "layout.xlsx")
    return place / "layout.xlsx"


def contents(path, *more):
    """Every value that was read, whatever the order of the rows."""
    sheets = sheets_of(load(path, *more))
    return {sheet.table.table: sorted(sorted(row.items()) for row in sheet.rows) for sheet in sheets}


def errors(path, *more):
    with pytest.raises(LayoutError) as caught:
        load(path, *more)
    return [str(problem) for problem in caught.value.problems]


def notes(path, *more):
    return "\n".join(map(str, load(path, *more).notes))


def resaved(paths, ending, place):
    """The files as LibreOffice saves them."""
    if not (office := shutil.which("soffice")):
        pytest.skip("LibreOffice is not installed")
    profile = f"-env:UserInstallation={(place.parent / 'office-profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", ending, "--outdir", place / ending, *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=120)
    return [place / ending / f"{path.stem}.{ending}" for path in paths]
