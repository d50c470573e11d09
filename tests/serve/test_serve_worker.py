"""Slow work gives way to an edit, and work that nobody waits for stops."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from duties import KALINOVAC, PRODUCTION

import sepcore
from sepcore.serve.worker import Abandoned, Worker

PATIENCE = 60  # s


def never():
    return False


class Study:
    """Sizes one vessel again and again, until it is told to end."""

    def __init__(self):
        self.began, self.ends = threading.Event(), threading.Event()
        self.weights, self.threads = set(), set()

    def __call__(self):
        while not self.ends.is_set():
            self.weights.add(sepcore.size(PRODUCTION).vessel.weight)
            self.threads.add(threading.current_thread())
            self.began.set()


@pytest.fixture
def requests():
    with ThreadPoolExecutor() as threads:
        yield threads


@pytest.fixture
def study(requests):
    study = Study()
    yield study
    study.ends.set()


def test_quick_work_passes_slow_work_and_neither_is_changed(requests, study):
    def edit():
        return sepcore.size(KALINOVAC).to_dict(), threading.current_thread()

    worker = Worker()
    slow = requests.submit(worker.do, study, is_slow=True, is_abandoned=never)
    assert study.began.wait(PATIENCE)
    edits = [requests.submit(worker.do, edit, is_slow=False, is_abandoned=never) for _ in range(3)]
    results, threads = zip(*(each.result(PATIENCE) for each in edits), strict=True)
    assert not slow.done()
    study.ends.set()
    slow.result(PATIENCE)
    assert list(results) == [sepcore.size(KALINOVAC).to_dict()] * 3
    assert study.weights == {sepcore.size(PRODUCTION).vessel.weight}
    assert set(threads) == study.threads


@pytest.mark.parametrize("is_slow", [False, True])
def test_abandoned_work_stops_or_never_starts(requests, study, is_slow):
    worker, closed, started = Worker(), threading.Event(), threading.Event()
    running = requests.submit(worker.do, study, is_slow=is_slow, is_abandoned=closed.is_set)
    assert study.began.wait(PATIENCE)
    waiting = requests.submit(worker.do, started.set, is_slow=True, is_abandoned=closed.is_set)
    closed.set()
    assert [type(each.exception(PATIENCE)) for each in (running, waiting)] == [Abandoned] * 2
    assert not started.is_set()
    assert worker.do(lambda: "next", is_slow=False, is_abandoned=never) == "next"


def test_a_fault_reaches_its_request_and_the_worker_goes_on():
    worker = Worker()
    with pytest.raises(ZeroDivisionError):
        worker.do(lambda: 1 / 0, is_slow=False, is_abandoned=never)
    assert worker.do(lambda: "next", is_slow=True, is_abandoned=never) == "next"
