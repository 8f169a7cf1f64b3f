import json
from pathlib import Path

import pytest

from tests.gate import BOARD, FAULTY, SOUND, check
from tests.support import run


@pytest.fixture(autouse=True)
def two_designs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    check(SOUND.write("old"), "--report", "old.json")
    check(FAULTY.set("LC1.name = <b>|[x](y) @all").write("new"), "--report", "new.json")


def diff(*arguments):
    return run("diff", "--select", BOARD, *arguments)


@pytest.mark.parametrize("sides", [("old", "new"), ("old.json", "new"), ("old.json", "new.json")])
def test_layouts_and_saved_results_compare_alike(sides):
    outcome = diff(*sides, "--format", "json")
    changes = json.loads(outcome.stdout)
    assert (outcome.exit_code, changes["summary"]) == (1, {"new": 1})
    assert [(row["table"], row["name"]) for row in changes["rows"]] == [("Crossings", "LC1"), ("Assets", "SB1")]


def test_a_cure_leaves_the_gate_open():
    outcome = diff("new", "old")
    assert outcome.exit_code == 0
    assert "Cured (1)" in outcome.stdout
    assert "was  position 4386 m\n      now  position 4396 m" in outcome.stdout


def test_markdown_and_html_keep_users_text_as_text():
    diff("old", "new", "--report", "d.md", "--report", "d.html")
    assert "&lt;b&gt;\\|\\[x\\](y) @&#8288;all" in Path("d.md").read_text("utf-8")
    assert "&lt;b&gt;|[x](y)" in Path("d.html").read_text("utf-8")


def test_both_sides_errors_are_listed_and_the_old_report_goes():
    diff("old", "new", "--report", "d.md")
    outcome = diff("one.xlsx", "two.xlsx", "--report", "d.md")
    assert (outcome.exit_code, outcome.stderr.count("no such file"), Path("d.md").exists()) == (2, 2, False)


def test_it_never_writes_over_a_side():
    assert "never written over an input" in diff("old.json", "new", "--report", "old.json").stderr


@pytest.mark.parametrize("change", [{"format": 2}, {"findings": [{"rule": "x"}]}, {"findings": 3}, {"layout": None}])
def test_a_damaged_result_is_an_error(change):
    Path("old.json").write_text(json.dumps(json.loads(Path("old.json").read_text()) | change))
    outcome = diff("old.json", "new")
    assert outcome.exit_code == 2
    assert outcome.stderr.startswith("error: old.json: It is not")
