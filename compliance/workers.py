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
from itertools import islice, repeat
from typing import Any, NamedTuple, NoReturn, TypeVar

from compliance.engine.errors import CannotCheck

Item = TypeVar("Item")
Answer = TypeVar("Answer")

# Each worker takes memory, and past this many the steps that cannot be shared take most of the time.
MOST_BY_DEFAULT = 4
# How many items may be given out and not yet answered. With plenty, no worker waits while this process is busy.
_MOST_GIVEN_OUT = 16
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


def in_order(
    work: Callable[[Item], Answer], items: Sequence[Item], shared: Iterable[object] = (), *, helping: bool = False
) -> Iterator[Answer]:
    """As `map`. What `work` changes may be lost, so it must return all that matters, and depend on no earlier item.

    An answer is copied from its worker, except for the `shared` objects in it. If `work` raises, or its answer cannot
    be copied, this process does that item again itself. Raises `CannotCheck` if a worker dies.

    With `helping`, this process takes the place of one worker. That suits brief work, where starting one is much of
    the cost.
    """
    count = min(_JOBS.get(), len(items))
    if count < 2:
        yield from map(work, items)
        return
    by_address = {id(each): each for each in shared}
    ready: dict[int, Answer] = {}

    def do_here(index: int) -> None:
        # An error is raised when its item's turn comes.
        with contextlib.suppress(Exception), using_processes(1):
            ready[index] = work(items[index])

    with _started(count - helping, lambda index: _packed(work(items[index]), by_address)) as pool:
        for index, packed in enumerate(_answers(pool, len(items), do_here if helping else None)):
            if packed:
                # A plug-in's value may be one that can be packed and not unpacked.
                with contextlib.suppress(Exception):
                    ready[index] = _Unpickler(packed, by_address).load()
            yield ready.pop(index) if index in ready else work(items[index])


class _Pool(NamedTuple):
    """An index that is sent to `give` is read from `take` by whichever process is free. Each worker answers alone."""

    give: socket.socket
    take: socket.socket
    workers: list[socket.socket]


@contextlib.contextmanager
def _started(count: int, answer: Callable[[int], bytes]) -> Iterator[_Pool | None]:
    """There may be fewer workers than were asked for, or no pool at all. None is left when the block ends.

    `multiprocessing` takes longer to import than a small layout's workers save.
    """
    with contextlib.ExitStack() as at_end:

        def socket_pair(kind: int) -> list[socket.socket]:
            return [at_end.enter_context(each) for each in socket.socketpair(type=kind)]

        pids: list[int] = []
        at_end.callback(_stop, pids)
        # The workers keep this mask, so Ctrl-C reaches only this process, which then stops them.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            with contextlib.suppress(OSError):
                give, take = socket_pair(socket.SOCK_SEQPACKET)
                pool = _Pool(give, take, [])
                while len(pids) < count:
                    ours, theirs = socket_pair(socket.SOCK_STREAM)
                    pids.append(os.fork() or _serve(answer, take, theirs, [give, *pool.workers, ours]))
                    pool.workers.append(ours)
                    theirs.close()
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        yield pool if pids else None


def _stop(pids: list[int]) -> None:
    for pid in pids:
        with contextlib.suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)
    for pid in pids:
        # There is nothing to wait for if whatever started lcx had it ignore SIGCHLD.
        with contextlib.suppress(ChildProcessError):
            os.waitpid(pid, 0)


def _serve(
    answer: Callable[[int], bytes], take: socket.socket, connection: socket.socket, parents_ends: list[socket.socket]
) -> NoReturn:
    try:
        # With these closed, a worker's connections break if its parent is killed, and so it ends too.
        for each in parents_ends:
            each.close()
        _JOBS.set(1)
        while index := take.recv(_NUMBER_SIZE):
            try:
                packed = answer(int.from_bytes(index))
            except BaseException:
                packed = b""
            connection.sendall(index + len(packed).to_bytes(_NUMBER_SIZE) + packed)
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


def _answers(pool: _Pool | None, total: int, do_here: Callable[[int], None] | None) -> Iterator[bytes]:
    """The answer to each item in turn. It is empty where no worker gave one."""
    if pool is None:
        yield from repeat(b"", total)
        return
    to_give = (index.to_bytes(_NUMBER_SIZE) for index in range(total))
    by_number = {worker.fileno(): worker for worker in pool.workers}
    answers: dict[int, bytes] = {}
    watched = select.poll()
    for worker in pool.workers:
        watched.register(worker, select.POLLIN)

    def give(count: int) -> None:
        for index in islice(to_give, count):
            pool.give.send(index)

    def next_answers() -> Iterator[tuple[int, bytes]]:
        if do_here and not watched.poll(0):
            with contextlib.suppress(BlockingIOError):
                index = int.from_bytes(pool.take.recv(_NUMBER_SIZE, socket.MSG_DONTWAIT))
                do_here(index)
                yield index, b""
                return
        for number, _ in watched.poll():
            index, size = (int.from_bytes(_received(by_number[number], _NUMBER_SIZE)) for _ in range(2))
            yield index, _received(by_number[number], size)

    try:
        give(max(_MOST_GIVEN_OUT, 2 * len(pool.workers)))
        for index in range(total):
            while index not in answers:
                for answered, packed in next_answers():
                    answers[answered] = packed
                    give(1)
            yield answers.pop(index)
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
