"""`lcx check --only`. In JUNCTION, LC1's speed board fails, and LC3 only lacks data under 2.4.7.1."""

import json

import openpyxl
import pytest

import lcx
from tests.reports.html.schemes import BOARD_RULE, JUNCTION
from tests.support import EXAMPLES, run

LEFT_OUT = "This covers only Mill Lane (LC1). The rest of the layout was left out"


@pytest.fixture
def layout(tmp_path):
    return JUNCTION.write(tmp_path / "mill.xlsx")


def check(layout, *arguments):
    return run("check", layout, "--no-remedies", *arguments)


@pytest.mark.parametrize(("only", "status"), [(["LC1"], 1), (["mill  lane"], 1), (["LC3"], 3), (["LC3", "LC1"], 1)])
def test_the_exit_status_is_that_of_those_findings_alone(layout, only, status):
    flags = [word for each in only for word in ("--only", each)]
    assert check(layout, *flags, "--no-report", "--select", BOARD_RULE, "--select", "2.4.7.1").exit_code == status


def test_a_sound_crossing_passes_among_faulty_ones():
    assert check(EXAMPLES / "route-faulty.xlsx", "--only", "LC1", "--no-report").exit_code == 0


def test_a_signal_keeps_the_findings_of_other_sites_that_involve_it():
    layout = JUNCTION.load()
    whole, part = (lcx.check(layout, remedies=False, only=only).findings for only in ((), "S3"))
    assert [(f.rule, f.subject, f.status) for f in part] == [
        (f.rule, f.subject, f.status) for f in whole if f.site == "S3" or "S3" in f.involves
    ]
    assert ("S7", "fail") in {(f.site, f.status) for f in part}


def test_every_output_says_that_the_rest_was_left_out(layout, tmp_path):
    paths = [tmp_path / f"out.{ending}" for ending in ("html", "json", "sarif", "xml", "xlsx")]
    assert LEFT_OUT in check(layout, "--only", "LC1", *(f"--report={path}" for path in paths)).stdout
    assert LEFT_OUT in check(layout, "--only", "LC1", "--no-report", "--format", "github").stdout
    assert all(LEFT_OUT in path.read_text("utf-8") for path in paths[:-1])
    assert any(LEFT_OUT in str(row) for sheet in openpyxl.load_workbook(paths[-1]) for row in sheet.values)
    saved = json.loads(paths[1].read_text("utf-8"))
    assert saved["only"] == ["LC1"]
    assert sum(saved["summary"].values()) == len(saved["findings"])
    # Against it, the other crossings' fails would look cured.
    refused = run("diff", layout, paths[1])
    assert refused.exit_code == 2
    assert "saved with --only" in refused.stderr


def test_the_sheet_never_takes_the_place_of_a_whole_report(layout, tmp_path):
    (tmp_path / "lcx.toml").write_text('report = ["whole.json"]')
    check(layout, "--only", "Mill Lane", "--config", tmp_path / "lcx.toml")
    assert {path.name for path in tmp_path.iterdir()} == {"lcx.toml", "mill.xlsx", "mill.Mill-Lane.report.html"}


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["Mil Lane"], "Did you mean 'Mill Lane'?"),
        (["SB1"], "speed board SB1 is neither"),
        (["Fen Road"], "may mean LC2 or LC3"),
        (["LC2", "--select", BOARD_RULE], "No clause that was run applies to LC2"),
    ],
)
def test_what_picks_out_nothing_is_refused(tmp_path, arguments, said):
    outcome = check(JUNCTION.set("LC3.name = Fen Road").write(tmp_path / "mill"), "--only", *arguments)
    assert outcome.exit_code == 2
    assert said in outcome.stderr
