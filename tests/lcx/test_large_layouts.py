"""A layout that is checked in batches, on any number of processes, gives what it gives when checked whole."""

import errno
import json
import os
import signal
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import pytest

import lcx
from compliance import batches
from compliance.checking import check
from compliance.results import outlines
from reports.html import drawings
from tests.gate import FAULTY
from tests.reports.html.schemes import pack_all_but_one
from tests.support import run

ROOT = Path(__file__).parents[2]
EXAMPLES = ["route.xlsx", "route-faulty", "junction-faulty", "branch", "australia", "curve-faulty.geojson"]
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="Workers are forked only on Linux.")


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(drawings, "MOST_WINDOWS", 2)
    monkeypatch.setattr(drawings, "MOST_WINDOWS_IF_LARGE", 2)


def in_small_batches(monkeypatch):
    monkeypatch.setattr(batches, "FEWEST_SITES_FOR_BATCHES", 0)
    monkeypatch.setattr(batches, "SITES_IN_A_BATCH", 2)
    monkeypatch.setattr(outlines, "_HELD_IN_MEMORY", 1000)


def outputs(layout, *options):
    outcome = run("check", layout, "--date", "2026-12-21", *options)
    assert outcome.exit_code in (0, 1, 3), outcome.stderr
    return outcome.exit_code, outcome.stdout, {path.name: path.read_bytes() for path in Path().glob("r.*")}


@pytest.mark.parametrize("options", [["--report", "r.json"], ["--no-report", "--no-remedies"]], ids=["json", "gate"])
@pytest.mark.parametrize(
    "layout",
    [*(ROOT / "examples" / name for name in EXAMPLES), ROOT / "tests/promises/1.0.0-signed/design"],
    ids=lambda path: path.name,
)
def test_batches_change_no_byte_of_the_text_or_the_json(layout, options, monkeypatch):
    whole = outputs(layout, *options)
    in_small_batches(monkeypatch)
    assert outputs(layout, *options, "--jobs", "3") == whole


@pytest.mark.parametrize("large", [False, True])
def test_the_report_is_the_same_bytes_on_one_process_as_on_several(large, monkeypatch):
    in_small_batches(monkeypatch)
    if large:
        pack_all_but_one(monkeypatch)
    one, several = (outputs(ROOT / "examples/route-faulty", "--report", "r.html", "--jobs", n) for n in "13")
    assert one == several


def test_a_sheet_of_one_site_is_the_same(monkeypatch):
    layout = ROOT / "examples/route-faulty"
    site = json.loads(outputs(layout, "--format", "json", "--no-report")[1])["tables"]["Crossings"][0]["id"]
    options = ("--only", site, "--report", "r.html", "--report", "r.json")
    whole = outputs(layout, *options)
    in_small_batches(monkeypatch)
    assert outputs(layout, *options) == whole


def test_an_outline_reads_as_its_finding_and_stops_being_one_when_changed(monkeypatch):
    layout = lcx.load(ROOT / "examples/junction-faulty")
    whole = check(layout, remedies=False).findings
    in_small_batches(monkeypatch)
    kept = check(layout, remedies=False, wanted=batches.Wanted(drafters={})).findings
    assert [(each.message, each.working, each.sources) for each in kept] == [
        (each.message, each.working, each.sources) for each in whole
    ]
    finding = next(each for each in kept if type(each) is outlines.Outline)
    message, copy = finding.message, replace(finding, status=lcx.Status.FAIL)
    finding.status = lcx.Status.WAIVED
    assert [(type(each), each.message) for each in (finding, copy)] == [(lcx.Finding, message)] * 2


def test_a_full_temporary_folder_is_named_as_the_cause(monkeypatch):
    def full(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    in_small_batches(monkeypatch)
    monkeypatch.setattr("tempfile.TemporaryFile", full)
    outcome = run("check", ROOT / "examples/fen", "--report", "r.json", "--jobs", "2")
    assert (outcome.exit_code, outcome.stdout, files_left()) == (2, "", [])
    assert "temporary folder, which cannot be written: No space left on device" in outcome.stderr


HELD_UP = """
import os, pathlib, signal, time
from compliance import batches
from lcx.cli import main

def wait(*_):
    pathlib.Path(f"{os.getpid()}.pid").touch()
    while not pathlib.Path("go").exists():
        time.sleep(0.02)

# A test run that a shell started in the background ignores Ctrl-C.
signal.signal(signal.SIGINT, signal.default_int_handler)
batches.FEWEST_SITES_FOR_BATCHES, batches.SITES_IN_A_BATCH, batches.mark_works = 0, 1, wait
main()
"""


def until(condition):
    give_up = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < give_up
        time.sleep(0.02)


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except OSError:
        return False


@pytest.fixture
def held_up():
    """A check whose two workers are both at work, and their process ids."""
    FAULTY.write("design")
    command = [sys.executable, "-c", HELD_UP, "check", "design", "--jobs", "2", "--report", "r.json"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True) as process:
        try:
            until(lambda: len(list(Path().glob("*.pid"))) == 2)
            yield process, [int(path.stem) for path in Path().glob("*.pid")]
        finally:
            Path("go").touch()


def files_left():
    return [path.name for path in Path().iterdir() if path.suffix != ".pid"]


@on_linux
def test_ctrl_c_leaves_no_worker_and_no_report(held_up):
    process, workers = held_up
    os.killpg(process.pid, signal.SIGINT)
    assert (process.wait(60), process.stderr.read()) == (130, "error: interrupted\n")
    assert (list(filter(is_running, workers)), files_left()) == ([], ["design"])


@on_linux
def test_a_worker_that_dies_leaves_no_other_and_no_report(held_up):
    process, workers = held_up
    os.kill(workers[0], signal.SIGKILL)
    assert process.wait(60) == 2
    assert "worker process was stopped" in process.stderr.read()
    assert (list(filter(is_running, workers)), files_left()) == ([], ["design"])


@on_linux
def test_workers_end_when_their_parent_is_killed(held_up):
    process, workers = held_up
    process.kill()
    assert process.wait(60) == -signal.SIGKILL
    Path("go").touch()
    until(lambda: not any(map(is_running, workers)))
