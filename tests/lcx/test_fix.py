"""`lcx fix`, as a user runs it."""

import json

import openpyxl
import pytest

from tests.compliance.aid.plans import SIGNALS
from tests.support import EXAMPLES, run


def cells(path):
    return {(sheet.title, c.coordinate): c for sheet in openpyxl.load_workbook(path) for row in sheet.rows for c in row}


def test_the_faulty_route_is_made_sound_in_one_step_and_only_the_cells_changed_are_marked(tmp_path):
    faulty, output = EXAMPLES / "route-faulty.xlsx", tmp_path / "fixed.xlsx"
    done = run("fix", faulty, "--output", output)
    assert (done.exit_code, run("check", output, "--no-report").exit_code) == (0, 0)
    old, new = cells(faulty), cells(output)
    changed = {place for place in new if new[place].value != old[place].value}
    assert changed == {place for place in new if new[place].fill.fgColor.rgb != old[place].fill.fgColor.rgb}
    at_fault = {"SB41", "SB42", "SI31", "SI22", "W102", "W107PRI"}
    assert {new[sheet, f"A{new[sheet, cell].row}"].value for sheet, cell in changed} == at_fault
    assert "Moved speed board SB41 from 1m 54ch to 1m 56ch, 40.2 m further on." in done.stdout


def test_the_faulty_curve_is_made_sound(tmp_path):
    output = tmp_path / "fixed.geojson"
    assert run("fix", EXAMPLES / "curve-faulty.geojson", "--output", output).exit_code == 0
    assert run("check", output, "--no-report").exit_code == 0


def test_the_faulty_junction_is_left_with_only_what_its_routes_show(tmp_path):
    done = run("fix", EXAMPLES / "junction-faulty", "--output", tmp_path / "fixed", "--format", "json")
    fixed = json.loads(done.stdout)
    left = {each["rule"].partition(":")[2] for each in fixed["uncured"]}
    assert (done.exit_code, left) == (1, {"3.1.1.1", "3.1.2.2", "3.4.2.1", "3.4.6.1"})
    assert [each["kind"] for each in fixed["added"]] == ["pri"]
    assert {"id": "107C(C)", "column": "release_distance", "old": "150 m", "new": "100 m"} in fixed["changes"]
    checked = run("check", tmp_path / "fixed", "--no-report", "--no-remedies", "--format", "json")
    assert json.loads(checked.stdout)["summary"] == fixed["summary"]


def test_without_an_output_it_only_prints(tmp_path):
    layout = SIGNALS.set("S3.fixed = yes").write(tmp_path / "line.xlsx")
    done = run("fix", layout, "--margin", "25 m")
    assert "Moved signal S5 from 3200 m to 3325 m, 125 m further on." in done.stdout
    assert "Nothing was written." in done.stdout
    assert list(tmp_path.iterdir()) == [layout]


def test_the_layout_itself_is_never_the_output(tmp_path):
    layout = SIGNALS.write(tmp_path / "line.xlsx")
    before = layout.read_bytes()
    assert (run("fix", layout, "--output", layout).exit_code, layout.read_bytes()) == (2, before)


@pytest.mark.parametrize("margin", ["-5", "wide", "5 mph", "100%", "nan%", ""])
def test_a_margin_that_cannot_be_read_is_refused(tmp_path, margin):
    done = run("fix", SIGNALS.write(tmp_path / "line"), "--margin", margin)
    assert (done.exit_code, "is not a length, a time or a percentage" in done.stderr) == (2, True)
