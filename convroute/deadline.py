"""A limit on the time that the current thread may spend. Long searches check it now and then."""

import threading
from collections.abc import Callable

Clock = Callable[[], float]


class OutOfTimeError(Exception):
    """The thread's deadline has passed."""


class _OfThread(threading.local):
    deadline: "Deadline | None" = None


_of_thread = _OfThread()


class Deadline:
    """A context within which `check_deadline` raises once `clock` has passed `end_s`."""

    def __init__(self, clock: Clock, end_s: float) -> None:
        self.clock, self.end_s = clock, end_s

    def __enter__(self) -> None:
        _of_thread.deadline = self

    def __exit__(self, *error: object) -> None:
        _of_thread.deadline = None


def check_deadline() -> None:
    deadline = _of_thread.deadline
    if deadline is not None and deadline.clock() > deadline.end_s:
        raise OutOfTimeError
