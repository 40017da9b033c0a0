"""Rows of figures, and the Markdown table that shows them."""

import math
import os
import platform
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import psutil  # type: ignore[import-untyped, unused-ignore]

import convroute

SYNTHETIC_NOTE = "Tiled maps are synthetic: mirror images of one extract, with no restrictions."


@dataclass(frozen=True)
class Row:
    """`ours` over `theirs` is held to `at_most` or `at_least`; with neither, it only informs."""

    what: str
    ours: float
    peer: str
    theirs: float
    spell: Callable[[float], str]
    at_most: float | None = None
    at_least: float | None = None
    note: str = ""

    def cells(self) -> list[str]:
        if math.isnan(self.ours):
            return [self.what, "", self.peer, "", "", "no trip to measure"]
        ratio = self.ours / self.theirs
        target = result = ""
        if self.at_most is not None:
            target, result = f"≤ {self.at_most:.4g}", _verdict(ratio <= self.at_most)
        elif self.at_least is not None:
            target, result = f"≥ {self.at_least:.3g}", _verdict(ratio >= self.at_least)
        theirs = f"{self.spell(self.theirs)} ({self.peer})"
        return [self.what, self.spell(self.ours), theirs, f"{ratio:.3f}", target, result]


def seconds(time_s: float) -> str:
    if time_s >= 1:
        return f"{_rounded(time_s)} s"
    return f"{_rounded(time_s * 1e3)} ms" if time_s >= 1e-3 else f"{_rounded(time_s * 1e6)} µs"


def megabytes(size_bytes: float) -> str:
    return f"{_rounded(size_bytes / 1e6)} MB"


def rate(trips_per_s: float) -> str:
    return f"{trips_per_s:,.0f} trips/s"


def print_report(title: str, rows: Sequence[Row], notes: Sequence[str]) -> None:
    print(f"### {title}\n")
    print("| What | convroute | Against | Ratio | Target | Result |")
    print("|---|--:|---|--:|--:|---|")
    for row in rows:
        print(f"| {' | '.join(row.cells())} |")
    print()
    for note in dict.fromkeys([*(row.note for row in rows if row.note), *notes]):
        print(f"- {note}")


def machine_note() -> str:
    memory_gb = psutil.virtual_memory().total / 1e9
    return (
        f"Machine: {_processor()}, {os.cpu_count()} cores, {memory_gb:.0f} GB, "
        f"{platform.system()} {platform.machine()}."
    )


def versions_note(others: Sequence[str] = ()) -> str:
    ours = [f"convroute {convroute.__version__}", f"Python {platform.python_version()}"]
    return f"Versions: {', '.join([*ours, *others])}."


def _verdict(met: bool) -> str:
    return "met" if met else "**missed**"


def _rounded(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.1f}" if value >= 10 else f"{value:.2f}"


def _processor() -> str:
    cpuinfo = Path("/proc/cpuinfo")  # on Linux, `platform` knows only the architecture
    for line in cpuinfo.read_text().splitlines() if cpuinfo.exists() else ():
        if line.startswith("model name"):
            return line.partition(":")[2].strip()
    return platform.processor() or "unknown processor"
