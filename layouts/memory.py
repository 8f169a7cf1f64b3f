"""How much memory this process may use."""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from math import inf
from pathlib import Path, PurePosixPath


@cache
def usable_memory() -> float:
    """In bytes: the least of the machine's memory and the caps on the process. Infinite if none is known."""
    return min((*_machine_and_process(), *control_group_caps(Path("/"))), default=inf)


if sys.platform == "win32":

    def _machine_and_process() -> Iterator[int]:
        import ctypes

        kilobytes = ctypes.c_ulonglong()
        if ctypes.windll.kernel32.GetPhysicallyInstalledSystemMemory(ctypes.byref(kilobytes)):
            yield kilobytes.value * 1024

else:

    def _machine_and_process() -> Iterator[int]:
        import resource

        with suppress(ValueError, OSError):
            if (pages := os.sysconf("SC_PHYS_PAGES")) > 0:
                yield pages * os.sysconf("SC_PAGE_SIZE")
        for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA):
            if (cap := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
                yield cap


def control_group_caps(root: Path) -> Iterator[int]:
    """A container's caps on Linux: those of the process's group and of each group above it, in either version."""
    for line in _text(root / "proc/self/cgroup").splitlines():
        controllers, _, group = line.partition(":")[2].partition(":")
        if controllers and "memory" not in controllers.split(","):
            continue
        mount, name = ("memory", "memory.limit_in_bytes") if controllers else ("", "memory.max")
        own = PurePosixPath(group.lstrip("/"))
        for each in (own, *own.parents):
            if (cap := _text(root / "sys/fs/cgroup" / mount / each / name).strip()).isdecimal():
                yield int(cap)


def _text(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8", errors="replace")
    except OSError:
        return ""
