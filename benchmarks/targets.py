"""What each ratio to a peer is held to, by the kind of map and the profile."""

from typing import NamedTuple

from benchmarks.workspace import Workspace


class Targets(NamedTuple):
    exact: float
    matrix: float
    build_time: float
    build_memory: float
    file: float
    process: float | None  # against `import click`


_CITY = Targets(0.3, 0.2, 0.12, 0.7, 0.27, 1.35)
_WITH_DELAYS = Targets(0.55, 0.45, 0.6, 1.3, 0.9, None)
_LARGE = Targets(0.4, 0.5, 0.33, 0.7, 0.35, 1.6)


def targets(space: Workspace) -> Targets:
    if space.profile != "paper":
        return _WITH_DELAYS
    return _LARGE if space.is_large else _CITY
