"""The edited copy of a user's own files."""

import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.chart import BarChart, Reference
from openpyxl.worksheet.table import Table

from layouts.load import load
from layouts.model import Asset
from layouts.origin import FixedOrigin, Place
from layouts.problems import LayoutError
from layouts.reading import Options
from layouts.units import metres
from layouts.writers.editing import CellEdit, Edits, write_edited
from layouts.writers.editing.xlsx_book import HIGHLIGHT
from tests.layouts.saved import CLEAN, contents, folder, workbook
from tests.support import EXAMPLES, run

BARE_LINE = Path(__file__).parents[3] / "docs" / "bare-line"
PROJECT = CLEAN["Project"] + "\ndown,increasing"
SIGNS = """Signs at Mill Lane
Drawing,ID,Kind,Line,Position (yd),Direction,Speed,Owner
D-1,SB1,Speed Board,DM,6000,Down,40MPH,"Us, mostly"
D-2,WB1,Warning Board,DM,4600,Down,,Them
"""


def typed(layout, **cells):
    return {name: Asset.columns[name].form.read(text, "", layout.notation) for name, text in cells.items()}


def change(layout, asset, **cells):
    return [CellEdit(layout.assets[asset], name, value) for name, value in typed(layout, **cells).items()]


def new(layout, **cells):
    return Asset(typed(layout, **cells), FixedOrigin(Place("design")))


def usual_edits(layout):
    # 5,029.2 m is 5,500 yd, and 4,572 m is 5,000 yd.
    added = new(layout, id="SI1", kind="strike_in", track="DM", position="4572", direction="decreasing", serves="LC1")
    return Edits(change(layout, "SB1", position="5029.2", speed="30/55"), [added])


def cells_of(path, **options):
    book = openpyxl.load_workbook(path, **options)
    return {f"{page.title}!{cell.coordinate}": cell for page in book for row in page for cell in row}


def parts_of(path):
    with zipfile.ZipFile(path) as package:
        return {name: package.read(name) for name in package.namelist()}


def rewrite(path, change):
    parts = parts_of(path)
    with zipfile.ZipFile(path, "w") as package:
        for name, data in parts.items():
            package.writestr(name, change(name, data))


def test_a_workbook_changes_only_in_the_marked_cells(tmp_path):
    def decorate(book):
        notes = book.create_sheet("_Notes")
        notes.append([1, 2])
        chart = BarChart()
        chart.add_data(Reference(notes, 1, 1, 2, 1))
        notes.add_chart(chart)
        book["Signs"].add_table(Table(displayName="Signs", ref="A2:H4"))

    source = workbook(tmp_path, decorate, Project=PROJECT, Assets=None, Signs=SIGNS)
    layout, before = load(source), source.read_bytes()
    copy = write_edited(layout, usual_edits(layout), tmp_path / "out.xlsx")
    old, now = cells_of(source), cells_of(tmp_path / "out.xlsx")
    changed = {at: cell.value for at, cell in now.items() if cell.value != (old[at].value if at in old else None)}
    assert changed == {
        "Signs!I2": "serves",
        "Signs!E3": 5500,
        "Signs!G3": "30/55MPH",
        "Signs!B5": "SI1",
        "Signs!C5": "Strike in",
        "Signs!D5": "DM",
        "Signs!E5": 5000,
        "Signs!F5": "Up",
        "Signs!I5": "LC1",
    }
    assert {at for at, cell in now.items() if cell.fill.fgColor.rgb == HIGHLIGHT} == changed.keys()
    assert openpyxl.load_workbook(tmp_path / "out.xlsx")["Signs"].tables["Signs"].ref == "A2:H5"
    parts, edited = parts_of(source), parts_of(tmp_path / "out.xlsx")
    touched = {name for name in parts if parts[name] != edited[name]}
    assert touched == {"xl/styles.xml", "xl/tables/table1.xml", "xl/worksheets/sheet6.xml"}
    assert copy.changes[0] == "Signs!E3: position of SB1 was 6000, and is 5500."
    assert (copy.notes, source.read_bytes()) == ([], before)


