"""Where a request's work runs, so that slow requests hold up only each other.

There are three lanes. Work that an index makes quick runs on the event loop itself, since handing
it to a thread would cost a third as much again. Other small requests share a few threads, and large
ones a few more. Work that overruns its lane's allowance starts again in the next. Each thread
borrows one set of search state at a time, so the threads also bound the memory.
"""

import asyncio
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from enum import IntEnum
from typing import TypeVar

from convroute.deadline import Deadline, OutOfTimeError, check_deadline
from convroute.server.refusal import RefusalError

Result = TypeVar("Result")

# In processor time, so that a busy machine pushes no quick request into a slower lane.
INSTANT_ALLOWANCE_S, LIGHT_ALLOWANCE_S = 0.01, 0.25
LIGHT_THREADS, LIGHT_WAITING = 2, 64
HEAVY_THREADS, HEAVY_WAITING = 2, 16


class Weight(IntEnum):
    """A guess at the cost of some work, which picks its first lane."""

    INSTANT = 0
    LIGHT = 1
    HEAVY = 2


class _Lane:
    """Threads, and a bounded queue for them. Only the event loop calls it."""

    def __init__(self, thread_count: int, waiting_count: int) -> None:
        self._threads = ThreadPoolExecutor(thread_count)
        self._room = thread_count + waiting_count

    async def run(self, work: Callable[[], Result]) -> Result:
        if not self._room:
            raise RefusalError("Overloaded", "The server is busy. Try again shortly.", 503)
        self._room -= 1
        try:
            return await asyncio.get_running_loop().run_in_executor(self._threads, work)
        finally:
            self._room += 1


class Lanes:
    def __init__(self, time_limit_s: float) -> None:
        self._time_limit_s = time_limit_s
        self._light = _Lane(LIGHT_THREADS, LIGHT_WAITING)
        self._heavy = _Lane(HEAVY_THREADS, HEAVY_WAITING)

    async def run(self, work: Callable[[], Result], weight: Weight) -> Result:
        """`work` may be begun more than once. Raises RefusalError when room or time runs out."""
        end_s = time.monotonic() + self._time_limit_s

        def within(allowance_s: float) -> Result:
            allowance_s = min(allowance_s, end_s - time.monotonic())
            return _until(Deadline(time.thread_time, time.thread_time() + allowance_s), work)

        if weight is Weight.INSTANT:
            with suppress(OutOfTimeError):
                return within(INSTANT_ALLOWANCE_S)
        if weight is not Weight.HEAVY:
            with suppress(OutOfTimeError):
                return await self._light.run(lambda: within(LIGHT_ALLOWANCE_S))
        with suppress(OutOfTimeError):
            return await self._heavy.run(lambda: _until(Deadline(time.monotonic, end_s), work))
        raise RefusalError(
            "Timeout",
            f"The request was not done within the limit of {self._time_limit_s:g} s. "
            "Ask for less at once, or try again when the server is less busy.",
            503,
        )


def _until(deadline: Deadline, work: Callable[[], Result]) -> Result:
    with deadline:
        check_deadline()  # it may have passed in the queue
        return work()
