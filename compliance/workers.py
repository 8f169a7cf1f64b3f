"""Sharing work between processes, with the same outcome as on one.

Workers are forked, so they start with all that this process holds, and only their answers are passed back.
"""

from __future__ import annotations

import contextlib
import io
import os
import pickle
import select
import signal
import socket
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextvars import ContextVar
from typing import Any, NoReturn, TypeVar

from compliance.engine.errors import CannotCheck

Item = TypeVar("Item")
Answer = TypeVar("Answer")

# Each worker takes memory, and past this many the steps that cannot be shared take most of the time.
MOST_BY_DEFAULT = 4
# A worker is always given its next item early, so that it never waits for this process.
_ITEMS_IN_HAND = 2
# Bytes in an item's index, and in an answer's length.
_NUMBER_SIZE = 8
_DIED = "A worker process was stopped, perhaps for lack of memory, so there is no result. --jobs 1 uses no workers."

_JOBS: ContextVar[int] = ContextVar("jobs", default=1)


@contextlib.contextmanager
def using_processes(jobs: int | None) -> Iterator[None]:
    """Within it, `in_order` may use that many, or with None one for each core. Only Linux can fork safely."""
    if sys.platform != "linux":
        jobs = 1
    token = _JOBS.set(jobs or min(len(os.sched_getaffinity(0)), MOST_BY_DEFAULT))
    try:
        yield
    finally:
        _JOBS.reset(token)


def process_count() -> int:
    """How many processes `in_order` may share its work between."""
    return _JOBS.get()


def in_order(work: Callable[[Item], Answer], items: Sequence[Item], shared: Iterable[object] = ()) -> Iterator[Answer]:
    """As `map`. What `work` changes may be lost, so it must return all that matters, and depend on no earlier item.

    An answer is copied from its worker, except for the `shared` objects in it. If `work` raises, or its answer cannot
    be copied, this process does that item again itself. Raises `CannotCheck` if a worker dies.
    """
    count = min(_JOBS.get(), len(items))
    if count < 2:
        yield from map(work, items)
        return
    by_address = {id(each): each for each in shared}
    with _started(count, lambda index: _packed(work(items[index]), by_address)) as workers:
        for item, packed in zip(items, _answers(workers, len(items)), strict=True):
            yield _Unpickler(packed, by_address).load() if packed else work(item)


@contextlib.contextmanager
def _started(count: int, answer: Callable[[int], bytes]) -> Iterator[list[socket.socket]]:
    """A connection to each worker. There may be fewer than were asked for, and none is left when the block ends.

    `multiprocessing` takes longer to import than a small layout's workers save.
    """
    workers: dict[socket.socket, int] = {}
    try:
        # The workers keep this mask, so Ctrl-C reaches only this process, which then stops them.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            with contextlib.suppress(OSError):
                while len(workers) < count:
                    with contextlib.ExitStack() as on_error:
                        ours, theirs = socket.socketpair()
                        on_error.enter_context(ours)
                        with theirs:
                            workers[ours] = os.fork() or _serve(answer, theirs, [*workers, ours])
                        on_error.pop_all()
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        yield list(workers)
    finally:
        for connection, pid in workers.items():
            connection.close()
            with contextlib.suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        for pid in workers.values():
            # There is nothing to wait for if whatever started lcx had it ignore SIGCHLD.
            with contextlib.suppress(ChildProcessError):
                os.waitpid(pid, 0)


def _serve(answer: Callable[[int], bytes], connection: socket.socket, parents_ends: list[socket.socket]) -> NoReturn:
    try:
        # With these closed, a worker's connection breaks if its parent is killed, and so it ends too.
        for each in parents_ends:
            each.close()
        _JOBS.set(1)
        while True:
            index = int.from_bytes(_received(connection, _NUMBER_SIZE))
            try:
                packed = answer(index)
            except BaseException:
                packed = b""
            connection.sendall(len(packed).to_bytes(_NUMBER_SIZE) + packed)
    finally:
        # It must never go on into its parent's code, or write out what its parent has buffered.
        os._exit(0)


def _received(connection: socket.socket, size: int) -> bytes:
    pieces = []
    while size:
        pieces.append(connection.recv(size, socket.MSG_WAITALL))
        if not pieces[-1]:
            raise EOFError
        size -= len(pieces[-1])
    return b"".join(pieces)


def _answers(workers: list[socket.socket], total: int) -> Iterator[bytes]:
    """The answer to each item in turn. It is empty where no worker could give one."""
    to_give = iter(range(total))
    by_number = {worker.fileno(): worker for worker in workers}
    in_hand: dict[socket.socket, list[int]] = {worker: [] for worker in workers}
    answers: dict[int, bytes] = {}
    watched = select.poll()

    def give(worker: socket.socket) -> None:
        if (index := next(to_give, None)) is not None:
            worker.sendall(index.to_bytes(_NUMBER_SIZE), socket.MSG_NOSIGNAL)
            in_hand[worker].append(index)

    try:
        for worker in workers * (_ITEMS_IN_HAND if total > 4 * len(workers) else 1):
            watched.register(worker, select.POLLIN)
            give(worker)
        for index in range(total):
            while workers and index not in answers:
                for ready in (by_number[number] for number, _ in watched.poll()):
                    packed = _received(ready, int.from_bytes(_received(ready, _NUMBER_SIZE)))
                    answers[in_hand[ready].pop(0)] = packed
                    give(ready)
            yield answers.pop(index, b"")
    except (EOFError, OSError):
        raise CannotCheck(_DIED) from None


def _packed(answer: object, by_address: dict[int, object]) -> bytes:
    class Pickler(pickle.Pickler):
        def reducer_override(self, each: object) -> Any:
            # Forking leaves every object at the same address in both processes.
            return (_shared_object, (id(each),)) if id(each) in by_address else NotImplemented

    file = io.BytesIO()
    Pickler(file, pickle.HIGHEST_PROTOCOL).dump(answer)
    return file.getvalue()


def _shared_object(address: int) -> object:
    """Only a name in a pickle. `_Unpickler` puts the look-up in its place."""
    raise LookupError(address)


class _Unpickler(pickle.Unpickler):
    def __init__(self, packed: bytes, by_address: dict[int, object]) -> None:
        super().__init__(io.BytesIO(packed))
        self._by_address = by_address

    def find_class(self, module: str, name: str) -> Any:
        found = super().find_class(module, name)
        return self._by_address.__getitem__ if found is _shared_object else found
