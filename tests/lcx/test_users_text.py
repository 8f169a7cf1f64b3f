"""A name is only ever a name: to a spreadsheet, a browser and a CI runner."""

import json
import re
from xml.etree import ElementTree

import pytest
from python_calamine import CalamineWorkbook

import lcx
from tests.gate import FAULTY, SOUND, check
from tests.support import run

COMMANDS = "::warning::Fen ##[group]x ###vso[task.complete]"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "words",
    [
        *(f"check a --no-report --all --format {form}" for form in ("text", "json", "sarif", "junit", "github")),
        *(f"diff b a --format {form}" for form in ("text", "markdown", "html", "json")),
        *(f"{command} --format {form}" for command in ("headroom a", "design a LC1") for form in ("text", "json")),
        "convert a c",
        "check broken",
    ],
)
def test_no_name_reaches_a_log_as_a_command(words):
    SOUND.write("b")
    FAULTY.set(f"LC1.name = {COMMANDS}").add(Project=f"key,value\nname,{COMMANDS}\n{COMMANDS},1").write("a")
    FAULTY.set(f"SB1.track = {COMMANDS}").write("broken")
    outcome = run(*words.split())
    log = outcome.stdout + outcome.stderr
    assert "group" in log and not re.search(r"##\w*\[", log)
    assert not re.search(r"^\s*::warning::", log, re.MULTILINE)


def test_printed_json_and_xml_read_back_unchanged():
    FAULTY.add(Project=f"key,value\nname,{COMMANDS}").write("a")
    assert json.loads(check("a", "--format", "json").stdout)["layout"]["name"] == COMMANDS
    assert ElementTree.fromstring(check("a", "--format", "junit").stdout)[0].get("name") == COMMANDS


@pytest.mark.parametrize("name", ["Fen_x0041_", "_x005F_x0041_x000a_", "_x41_"])
def test_what_looks_like_a_workbooks_escape_stays_as_typed(name):
    FAULTY.set(f"LC1.name = {name}").add(Project=f"key,value\nname,{name}").write("a")
    run("convert", "a", "a.xlsx")
    assert lcx.load("a.xlsx").crossings["LC1"].title == name
    check("a", "--report", "matrix.xlsx")
    assert ["Project", name] in CalamineWorkbook.from_path("matrix.xlsx").get_sheet_by_index(0).to_python()


@pytest.mark.parametrize("character", ["\ufffe", "\uffff", "\x1b"])
def test_what_a_workbook_cannot_hold_is_left_out_and_named(character):
    outcome = run("convert", FAULTY.set(f"LC1.name = Fen{character} Drove").write("a"), "a.xlsx")
    assert "'Fen Drove' lost control characters" in outcome.stderr
    assert lcx.load("a.xlsx").crossings["LC1"].title == "Fen Drove"


def test_no_control_character_reaches_a_page():
    plan = FAULTY.set("SB1.serves = ", "LC1.name = Fen\x07", "LC1.id = LC\x1b1", "SB1.id = SB\x7f1")
    page = lcx.render(plan.check()).decode()
    assert 'data-id="LC%1B1"' in page
    assert not re.search("[\\x00-\\x08\\x0b-\\x1f\\x7f]", page)
