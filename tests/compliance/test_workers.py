import os
import signal
import sys
import time
from pathlib import Path

import pytest

from compliance.engine.errors import CannotCheck
from compliance.workers import in_order, using_processes

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Workers are forked only on Linux.")


@pytest.fixture(autouse=True)
def three_processes(monkeypatch):
    fork, started = os.fork, []
    monkeypatch.setattr(os, "fork", lambda: started.append(fork()) or started[-1])
    with using_processes(3):
        yield
    assert not any(Path(f"/proc/{pid}").exists() for pid in started)


def test_answers_come_in_order_from_other_processes():
    squares, pids = zip(*in_order(lambda n: time.sleep(0.02) or (n * n, os.getpid()), range(40)), strict=True)
    assert squares == tuple(n * n for n in range(40))
    assert len(set(pids) - {os.getpid()}) == 3


def test_this_process_can_take_the_place_of_one_worker():
    answers = list(in_order(lambda n: time.sleep(0.02) or (n, os.getpid()), range(40), helping=True))
    numbers, pids = zip(*answers, strict=True)
    assert numbers == tuple(range(40))
    assert len(set(pids)) == 3 and os.getpid() in pids


def test_a_long_answer_comes_whole():
    assert list(in_order(lambda n: str(n) * 3_000_000, range(3))) == [str(n) * 3_000_000 for n in range(3)]


def test_one_job_starts_no_process():
    with using_processes(1):
        assert set(in_order(lambda _: os.getpid(), range(5))) == {os.getpid()}


def test_a_shared_object_comes_back_as_itself():
    rows = [object(), object()]
    assert list(in_order(lambda n: [rows[n]], range(2), shared=rows)) == [[rows[0]], [rows[1]]]


def test_an_answer_that_cannot_be_copied_is_made_again_here():
    assert [each() for each in in_order(lambda n: lambda: n, range(4))] == [0, 1, 2, 3]


@pytest.mark.parametrize("helping", [False, True])
def test_the_first_error_is_raised_as_on_one_process(helping):
    def work(n):
        if n >= 5:
            raise KeyError(n)

    with pytest.raises(KeyError, match="5"):
        list(in_order(work, range(20), helping=helping))


def test_a_worker_that_dies_gives_no_result():
    with pytest.raises(CannotCheck, match="worker process was stopped"):
        list(in_order(lambda n: n == 3 and os.kill(os.getpid(), signal.SIGKILL), range(20)))


def test_the_work_is_done_here_if_no_process_can_be_started(monkeypatch):
    def refuse():
        raise BlockingIOError

    monkeypatch.setattr(os, "fork", refuse)
    assert list(in_order(lambda n: n + 1, range(4))) == [1, 2, 3, 4]


class TwoPartError(Exception):
    def __init__(self, one, other):
        super().__init__(f"{one} {other}")


def test_an_answer_that_cannot_be_unpacked_is_worked_out_again():
    assert list(map(str, in_order(lambda n: TwoPartError(n, n), range(3)))) == ["0 0", "1 1", "2 2"]
