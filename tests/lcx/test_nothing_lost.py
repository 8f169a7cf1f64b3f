"""No command destroys a user's file, or leaves a layout half written."""

import errno
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.gate import FAULTY, SOUND, check
from tests.layouts.saved import contents, errors, folder
from tests.support import run

BARE_LINE = Path(__file__).parents[2] / "docs" / "bare-line"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def everything():
    return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}


@pytest.mark.parametrize("ending", [".xlsx", ".geojson", ""])
def test_a_design_keeps_the_layout_that_it_replaces(ending):
    mine = Path(f"mine{ending}")
    run("convert", SOUND.write("source"), mine)
    before = contents(mine)
    first = run("design", BARE_LINE, "LC1", "--output", mine)
    assert (first.exit_code, f"kept as mine.old{ending}." in first.stderr) == (0, True)
    designed = contents(mine)
    assert run("design", BARE_LINE, "LC1", "--output", mine, "--speed", "30").exit_code == 0
    assert contents(Path(f"mine.old{ending}")) == before != designed
    assert contents(Path(f"mine.old-2{ending}")) == designed != contents(mine)


def test_the_same_design_twice_keeps_no_copy():
    assert [run("design", BARE_LINE, "LC1", "--output", "mine").exit_code for _ in range(2)] == [0, 0]
    assert os.listdir() == ["mine"]


@pytest.mark.parametrize("name", ["other.json", "other.xml", "other.html", "other.sarif", "other.xlsx"])
def test_a_report_replaces_only_a_report(name):
    Path(name).write_text('{"type": "FeatureCollection", "name": "lcx", "features": []}')
    SOUND.write("a")
    before = everything()
    assert check("a", "--report", name).exit_code == run("diff", "a", "a", "--report", name).exit_code == 2
    assert everything() == before
    Path(name).write_text("")
    assert [check("a", "--report", name).exit_code for _ in range(2)] == [0, 0]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_reformatted_report_is_still_a_report(encoding):
    check(SOUND.write("a"), "--report", "r.json")
    Path("r.json").write_text(json.dumps(json.loads(Path("r.json").read_bytes()), indent=2, sort_keys=True), encoding)
    assert check("a", "--report", "r.json").exit_code == 0


@pytest.fixture
def old_and_new():
    """The old folder has a table that the new lacks, and a file that is no table. The new has one more table."""
    (folder(Path("out"), Speeds=None) / "notes.md").write_text("mine")
    FAULTY.write("source")


def on_rename(monkeypatch, number, act):
    replace, calls = os.replace, []

    def counted(*paths):
        calls.append(paths)
        if len(calls) == number:
            act()
        replace(*paths)

    monkeypatch.setattr(os, "replace", counted)


@pytest.mark.parametrize("number", range(1, 7))
def test_a_folder_is_put_back_when_a_file_cannot_be_replaced(number, old_and_new, monkeypatch):
    def locked():
        # A kill at this moment would leave a folder that cannot be checked.
        assert number == 1 or "empty" in errors(Path("out"))[0]
        raise PermissionError(errno.EACCES, "Permission denied")

    before = everything()
    on_rename(monkeypatch, number, locked)
    outcome = run("convert", "source", "out", "--force")
    assert (outcome.exit_code, outcome.stderr) == (2, "error: out: It cannot be written: Permission denied.\n")
    assert everything() == before


def test_ctrl_c_waits_until_a_folder_is_whole(old_and_new, monkeypatch):
    on_rename(monkeypatch, 3, lambda: signal.raise_signal(signal.SIGINT))
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    assert run("convert", "source", "out", "--force").exit_code == 130
    signal.signal(signal.SIGINT, usual)
    assert contents(Path("out")) == contents(Path("source"))
    assert not list(Path().rglob(".lcx*")) and Path("out/notes.md").read_text() == "mine"


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits")
@pytest.mark.parametrize("target", ["out", "fresh", "out.xlsx"])
def test_a_full_disk_changes_nothing(target, old_and_new):
    before = everything()
    program = "from lcx.cli import main; import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (110, 110)); main()"
    command = [sys.executable, "-B", "-c", program, "convert", "source", target, "--force"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (2, f"error: {target}: It cannot be written: File too large.\n")
    assert everything() == before
