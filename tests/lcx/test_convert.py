import json
from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner

from lcx.cli import main
from tests.layouts.saved import CLEAN, contents, folder, workbook

EXAMPLES = Path(__file__).parents[2] / "examples"
AWKWARD = {
    "Crossings": "id,name,type,tracks,position,response_time\n007,=1+1,UWCM-X,DM,2m 9ch,TBC\n8,-@ Lane,TMO,DM,7000,",
    "Gradients": "track,from,to,gradient\nDM,0,4000,-0.3%\nDM,4000,9000,1 in 300 R",
}


def convert(*arguments):
    return CliRunner().invoke(main, ["convert", *map(str, arguments)])


def test_there_and_back(tmp_path):
    source = folder(tmp_path / "source", **AWKWARD)
    assert convert(source, tmp_path / "layout.xlsx").exit_code == 0
    assert convert(tmp_path / "layout.xlsx", tmp_path / "back").exit_code == 0
    assert contents(source) == contents(tmp_path / "layout.xlsx") == contents(tmp_path / "back")
    name = openpyxl.load_workbook(tmp_path / "layout.xlsx")["Crossings"]["B2"]
    assert (name.value, name.data_type) == ("=1+1", "s")
    assert "007,'=1+1," in (tmp_path / "back" / "Crossings.csv").read_text()


def test_csv_does_not_depend_on_the_order_of_rows_or_columns(tmp_path):
    signals = "position,track,kind,id\n10,DM,main,S10\n20,DM,main,S2"
    convert(folder(tmp_path / "source", Assets=signals), tmp_path / "out")
    assert (
        tmp_path / "out" / "Assets.csv"
    ).read_text() == "id,kind,track,position\nS2,main,DM,20 m\nS10,main,DM,10 m\n"


def test_what_is_left_behind_is_named(tmp_path):
    source = folder(tmp_path / "source", Tracks="id,start,end,direction,owner\nDM,0,9000,increasing,us")
    assert "'owner' is not a column" in convert(source, tmp_path / "out").stderr


@pytest.mark.parametrize("save", [folder, workbook])
def test_an_input_is_never_replaced(save, tmp_path):
    source = save(tmp_path)
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    assert convert(source, source, "--force").exit_code == 2
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before


def test_replacing_takes_force_and_leaves_no_stale_table(tmp_path):
    target = folder(tmp_path / "out")
    source = folder(tmp_path / "source", Gradients=None)
    assert convert(source, target).exit_code == 2
    assert (target / "Gradients.csv").read_text() == CLEAN["Gradients"]
    assert convert(source, target, "--force").exit_code == 0
    assert contents(target) == contents(source)


def test_a_form_that_cannot_be_written(tmp_path):
    done = convert(folder(tmp_path / "source"), tmp_path / "layout.ods")
    assert done.exit_code == 2 and ".xlsx, .geojson, or a folder" in done.stderr


def findings(path):
    result = CliRunner().invoke(main, ["check", str(path), "--format", "json", "--no-report"])
    found = json.loads(result.stdout)["findings"]
    return {(f["rule"], f["subject"], f["status"], round((f.get("measured") or {}).get("value", 0), 4)) for f in found}


@pytest.mark.parametrize("example", ["route-faulty", "australia", "curve-faulty.geojson"])
def test_an_example_keeps_its_findings_through_every_form(example, tmp_path):
    source = EXAMPLES / example
    first = findings(source)
    for name in ("layout.xlsx", "layout.geojson", "tables"):
        assert convert(source, tmp_path / name).exit_code == 0
        source = tmp_path / name
    assert first and findings(source) == first
