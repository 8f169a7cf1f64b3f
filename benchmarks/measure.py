"""The time and memory of whole processes."""

from __future__ import annotations

import contextlib
import json
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
LCX = Path(sys.executable).with_name("lcx")
Command = Sequence[str | Path]

_SECONDS_BETWEEN_SAMPLES = 0.1
_SAVES = 6


def gate(layout: Path, lcx: Path = LCX) -> Command:
    return lcx, "check", layout, "--no-report", "--no-remedies"


def reporting(layout: Path, lcx: Path = LCX) -> Command:
    """From the layout to JSON and HTML, which are left beside it."""
    reports = [part for ending in (".result.json", ".html") for part in ("--report", layout.with_suffix(ending))]
    return lcx, "check", layout, *reports


@contextlib.contextmanager
def _running(command: Command) -> Iterator[subprocess.Popen[bytes]]:
    """A run that goes wrong stops the benchmark."""
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        yield process
    if process.returncode not in (0, 1, 3):
        raise SystemExit(f"{command} ended with {process.returncode}")


def _seconds(command: Command) -> float:
    start = time.perf_counter()
    with _running(command):
        pass
    return time.perf_counter() - start


def quickest(*commands: Command, runs: int) -> list[float]:
    """The seconds of each command's quickest run. They take turns, so that a busy spell slows them all."""
    rounds = [[_seconds(each) for each in commands] for _ in range(runs)]
    return [min(times) for times in zip(*rounds, strict=True)]


def megabytes(command: Command) -> float:
    """The peak of a process and its workers together, with a page that they share counted once."""
    peak = 0
    with _running(command) as process:
        while process.poll() is None:
            with contextlib.suppress(OSError):
                workers = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
                peak = max(peak, sum(map(_kilobytes, (process.pid, *map(int, workers)))))
            time.sleep(_SECONDS_BETWEEN_SAMPLES)
    return peak / 1024


def _kilobytes(pid: int) -> int:
    lines = Path(f"/proc/{pid}/smaps_rollup").read_text().splitlines()
    return sum(int(line.split()[1]) for line in lines if line.startswith("Pss:"))


def seconds_after_a_save(before: Path, after: Path, watched: Path) -> tuple[float, float]:
    """Under `--watch`, the median times from a save until its totals are shown, and until its report is written."""
    shutil.copyfile(before, watched)
    with subprocess.Popen([LCX, "check", watched, "--watch"], stdout=subprocess.PIPE, text=True) as process:

        def wait_for(start: str) -> float:
            assert process.stdout
            next(line for line in process.stdout if line.startswith(start))
            return time.perf_counter()

        try:
            wait_for("Watching")
            times = []
            for number in range(_SAVES):
                time.sleep(1)
                shutil.copyfile(before if number % 2 else after, watched)
                saved = time.perf_counter()
                times.append((wait_for("Now ") - saved, wait_for("Watching") - saved))
        finally:
            process.terminate()
    shown, written = map(statistics.median, zip(*times, strict=True))
    return shown, written


class Counts(NamedTuple):
    crossings: int
    signals: int
    kilometres: float
    computed: int
    fails: int


def counts(layout: Path) -> Counts:
    """From the JSON that `reporting` left."""
    result = json.loads(layout.with_suffix(".result.json").read_bytes())
    computed = sum(sum(rule["summary"].values()) for rule in result["rules"] if rule["method"] == "computed")
    about = result["layout"]
    fails = result["summary"].get("fail", 0)
    return Counts(
        about["counts"]["crossings"], about["counts"]["signals"], about["track_length"] / 1000, computed, fails
    )
