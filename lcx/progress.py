"""Showing that long work is under way: on a terminal, and never in a pipe."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from compliance.engine.progress import Progress
from layouts.words import printable

# Seconds. Quick work shows nothing.
QUIET_AT_FIRST = 0.5
_BETWEEN_FRAMES = 0.2
_BAR = 24
_WIDEST = 70


class _Line(threading.Thread):
    """One line of standard error. It is drawn from a thread, so that it moves during steps that cannot be counted."""

    def __init__(self, what: str) -> None:
        super().__init__(daemon=True)
        self.state = (what, 0, 0)
        self.ended = threading.Event()

    def tell(self, what: str, done: int, total: int) -> None:
        self.state = (what, done, total)

    def run(self) -> None:
        frame, width = 0, 0
        while not self.ended.wait(_BETWEEN_FRAMES if frame else QUIET_AT_FIRST):
            what, done, total = self.state
            filled = _BAR * done // total if total else 0
            gauge = f"[{'#' * filled:{_BAR}}] {done:,}/{total:,}" if total else "." * (1 + frame % 3)
            text = f"{printable(what)[: _WIDEST - len(gauge)]} {gauge}"
            frame, width = frame + 1, max(width, len(text))
            self._draw(text.ljust(width))
        if width:
            self._draw(" " * width + "\r")

    def _draw(self, text: str) -> None:
        print(f"\r{text}", end="", file=sys.stderr, flush=True)


@contextmanager
def showing(what: str) -> Iterator[Progress]:
    """Gives a function to call with what is being done, how much is done, and how much there is (0 if unknown).

    The line is rubbed out when the block ends, so print nothing within it.
    """
    line = _Line(what)
    if not (sys.stderr and sys.stderr.isatty()):
        yield line.tell
        return
    line.start()
    try:
        yield line.tell
    finally:
        line.ended.set()
        line.join()
