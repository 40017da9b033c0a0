"""Our server and OSRM's, on loopback, for as long as a context lasts."""

import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import psutil  # type: ignore[import-untyped, unused-ignore]

from benchmarks.peers import PIP_HINT, Osrm, load_peer
from benchmarks.processes import Command, convroute_command
from benchmarks.trips import Position
from benchmarks.workspace import Workspace

HOST = "127.0.0.1"
_START_S, _STOP_S = 120, 60


class Server(NamedTuple):
    port: int
    process: psutil.Process

    @property
    def processes(self) -> list[psutil.Process]:
        return [self.process, *self.process.children(recursive=True)]

    @property
    def processor_s(self) -> float:
        return float(sum(sum(each.cpu_times()[:2]) for each in self.processes))


def our_server(graph: Path) -> AbstractContextManager[Server]:
    return _running(
        lambda port: convroute_command("serve", "-q", "-g", graph, "--host", HOST, "--port", port)
    )


def osrm_server(space: Workspace) -> AbstractContextManager[Server]:
    """With a thread for each core, which is its default, and no access log."""
    base = Osrm(space).query_files()[0].with_name("map.osrm")
    program = Path(load_peer("osrm", PIP_HINT).__file__).parent / "bin/osrm-routed"
    return _running(lambda port: [program, "--ip", HOST, "--port", port, "-l", "NONE", base])


def coordinates(*positions: Position) -> str:
    return ";".join(f"{lon:.6f},{lat:.6f}" for lat, lon in positions)


@contextmanager
def _running(command_for: Callable[[str], Command]) -> Iterator[Server]:
    with socket.create_server((HOST, 0)) as listener:
        port = listener.getsockname()[1]
    with subprocess.Popen(command_for(str(port)), stdout=subprocess.DEVNULL) as process:
        try:
            end_s = time.monotonic() + _START_S
            while not _is_listening(port):
                if process.poll() is not None or time.monotonic() > end_s:
                    sys.exit(f"{process.args!r} did not start.")
                time.sleep(0.1)
            yield Server(port, psutil.Process(process.pid))
        finally:
            process.terminate()
            with suppress(subprocess.TimeoutExpired):
                process.wait(_STOP_S)
            process.kill()


def _is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0
