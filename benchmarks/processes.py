"""Running a whole process, for its time and the peak memory of all that it starts."""

import os
import subprocess
import sys
import threading
import time
from collections.abc import Container, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path

import psutil  # type: ignore[import-untyped, unused-ignore]

Command = Sequence[str | Path]

SAMPLE_S = 0.005
SAMPLES_PER_LISTING = 20  # finding children reads every process, which would steal a core


@dataclass(frozen=True)
class Cost:
    wall_s: float
    peak_bytes: int


def convroute_command(*arguments: str | Path) -> Command:
    """The installed script, as users start it: `python -m` would add runpy's imports."""
    script = Path(sys.executable).with_name("convroute")
    start: Command = [script] if script.exists() else [sys.executable, "-m", "convroute"]
    return [*start, *arguments]


def run(command: Command, exit_codes: Container[int] = (0,)) -> None:
    _finish(_start(command), exit_codes)


def run_watched(command: Command) -> Cost:
    """Memory is the largest sum of the resident sets of the process and its descendants."""
    done, samples_bytes = threading.Event(), [0]
    start_s = time.perf_counter()
    process = _start(command)
    watcher = threading.Thread(
        target=_sample, args=(psutil.Process(process.pid), done, samples_bytes)
    )
    watcher.start()
    try:
        _finish(process, (0,))
        wall_s = time.perf_counter() - start_s
    finally:
        done.set()
        watcher.join()
    return Cost(wall_s, max(samples_bytes))


def _start(command: Command) -> subprocess.Popen[bytes]:
    # An installed package has its bytecode; without it every start would compile the sources.
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    return subprocess.Popen(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        env=environment,
    )


def _finish(process: subprocess.Popen[bytes], exit_codes: Container[int]) -> None:
    _, errors = process.communicate()
    if process.returncode not in exit_codes:
        cause = errors.decode(errors="replace").strip()[-2000:]
        sys.exit(f"{process.args!r} ended with code {process.returncode}:\n{cause}")


def _sample(root: psutil.Process, done: threading.Event, samples_bytes: list[int]) -> None:
    # Not getrusage: it gives only the largest single process, and inherits this one's peak.
    tree = [root]
    for number in count():
        if done.wait(SAMPLE_S):
            return
        if number % SAMPLES_PER_LISTING == 0:
            with suppress(psutil.Error):
                tree = [root, *root.children(recursive=True)]
        total_bytes = 0
        for process in tree:
            with suppress(psutil.Error):
                total_bytes += process.memory_info().rss
        samples_bytes.append(total_bytes)
