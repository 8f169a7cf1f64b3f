"""1.0.0-signed holds a design with open-ended waivers, and the baseline and filled matrix that 1.0.0 wrote for it."""

import json
import shutil
from pathlib import Path

import pytest

from tests.support import run

STORED = Path(__file__).parent / "1.0.0-signed"
BASELINE = json.loads((STORED / "baseline.json").read_text("utf-8"))
DCI = "RIS-0792-CCS:2.6.2.1", "LC1/DM/increasing/DCI1"
SIGHTED = "RIS-0792-CCS:2.12.1.1", "LC1"
STRIKE_IN = "GB-PRACTICE:strike-in", "LC2/DM/increasing/SI2"
SIGNED = {(f["rule"], f["subject"]): f["status"] for f in BASELINE["findings"] if "waiver" in f or "evidence" in f}


@pytest.fixture
def design(tmp_path):
    return shutil.copytree(STORED / "design", tmp_path / "design")


def edit(file, old, new):
    assert old in file.read_text()
    file.write_text(file.read_text().replace(old, new))


def check(design, *arguments):
    """The exit status, and the findings by rule and subject."""
    select = [word for rule in {each["rule"] for each in BASELINE["findings"]} for word in ("--select", rule)]
    flags = ("--with", STORED / "answers.xlsx", "--format", "json", "--no-report", "--no-remedies")
    outcome = run("check", design, *select, *flags, *arguments)
    return outcome.exit_code, {(f["rule"], f["subject"]): f for f in json.loads(outcome.stdout)["findings"]}


def lapsed(findings):
    return {key for key, status in SIGNED.items() if findings[key]["status"] != status}


def test_every_stored_answer_and_waiver_covers_the_design_that_it_was_written_for(design):
    status, findings = check(design, "--baseline", STORED / "baseline.json")
    assert {DCI, SIGHTED, STRIKE_IN} <= SIGNED.keys()
    assert (status, lapsed(findings)) == (0, set())
    assert (findings[DCI]["open_ended"], findings[STRIKE_IN]["open_ended"]) == (False, True)


def test_strict_sign_off_keeps_the_matrixs_answers_and_drops_the_waivers(design):
    _, findings = check(design, "--strict-sign-off")
    assert lapsed(findings) == {key for key, status in SIGNED.items() if status == "waived"}


def test_a_move_reopens_only_the_stored_answers_that_it_touches(design):
    # The road's edge is at 4996 m.
    edit(design / "Assets.csv", "DCI1,dci,DM,4989", "DCI1,dci,DM,4987")
    _, findings = check(design)
    assert lapsed(findings) == {DCI, SIGHTED}
    assert "7 m" in findings[DCI]["reopened"]
    assert "9 m" in findings[DCI]["reopened"]


def test_an_added_sign_reopens_a_stored_answer_on_sighting(design):
    edit(design / "Assets.csv", "SI1,", "WB2,warning_board,DM,3300,,LC1\nSI1,")
    assert SIGHTED in lapsed(check(design)[1])


def test_a_stored_baseline_sees_a_harder_limit_under_a_stored_waiver(design):
    edit(design / "Speeds.csv", "10000,80", "10000,100")
    assert check(design)[1][STRIKE_IN]["status"] == "waived"
    status, findings = check(design, "--baseline", STORED / "baseline.json")
    assert (status, findings[STRIKE_IN]["status"], findings[STRIKE_IN]["baseline"]) == (1, "fail", "worse")


def test_other_words_or_a_corrected_sum_are_no_change_to_the_design(design, tmp_path):
    older = json.loads(json.dumps(BASELINE))
    for finding in older["findings"]:
        finding["message"] = "It was put differently."
        if (finding["rule"], finding["subject"]) == STRIKE_IN:
            finding["limit"]["value"] -= 5
    (tmp_path / "older.json").write_text(json.dumps(older))
    status, findings = check(design, "--baseline", tmp_path / "older.json")
    assert (status, lapsed(findings)) == (0, set())
