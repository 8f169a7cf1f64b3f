import openpyxl
import pytest
from click.testing import CliRunner

from lcx.cli import main
from tests.layouts.saved import contents, errors, notes, resaved


def lcx(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


@pytest.fixture(scope="module")
def starters(tmp_path_factory):
    paths = {region: tmp_path_factory.mktemp("new") / f"{region}.xlsx" for region in ("gb", "au")}
    for region, path in paths.items():
        assert lcx("new", path, "--standards", region).exit_code == 0
    return paths


@pytest.mark.parametrize("region", ["gb", "au"])
def test_the_worked_crossing_passes_without_a_note(region, starters):
    assert lcx("check", starters[region], "--no-report").exit_code == 0
    assert notes(starters[region]) == ""


def test_it_helps_with_typing(starters):
    sheet = openpyxl.load_workbook(starters["gb"])["Assets"]
    assert sheet.freeze_panes == "B2"
    assert all(heading.comment.text for heading in sheet[1])
    assert sheet["D20"].number_format == sheet.column_dimensions["D"].number_format == "@"
    assert any("B5" in each.sqref and each.type == "list" for each in sheet.data_validations.dataValidation)


def test_it_reads_the_same_once_saved_by_a_spreadsheet(starters, tmp_path):
    saved = resaved(list(starters.values()), "xlsx", tmp_path)
    assert list(map(contents, saved)) == list(map(contents, starters.values()))


def test_a_folder_holds_the_same(starters, tmp_path):
    lcx("new", tmp_path / "tables")
    assert contents(tmp_path / "tables") == contents(starters["gb"])


def test_a_blank_one_has_nothing_to_check(tmp_path):
    lcx("new", tmp_path / "layout.xlsx", "--blank")
    assert "no tracks" in errors(tmp_path / "layout.xlsx")[0]


def test_nothing_is_overwritten(tmp_path):
    path = tmp_path / "layout.xlsx"
    path.write_text("mine")
    assert lcx("new", path).exit_code == 2
    assert path.read_text() == "mine"
