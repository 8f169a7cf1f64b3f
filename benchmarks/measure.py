"""Timing whole processes."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

LCX = str(Path(sys.executable).with_name("lcx"))


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def cost(*command: str | Path, repeat: int = 1) -> Cost:
    """The quickest of `repeat` runs, with its peak memory. A run that goes wrong stops the benchmark."""
    costs = []
    for _ in range(repeat):
        start = time.perf_counter()
        process = subprocess.Popen([str(part) for part in command], stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in (0, 1, 3):
            raise SystemExit(f"{command} ended with {process.returncode}")
        costs.append(Cost(seconds, usage.ru_maxrss / (1024**2 if sys.platform == "darwin" else 1024)))
    return min(costs)


def check(layout: Path, repeat: int = 1) -> Cost:
    """From the layout to JSON and HTML, which are left beside it."""
    reports = [part for ending in (".result.json", ".html") for part in ("--report", layout.with_suffix(ending))]
    return cost(LCX, "check", layout, *reports, repeat=repeat)


class Counts(NamedTuple):
    crossings: int
    signals: int
    kilometres: float
    computed: int
    fails: int


def counts(layout: Path) -> Counts:
    """Read in a process of its own: a child starts with its parent's peak memory."""
    done = subprocess.run(
        [sys.executable, __file__, layout.with_suffix(".result.json")], capture_output=True, check=True
    )
    return Counts(*json.loads(done.stdout))


def _count(path: Path) -> Counts:
    result = json.loads(path.read_bytes())
    computed = sum(sum(rule["summary"].values()) for rule in result["rules"] if rule["method"] == "computed")
    about = result["layout"]
    fails = result["summary"].get("fail", 0)
    return Counts(
        about["counts"]["crossings"], about["counts"]["signals"], about["track_length"] / 1000, computed, fails
    )


if __name__ == "__main__":
    print(json.dumps(_count(Path(sys.argv[1]))))
