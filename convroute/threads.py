"""Ways to spread work over threads. The kernels let go of the GIL, so threads are enough."""

import queue
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from typing import TypeVar

Kernel = TypeVar("Kernel")
Item = TypeVar("Item")
Result = TypeVar("Result")


def shared_out(
    make: Callable[[], Kernel],
    work: Callable[[Kernel, Item], Result],
    items: Sequence[Item],
    jobs: int,
) -> list[Result]:
    """`work` on each item, on threads that each `make` a kernel of their own."""
    results: dict[int, Result] = {}
    waiting, stop = iter(range(len(items))), threading.Event()

    def run() -> None:
        kernel = make()
        for number in waiting:
            if stop.is_set():
                return
            results[number] = work(kernel, items[number])

    # This thread works too, so that Ctrl-C reaches a kernel at once.
    pool = ThreadPoolExecutor(jobs)
    try:
        helpers = [pool.submit(run) for _ in range(min(jobs, len(items)) - 1)]
        run()
        for helper in helpers:
            helper.result()
    finally:
        stop.set()
        pool.shutdown(wait=False)
    return [results[number] for number in range(len(items))]


def in_order(work: Callable[[Item], Result], items: Iterable[Item], jobs: int) -> Iterator[Result]:
    """Like `map`, on `jobs` threads. A result comes out without waiting for the next item."""
    pending: queue.Queue[Future[Result] | None] = queue.Queue(2 * jobs)
    pool = ThreadPoolExecutor(jobs)

    def feed() -> None:
        try:
            for item in items:
                pending.put(pool.submit(work, item))
        except Exception as error:  # noqa: BLE001 (raised again by the consumer, in its turn)
            failed: Future[Result] = Future()
            failed.set_exception(error)
            pending.put(failed)
        pending.put(None)

    # A daemon, since it may be waiting on stdin when the consumer gives up.
    threading.Thread(target=feed, daemon=True).start()
    try:
        while future := pending.get():
            yield future.result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def interruptibly(
    work: Callable[[Callable[[str], None]], Result], report: Callable[[str], None]
) -> Result:
    """`work` on another thread, since one long call into numpy would keep Ctrl-C waiting.

    It is given a callback for its stages. Once the caller has gone, the next stage ends it.
    """
    outcome: Future[Result] = Future()
    abandoned = threading.Event()

    def begin(stage: str) -> None:
        if abandoned.is_set():
            raise CancelledError
        report(stage)

    def run() -> None:
        try:
            outcome.set_result(work(begin))
        except BaseException as error:  # noqa: BLE001 (raised again in the caller's thread)
            outcome.set_exception(error)

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    try:
        while thread.is_alive():
            thread.join(0.1)  # Windows hears no Ctrl-C in an endless wait
    finally:
        abandoned.set()
    return outcome.result()
