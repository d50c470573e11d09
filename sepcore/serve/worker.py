"""Does the work of every request in one thread, since a company's plugin need not be safe in more.

Between two calls to plugins, the work at hand stops if the page no longer waits for it. Slow work
also pauses there, for any quick work that has come in. So an edit never waits for a revamp.
"""

import contextvars
import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import Any, NamedTuple, TypeVar

from sepcore.sizing.model.plugin_calls import between_calls

_Answer = TypeVar("_Answer")


class Abandoned(BaseException):
    """Nobody waits for this work any more. It is no `Exception`, so no study catches it."""


class _Task(NamedTuple):
    work: Callable[[], object]
    is_slow: bool
    is_abandoned: Callable[[], bool]
    answer: Future[Any]


class Worker:
    """The thread, and the tasks that wait for it.

    Each task runs in a copy of the context in which the worker was made. That is where `--debug`
    keeps a plugin's exceptions.
    """

    def __init__(self) -> None:
        self._context = contextvars.copy_context()
        self._quick: deque[_Task] = deque()
        self._slow: deque[_Task] = deque()
        self._arrived = threading.Condition()
        threading.Thread(target=self._run_for_ever, daemon=True).start()

    def do(
        self, work: Callable[[], _Answer], *, is_slow: bool, is_abandoned: Callable[[], bool]
    ) -> _Answer:
        """Waits for `work()`, and returns or raises what that does.

        Raises `Abandoned` if `is_abandoned()` turns true before the work is done.
        """
        answer: Future[_Answer] = Future()
        with self._arrived:
            waiting = self._slow if is_slow else self._quick
            waiting.append(_Task(work, is_slow, is_abandoned, answer))
            self._arrived.notify()
        return answer.result()

    def _run_for_ever(self) -> None:
        while True:
            with self._arrived:
                task = self._arrived.wait_for(lambda: self._quick or self._slow).popleft()
            self._context.copy().run(self._run, task)

    def _run(self, task: _Task) -> None:
        try:
            with between_calls(partial(self._give_way, task)):
                self._give_way(task)
                task.answer.set_result(task.work())
        except BaseException as error:  # the request's own thread raises it
            task.answer.set_exception(error)

    def _give_way(self, task: _Task) -> None:
        if task.is_abandoned():
            raise Abandoned
        while task.is_slow and self._quick:
            self._context.copy().run(self._run, self._quick.popleft())
