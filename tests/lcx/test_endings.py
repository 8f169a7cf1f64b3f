"""Terminals, pipes, Ctrl-C and full disks."""

import errno
import io
import os
import subprocess
import sys
import threading
from pathlib import Path
from unittest.mock import Mock

import pytest
from click.testing import CliRunner

from lcx import cli, progress
from lcx.cli import main
from reports import json_result
from tests.gate import BOARD, FAULTY, check
from tests.support import run

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's devices and limits")


@pytest.fixture(autouse=True)
def a_design(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    FAULTY.write("design")


def in_a_process(*arguments, before="pass", **options):
    program = f"from lcx.cli import main; {before}; main()"
    command = [sys.executable, "-c", program, "check", "design", "--select", BOARD, *arguments]
    return subprocess.run(command, stderr=subprocess.PIPE, text=True, timeout=60, **options)


def test_ctrl_c_leaves_the_old_report_whole(monkeypatch):
    def interrupted(results, as_list):
        yield from ["x"] * 5000
        raise KeyboardInterrupt

    check("design", "--report", "r.json")
    before = Path("r.json").read_bytes()
    monkeypatch.setattr(json_result, "write", interrupted)
    outcome = check("design", "--report", "r.json")
    assert (outcome.exit_code, outcome.stderr) == (130, "error: interrupted\n")
    assert (sorted(os.listdir()), Path("r.json").read_bytes()) == (["design", "r.json"], before)


@on_linux
def test_a_closed_pipe_ends_quietly_with_the_report_whole():
    reading, writing = os.pipe()
    os.close(reading)
    done = in_a_process("--format", "json", stdout=writing)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, "")
    assert Path("design.report.html").read_text("utf-8").rstrip().endswith("</html>")


@on_linux
def test_a_full_disk_leaves_no_report():
    check("design", "--report", "r.json")
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))"
    with open("/dev/full", "w") as full:
        done = in_a_process("--report", "r.json", before=limit, stdout=full)
    assert (done.returncode, os.listdir()) == (2, ["design"])
    assert "No space left" in done.stderr
    assert "Traceback" not in done.stderr


@on_linux
def test_colour_is_for_terminals(monkeypatch):
    monkeypatch.delenv("NO_COLOR", raising=False)
    screen, terminal = os.openpty()
    in_a_process("--no-report", stdout=terminal)
    os.close(terminal)
    assert b"\x1b[31m" in os.read(screen, 4096)
    os.close(screen)
    assert "\x1b" not in check("design", "--no-report").stdout


class Screen(io.StringIO):
    def __init__(self, terminal):
        super().__init__()
        self.isatty = lambda: terminal
        self.drawn = threading.Event()

    def flush(self):
        if "3/4" in self.getvalue():
            self.drawn.set()


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_is_drawn_and_rubbed_out_only_on_a_terminal(terminal, monkeypatch):
    screen = Screen(terminal)
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(progress, "QUIET_AT_FIRST", 0)
    with progress.showing("Reading") as tell:
        tell("Checking", 3, 4)
        assert screen.drawn.wait(30 if terminal else 0.05) == terminal
    assert screen.getvalue().endswith(" \r") if terminal else not screen.getvalue()


class Panic(BaseException):
    """What a library written in Rust raises."""


@pytest.mark.parametrize(
    ("error", "says"),
    [
        (MemoryError(), "Memory ran out"),
        (RecursionError("too deep"), "RecursionError: too deep"),
        (EOFError(), "EOFError"),
        (Panic("index"), "Panic: index"),
        (SystemExit(0), "SystemExit"),
        (OSError(errno.EINVAL, "Invalid argument"), "Invalid argument"),
    ],
)
def test_no_crash_looks_like_a_verdict(error, says, monkeypatch):
    check("design", "--report", "r.json")
    monkeypatch.setattr(json_result, "write", Mock(side_effect=error))
    outcome = CliRunner().invoke(main, ["check", "design", "--report", "r.json"])
    assert (outcome.exit_code, os.listdir()) == (2, ["design"])
    assert says in outcome.stderr.splitlines()[-1]


def test_a_broken_installation_is_no_verdict():
    program = "import sys; sys.modules['pint'] = None; from lcx.__main__ import run; run()"
    done = subprocess.run([sys.executable, "-c", program, "check", "design"], capture_output=True, text=True)
    assert (done.returncode, "Traceback" in done.stderr) == (2, False)


@on_linux
def test_an_error_that_cannot_be_printed_is_no_verdict():
    with open("/dev/full", "w") as full:
        assert subprocess.run([sys.executable, "-m", "lcx", "check", "none"], stderr=full).returncode == 2


def test_windows_reports_a_closed_pipe_as_an_invalid_argument(monkeypatch):
    monkeypatch.setattr(json_result, "write", Mock(side_effect=OSError(errno.EINVAL, "Invalid argument")))
    monkeypatch.setattr(cli, "sys", Mock(platform="win32", __stdout__=None))
    outcome = check("design", "--format", "json", "--no-report")
    assert (outcome.exit_code, outcome.stderr) == (141, "")


@on_linux
@pytest.mark.parametrize("words", ["check loop", "check design --with loop", "diff design loop", "convert design loop"])
def test_a_loop_of_links_is_named(words):
    Path("loop").symlink_to("loop")
    outcome = run(*words.split())
    assert (outcome.exit_code, outcome.stderr) == (2, "error: loop: Its links lead round in a loop. Mend the link.\n")


@pytest.mark.parametrize(("flag", "size"), [("--config", 1), ("--baseline", 250)])
def test_settings_and_baselines_have_limits(flag, size):
    with open("large", "wb") as file:
        file.truncate(size * 1_000_000 + 1)
    outcome = check("design", flag, "large")
    assert (outcome.exit_code, outcome.stderr) == (2, f"error: large: The file is too large: the limit is {size} MB.\n")
