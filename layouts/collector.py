"""Keeping Python's cycle collector out of long work."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """For work that makes millions of objects and keeps them. Looking for garbage would take half its time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if not gc.get_freeze_count():
            # This makes them all old at once, so that the next collection passes them by.
            gc.freeze()
            gc.unfreeze()
        if was_on:
            gc.enable()
