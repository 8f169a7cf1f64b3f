"""Kinds of review, works, ignored rules and unchecked cells, in each output."""

import io
import json
from collections import Counter

import openpyxl
import pytest

import lcx
from tests.gate import BOARD, FAULTY, SOUND, SPEED
from tests.support import run

DCI = "RIS-0792-CCS:2.6.2.1"
# DCI1 is 7 m out, against about 5 m. The drawing starts 500 m before S1.
ASKING = SOUND.add(Assets="id,kind,track,position,serves,aspects\nDCI1,dci,DM,4989,LC1,\nS1,main,DM,500,,3")
# Both boards are 610 m out. The works touch only SB2.
RENEWAL = FAULTY.set("SB2.position = 7386", *(f"{row}.works = existing" for row in ("LC1", "LC2", "SB1")))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def printed(plan, *arguments):
    return run("check", plan.write("design"), "--no-report", "--no-remedies", *arguments).stdout


def test_each_review_has_its_kind():
    kinds = {f["rule"]: f.get("review") for f in json.loads(printed(ASKING, "--format", "json"))["findings"]}
    rules = (DCI, "RIS-0792-CCS:2.12.1.2", "RIS-0792-CCS:B.1.1", "RIS-0703-CCS:2.7.2.1", BOARD)
    assert [kinds[rule] for rule in rules] == ["shortfall", "site", "standing", "edge", None]


def test_shortfalls_come_first_with_their_figures():
    text = printed(ASKING)
    assert text.index(f"REVIEW (shortfall) {DCI}") < text.index("is 7 m") < text.index("Site questions")
    assert "is 7 m" in printed(ASKING, "--format", "github").partition("::notice")[2].partition("\n")[0]
    result = ASKING.check(remedies=False)
    page = lcx.render(result).decode().partition('id="reviews"')[2]
    assert (
        page.index("Shortfalls")
        < page.index("is 7 m")
        < page.index("Site questions")
        < page.index("Standing questions:")
    )
    assert openpyxl.load_workbook(io.BytesIO(lcx.render(result, "matrix")))["Evidence"]["A2"].value == DCI


def test_the_starter_asks_few_site_questions_and_each_standing_one_once():
    run("new", "starter.xlsx")
    findings = lcx.check(lcx.load("starter.xlsx")).findings
    assert 0 < sum(each.review == "site" for each in findings) <= 8
    assert set(Counter(each.rule for each in findings if each.review == "standing").values()) == {1}


def test_a_renewal_shows_what_the_works_touch_apart():
    result = RENEWAL.check(BOARD)
    assert [(each.status, each.works) for each in result.findings] == [("fail", "existing"), ("fail", "new")]
    for text in (printed(RENEWAL, "--select", BOARD), lcx.render(result).decode().partition('id="departures"')[2]):
        assert text.index("board SB2") < text.index("Already there") < text.index("board SB1")
    assert "Already there" not in printed(FAULTY, "--select", BOARD)


@pytest.mark.parametrize("form", ["text", "json", "sarif", "junit", "github"])
def test_every_output_says_what_was_ignored(form):
    text = printed(FAULTY, "--ignore", "2.6.5", "--format", form)
    assert ("ignored, and not checked: 2.6.5." in text, BOARD in text) == (True, False)


def test_the_report_and_a_diff_say_what_was_ignored():
    assert b"ignored, and not checked: 2.6.5." in lcx.render(FAULTY.check(ignore="2.6.5"))
    outcome = run(
        "diff", SOUND.write("old"), FAULTY.write("new"), "--select", BOARD, "--select", SPEED, "--ignore", BOARD
    )
    assert (outcome.exit_code, f"ignored, and not checked: {BOARD}" in outcome.stdout) == (0, True)


def test_an_ignored_prefix_must_match_a_rule():
    assert run("check", SOUND.write("design"), "--ignore", "RIS-0729").exit_code == 2


def test_unchecked_cells_are_counted_and_listed_by_crossing():
    plan = SOUND.set("LC2.island_length = 20", "SB2.wording = <b>Stop</b>")
    assert "Typed, but used by no finding: 2 filled cells." in printed(plan)
    assert "LC2 island_length:" in printed(plan, "--all")
    section = lcx.render(plan.check(remedies=False)).decode().partition('id="unchecked"')[2].partition("</section>")[0]
    assert section.index("Fen Drove (LC2)") < section.index("wording: &lt;b&gt;Stop")
    assert "island_length: 20 m" in section
    assert all(words in section for words in ("overlaps", "TPWS", "flank protection", "risk scores"))


def test_a_question_about_a_new_sign_at_an_existing_crossing_is_part_of_the_works():
    assert [each.works for each in RENEWAL.check("RIS-0792-CCS:2.12.1.1").findings] == ["existing", "new"]
