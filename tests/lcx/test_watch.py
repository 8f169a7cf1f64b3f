"""`lcx check --watch`."""

import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from lcx import watch
from tests.gate import BOARD, FAULTY, SOUND, check

WAITING = "Watching for saves. Ctrl-C stops.\n"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def watched(monkeypatch, layout, *events):
    """What each check printed, when those things happen in turn and then Ctrl-C is pressed."""

    def wakings(_):
        yield from (event() for event in events)
        raise KeyboardInterrupt

    monkeypatch.setattr(watch, "_wakings", wakings)
    outcome = check(layout, "--watch")
    assert outcome.exit_code == 130
    return outcome.output.split(WAITING)[:-1]


def test_each_save_shows_what_it_broke_and_cured(monkeypatch):
    saves = [lambda plan=plan: plan.write("a") for plan in (FAULTY, FAULTY.set("LC2.name = Fen"), SOUND)]
    first, broken, same, cured = watched(monkeypatch, SOUND.write("a"), *saves)
    assert "4 findings: 4 pass" in first
    assert f"New (1)\n  {BOARD}" in broken and "Remedy: Move SB1 to 4396 m" in broken
    assert "No finding differs" in same and "Now 4 findings: 1 fail, 3 pass" in same
    assert f"Cured (1)\n  {BOARD}" in cured and "Now 4 findings: 4 pass" in cured


def test_the_totals_come_before_the_remedies_and_the_report(monkeypatch):
    _, broken = watched(monkeypatch, SOUND.write("a"), lambda: FAULTY.write("a"))
    assert [line.split()[0] for line in broken.splitlines()[-3:]] == ["Now", "Remedy:", "Report:"]


def test_a_whole_workbook_is_checked_at_once(monkeypatch):
    monkeypatch.setattr(watch.time, "sleep", lambda _: pytest.fail("It waited."))
    assert "New (1)" in watched(monkeypatch, SOUND.write("a.xlsx"), lambda: FAULTY.write("a.xlsx"))[1]


def test_a_save_that_ends_soon_is_checked_only_then(monkeypatch):
    whole, path = Path(FAULTY.write("new.xlsx")).read_bytes(), Path(SOUND.write("a.xlsx"))
    monkeypatch.setattr(watch.time, "sleep", lambda _: path.write_bytes(whole))
    _, saved = watched(monkeypatch, path, lambda: path.write_bytes(whole[:900]))
    assert "New (1)" in saved and "error" not in saved


def test_a_report_or_a_lock_file_is_no_save(monkeypatch):
    events = (Path("a/~$Assets.csv").touch, Path("a/a.report.html").touch)
    assert len(watched(monkeypatch, SOUND.write("a"), *events)) == 1


def test_a_half_saved_workbook_is_waited_for(monkeypatch):
    whole, path = Path(FAULTY.write("new.xlsx")).read_bytes(), Path(SOUND.write("a.xlsx"))

    def finish():
        # The report of the last whole save would be taken for this one's.
        assert not Path("a.report.html").exists()
        path.write_bytes(whole)

    _, gone, half, saved = watched(monkeypatch, path, path.unlink, lambda: path.write_bytes(whole[:900]), finish)
    assert all("error: " in each and "not completed" in each and "pass" not in each for each in (gone, half))
    assert "New (1)" in saved and Path("a.report.html").exists()


def test_a_locked_workbook_is_checked_once_it_is_let_go(monkeypatch):
    usual = Path.open

    def locked(path, *more, **options):
        if path.name == "a.xlsx":
            raise PermissionError(13, "Permission denied")
        return usual(path, *more, **options)

    def save_and_lock():
        FAULTY.write("a.xlsx")
        monkeypatch.setattr(Path, "open", locked)

    events = (save_and_lock, lambda: None, lambda: monkeypatch.setattr(Path, "open", usual))
    _, refused, saved = watched(monkeypatch, SOUND.write("a.xlsx"), *events)
    assert "Permission denied" in refused and "New (1)" in saved


def test_it_prints_only_text():
    assert check(SOUND.write("a"), "--watch", "--format", "json").exit_code == 2


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_a_real_save_is_seen():
    program = "import signal; signal.signal(2, signal.default_int_handler); from lcx.__main__ import run; run()"
    command = [sys.executable, "-c", program, "check", SOUND.write("a.xlsx"), "--select", BOARD, "--watch"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as process:
        (guard := threading.Timer(120, process.kill)).start()
        try:
            assert WAITING in process.stdout
            Path(FAULTY.write("saving.xlsx")).replace("a.xlsx")
            assert "New (1)\n" in process.stdout and WAITING in process.stdout
            process.send_signal(signal.SIGINT)
            assert process.wait() == 130
        finally:
            guard.cancel()
            process.kill()