@pytest.mark.parametrize(("encoding", "ending"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\n")])
def test_csv_files_keep_every_other_byte(encoding, ending, tmp_path):
    def saved(text):
        return text.replace("Them", '"Thém\nand us"').replace("\n", ending).encode(encoding)

    source = folder(tmp_path / "in", Project=PROJECT, Assets=None, Signs=saved(SIGNS.rstrip()), _Mine="a;b")
    layout = load(source)
    write_edited(layout, usual_edits(layout), tmp_path / "out")
    signs = """Signs at Mill Lane
Drawing,ID,Kind,Line,Position (yd),Direction,Speed,Owner,serves
D-1,SB1,Speed Board,DM,5500,Down,30/55MPH,"Us, mostly",
D-2,WB1,Warning Board,DM,4600,Down,,Them,
,SI1,Strike in,DM,5000,Up,,,LC1
"""
    files = {file.name: file.read_bytes() for file in source.iterdir()} | {"Signs.csv": saved(signs)}
    assert {file.name: file.read_bytes() for file in (tmp_path / "out").iterdir()} == files


# 3,319.272 m is 2 miles and 5 chains, which is 2 miles and 110 yards, or 3,630 yards.
SPELLINGS = [
    ("position", "3m 10ch", "2m 5ch"),
    ("position", "3 miles 01 chains", "2 miles 05 chains"),
    ("position", "3M 220Y", "2M 110Y"),
    ("position", "5+500", "3+319.272"),
    ("position", "5.5 km", "3.319272 km"),
    ("position", "6000yds", "3630yds"),
    ("position", "5500", "3319.272"),
    ("position (miles.chains)", "3.10", "2.05"),
    ("position (miles.yards)", "3.0220", "2.0110"),
    ("position (km)", '"5,5"', '"3,319272"'),
    ("miles,chains", "3,10", "2,5"),
    ("position,unit", "6000,yd", "3630,yd"),
    ("position (m),position (yd)", "5486.4,6000", "3319.272,3630"),
]


def moved(place, heading, cell, to):
    layout = load(folder(place / "in", Assets=f"id,kind,track,{heading}\nA1,aws,DM,{cell}\n"))
    copy = write_edited(layout, Edits([CellEdit(layout.assets["A1"], "position", metres(to))]), place / "out")
    assert not copy.notes
    return place / "out"


@pytest.mark.parametrize(("heading", "was", "now"), SPELLINGS)
def test_a_position_keeps_its_spelling(heading, was, now, tmp_path):
    assert (moved(tmp_path, heading, was, 3319.272) / "Assets.csv").read_text().endswith(f"\nA1,aws,DM,{now}\n")


@given(st.sampled_from(SPELLINGS), st.floats(0.001, 9000))
def test_any_position_reads_back(tmp_path_factory, spelling, position):
    out = moved(tmp_path_factory.mktemp("moved"), *spelling[:2], position)
    assert load(out).assets["A1"].position.magnitude == pytest.approx(position, abs=1e-6)


def test_a_number_keeps_the_unit_of_its_format(tmp_path):
    def in_km(book):
        book["Assets"]["D2"] = 5.5
        book["Assets"]["D2"].number_format = '0.000 "km"'

    layout = load(workbook(tmp_path, in_km))
    write_edited(layout, Edits(change(layout, "SB1", position="5400")), tmp_path / "out.xlsx")
    cell = cells_of(tmp_path / "out.xlsx")["Assets!D2"]
    assert (cell.value, cell.number_format) == (5.4, '0.000 "km"')


def test_formulas_keep_their_saved_values_when_the_one_that_they_share_is_replaced(tmp_path):
    def with_formulas(_, data):
        data = data.replace(b"<v>5500.5</v>", b'<f t="shared" ref="D2:D3" si="0">J2+1</f><v>5500.5</v>')
        return data.replace(b"<v>4200</v>", b'<f t="shared" si="0"/><v>4200</v>')

    rewrite(source := workbook(tmp_path), with_formulas)
    layout = load(source)
    copy = write_edited(layout, Edits(change(layout, "SB1", position="5400")), out := tmp_path / "out.xlsx")
    assert [cells_of(out)[at].value for at in ("Assets!D2", "Assets!D3")] == [5400, "=J3+1"]
    assert load(out).assets["WB1"].position.magnitude == 4200
    assert "recalculate" in copy.notes[0]


def test_xml_with_prefixes_and_no_cell_references(tmp_path):
    def terse(name, data):
        if "worksheets/" not in name:
            return data
        data = re.sub(rb'<c r="\w+"', b"<c", data).replace(b"xmlns=", b"xmlns:x=")
        return re.sub(rb"<(/?)(\w+)", rb"<\1x:\2", data)

    rewrite(source := workbook(tmp_path), terse)
    layout = load(source)
    copy = write_edited(layout, usual_edits(layout), tmp_path / "out.xlsx")
    assert not copy.notes and cells_of(tmp_path / "out.xlsx")["Assets!D2"].value == 5029.2


@pytest.mark.parametrize(("save", "name"), [(workbook, "out.xlsx"), (folder, "out")])
def test_a_table_that_is_missing_is_added(save, name, tmp_path):
    (tmp_path / "in").mkdir()
    layout = load(save(tmp_path / "in", Assets=None))
    added = new(layout, id="=A_x0041_<", kind="aws", track="DM", position="100")
    assert not write_edited(layout, Edits(new_rows=[added]), tmp_path / name).notes
    assert load(tmp_path / name).assets["=A_x0041_<"].position.magnitude == 100


def test_a_row_that_goes_leaves_the_users_own_cells(tmp_path):
    layout = load(folder(tmp_path / "in", Project=PROJECT, Assets=None, Signs=SIGNS))
    write_edited(layout, Edits(removed_rows=[layout.assets["WB1"]]), tmp_path / "out")
    assert (tmp_path / "out" / "Signs.csv").read_text().endswith("\nD-2,,,,,,,Them\n")


def test_a_crossing_is_changed_on_each_row_that_gives_the_value(tmp_path):
    crossings = "id,type,tracks,position,reset_time\nLC1,ABCL,DM,6000,3 min\nLC1,ABCL,UM,6000,3 min\n"
    layout = load(folder(tmp_path / "in", Crossings=crossings, Tracks=CLEAN["Tracks"] + "\nUM,0,9000,decreasing"))
    crossing = layout.crossings["LC1"]
    value = crossing.columns["reset_time"].form.read("210 s", "", layout.notation)
    write_edited(layout, Edits([CellEdit(crossing, "reset_time", value)]), tmp_path / "out")
    assert (tmp_path / "out" / "Crossings.csv").read_text() == crossings.replace("3 min", "3.5 min")


@pytest.mark.parametrize(
    ("schedule", "cells"),
    [
        (
            "ID,Type,Line,Mileage,Direction\nSB1,Speed board,DM,3m 10ch,Down\nLC1,ABCL,DM,3m 40ch,\n",
            ("3m 15ch", "3m 5ch"),
        ),
        ("ID,Type,Line,Miles,Chains,Direction\nSB1,Speed board,DM,3,10,Down\nLC1,ABCL,DM,3,40,\n", ("3,15", "3,5")),
        (
            "Positions in yards\nID,Type,Line,Position,Direction\nSB1,Speed board,DM,5500,Down\nLC1,ABCL,DM,6160,\n",
            ("5610", "5390"),
        ),
    ],
)
def test_a_one_sheet_schedule_stays_one(schedule, cells, tmp_path):
    (source := tmp_path / "scheme.csv").write_text(schedule)
    layout = load(source)
    added = new(layout, id="SI1", kind="strike_in", track="DM", position="5390 yd", direction="increasing")
    write_edited(layout, Edits(change(layout, "SB1", position="5610 yd"), [added]), tmp_path / "out.csv")
    moved = re.sub(r"(?<=board,DM,).*(?=,Down)", cells[0], schedule)
    assert (tmp_path / "out.csv").read_text() == f"{moved}SI1,Strike in,DM,{cells[1]},Down\n"


def test_a_mapping_files_words_are_kept(tmp_path):
    (mapping := tmp_path / "names.toml").write_text('[columns]\nWhat = "kind"\n[values.kind]\nMagnet9 = "aws"')
    source = folder(tmp_path / "in", Assets="id,What,track,position\nA1,Magnet9,DM,100\n")
    layout = load(source, (), options := Options(mapping=mapping))
    added = new(layout, id="A2", kind="aws", track="DM", position="200")
    write_edited(layout, Edits(new_rows=[added]), tmp_path / "out", options)
    assert (tmp_path / "out" / "Assets.csv").read_text().endswith("\nA2,Magnet9,DM,200\n")


def test_what_other_files_gave_is_added_so_that_the_copy_stands_alone(tmp_path):
    source = workbook(tmp_path)
    (facts := tmp_path / "Assets.csv").write_text("id,kind,track,position,serves\nSB1,,,,LC1\nA1,aws,DM,100,")
    extras = [facts, BARE_LINE / "Braking.csv"]
    assert not write_edited(load(source, extras), Edits(), tmp_path / "out.xlsx").notes
    assert contents(tmp_path / "out.xlsx") == contents(source, extras)


def test_a_copy_that_would_be_misread_is_never_written(tmp_path):
    def merged(book):
        book["Assets"].merge_cells("D2:D3")

    layout = load(workbook(tmp_path, merged))
    copy = write_edited(layout, Edits(change(layout, "SB1", position="5400")), tmp_path / "out.xlsx")
    assert "holds only what lcx reads" in copy.notes[0]
    assert [asset.position.magnitude for asset in load(tmp_path / "out.xlsx").rows(Asset)] == [5400, 5500.5]


def test_the_layouts_own_file_is_refused(tmp_path):
    layout = load(source := workbook(tmp_path))
    with pytest.raises(LayoutError, match="never changes its input"):
        write_edited(layout, usual_edits(layout), source)


@pytest.mark.parametrize(("layout", "crossing"), [("route.xlsx", "LC4"), ("branch", "LC1"), (BARE_LINE, "LC1")])
def test_a_designs_copy_reads_as_its_conversion_does(layout, crossing, tmp_path):
    copy, converted = tmp_path / f"copy{Path(layout).suffix}", tmp_path / "converted.geojson"
    done = run("design", EXAMPLES / layout, crossing, "--replace", "--output", copy)
    run("design", EXAMPLES / layout, crossing, "--replace", "--output", converted)
    assert (done.exit_code, done.stderr) == (0, "")
    assert contents(copy) == contents(converted) != contents(EXAMPLES / layout)
