"""The server's first process. It listens, keeps the workers going, and watches the graph file."""

import ipaddress
import multiprocessing
import signal
import socket
import sys
import tempfile
import time
from collections.abc import Callable
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import NamedTuple

from convroute.errors import ConvrouteError, UsageError
from convroute.server.limits import Limits
from convroute.server.snapshot import Snapshot
from convroute.server.worker import GRACE_S, POLL_S, Assignment, work

_BACKLOG = 2048
_MAX_DEATHS, _DEATHS_WITHIN_S = 20, 10  # more than so many is a fault that no restart will mend


class Log(NamedTuple):
    say: Callable[[str], None]
    warn: Callable[[str], None]
    complain: Callable[[str], None]


def serve(graph: str, host: str, port: int, worker_count: int, limits: Limits, log: Log) -> int:
    """Run until SIGTERM or SIGINT, and return which it was. Call it on the main thread."""
    with tempfile.TemporaryDirectory(prefix="convroute-serve-") as folder:
        snapshot = Snapshot(graph, Path(folder))
        with listen(host, port, log) as listener:
            signals: list[int] = []
            for number in (signal.SIGINT, signal.SIGTERM):
                signal.signal(number, lambda number, _: signals.append(number))
            workers = _Workers(Assignment(listener, snapshot.path, snapshot.source.name, limits))
            try:
                workers.start(worker_count)
                log.say(f"Serving {graph} at {url_of(listener)}")
                while not signals:
                    time.sleep(POLL_S)
                    _refresh(snapshot, log)
                    if not signals:
                        workers.replace_the_dead(log)
            finally:
                listener.close()
                workers.stop(limits.time_s + 2 * GRACE_S)
    return signals[0]


def listen(host: str, port: int, log: Log) -> socket.socket:
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
        family, *_, address = min(found, key=lambda each: each[0] != socket.AF_INET)
        if not ipaddress.ip_address(address[0]).is_loopback:
            log.warn(
                f"Other machines can reach {host}, and this server has no authentication. "
                "Put it behind a proxy that has, or leave out --host."
            )
        return socket.create_server(address, family=family, backlog=_BACKLOG)
    except (socket.gaierror, UnicodeError):
        raise UsageError(f"There is no host {host!r}. Give an address of this machine.") from None
    except OSError as error:
        cause = str(error.strerror).partition(" (while")[0]
        raise ConvrouteError(
            f"Cannot listen on {host}, port {port}: {cause}. Give another --port or --host."
        ) from None


def url_of(listener: socket.socket) -> str:
    host, port, *_ = listener.getsockname()
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


def _refresh(snapshot: Snapshot, log: Log) -> None:
    try:
        if snapshot.refresh():
            log.say(f"Changed over to the new {snapshot.source}.")
    except ConvrouteError as error:
        log.complain(f"{error} The graph from before is still being served.")


class _Workers:
    def __init__(self, assignment: Assignment) -> None:
        self._assignment = assignment
        self._processes: list[BaseProcess] = []
        self._deaths_s: list[float] = []

    def start(self, count: int) -> None:
        # This process starts no threads, so it may fork; the workers then share its libraries.
        context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
        for _ in range(count):
            process = context.Process(target=work, args=(self._assignment,))  # type: ignore[attr-defined]
            process.start()
            self._processes.append(process)

    def replace_the_dead(self, log: Log) -> None:
        for process in [each for each in self._processes if not each.is_alive()]:
            self._processes.remove(process)
            now_s = time.monotonic()
            self._deaths_s = [at for at in self._deaths_s if at > now_s - _DEATHS_WITHIN_S] + [
                now_s
            ]
            if len(self._deaths_s) > _MAX_DEATHS:
                raise ConvrouteError("The workers keep dying. Allow more memory, or fewer --jobs.")
            log.complain(f"A worker ended with code {process.exitcode}. Starting another.")
            self.start(1)

    def stop(self, within_s: float) -> None:
        end_s = time.monotonic() + within_s
        while living := [process for process in self._processes if process.is_alive()]:
            for process in living:  # again and again, since one that is just starting may not hear
                if time.monotonic() < end_s:
                    process.terminate()
                else:
                    process.kill()
            living[0].join(POLL_S)
