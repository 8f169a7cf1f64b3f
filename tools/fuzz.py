"""Fuzzes the parsers, outside CI: `pip install atheris`, then `python -m tools.fuzz TARGET [--seconds N]`.

Any input must give a result or a clear error. Each hang, and each distinct traceback or crashed rule, is printed, its
input is kept under build/fuzz/, and the exit status is 1.
"""

import argparse
import os
import random
import shutil
import signal
import sys
import tempfile
import time
import traceback
from collections import Counter
from collections.abc import Callable
from contextlib import nullcontext
from pathlib import Path

import atheris

GUIDED = ("positions", "speeds", "gradients", "cells", "formats", "tables")
KEPT = Path("build", "fuzz")
# Seconds of processor time after which one input counts as a hang.
HANG = 15


class Hang(BaseException):
    """Not an Exception, so that the code under test cannot swallow it."""


def _hang(*_: object) -> None:
    raise Hang


class Run:
    def __init__(self, name: str, target: Callable[[bytes, Path], bool], seconds: float) -> None:
        self.name, self.target = name, target
        self.until = time.process_time() + seconds
        self.folder = Path(tempfile.mkdtemp())
        self.outcomes: Counter[str] = Counter()
        self.finds: set[object] = set()

    def one(self, data: bytes) -> None:
        signal.setitimer(signal.ITIMER_VIRTUAL, HANG)
        try:
            self.outcomes["read" if self.target(data, self.folder) else "refused"] += 1
        except (Exception, Hang) as error:
            self.outcomes["failed"] += 1
            self._keep(data, error)
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        if time.process_time() > self.until:
            self._finish()

    def _keep(self, data: bytes, error: BaseException) -> None:
        cause = error.__cause__ or error
        last = traceback.extract_tb(cause.__traceback__)[-1]
        key = data if isinstance(error, Hang) else (type(cause), last.filename, last.lineno)
        if key not in self.finds:
            self.finds.add(key)
            kept = KEPT / f"{self.name}-{len(self.finds)}"
            shutil.rmtree(kept, ignore_errors=True)
            shutil.copytree(self.folder, kept)
            (kept / "input").write_bytes(data)
            print(f"{kept}: {error!r}", *traceback.format_tb(cause.__traceback__)[-5:], sep="\n", flush=True)

    def _finish(self) -> None:
        counts = ", ".join(f"{self.outcomes[each]:,} {each}" for each in ("read", "refused", "failed"))
        print(f"{self.name}: {self.outcomes.total():,} inputs: {counts}", flush=True)
        shutil.rmtree(self.folder)
        # libFuzzer would report any other way out as a crash.
        os._exit(bool(self.finds))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("target", choices=[*GUIDED, "layouts", "geojson", "osm", "railml"])
    parser.add_argument("--seconds", type=float, default=30, help="processor time")
    parser.add_argument("--seed", type=int, default=1)
    given = parser.parse_args()
    with atheris.instrument_imports(include=["layouts"]) if given.target in GUIDED else nullcontext():
        from tools.fuzz_targets import FROM_TEXT, OF_EXAMPLES
    signal.signal(signal.SIGVTALRM, _hang)
    if given.target in OF_EXAMPLES:
        # A whole check is too slow for coverage to guide, so these draw their changes at random.
        run, chance = Run(given.target, OF_EXAMPLES[given.target], given.seconds), random.Random(given.seed)
        while True:
            run.one(chance.randbytes(8))
    target, seeds = FROM_TEXT[given.target]
    corpus = KEPT / "corpus" / given.target
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds):
        (corpus / str(number)).write_bytes(seed)
    flags = [f"-seed={given.seed}", "-verbosity=0", f"-artifact_prefix={KEPT}/"]
    atheris.Setup([sys.argv[0], str(corpus), *flags], Run(given.target, target, given.seconds).one)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
