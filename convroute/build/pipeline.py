"""Building a graph file: import, index, write."""

import os
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from convroute.build.assemble import import_map
from convroute.build.memory import give_back_memory
from convroute.errors import InputError, UsageError
from convroute.graph.layout import SUFFIX
from convroute.graph.network import Network
from convroute.graph.writing import check_replaceable, stored, write_graph
from convroute.profile.settings import build_settings
from convroute.search.ch.indexing import build_index
from convroute.threads import interruptibly

_MAP_SUFFIXES = {".osm", ".pbf", ".xml", ".opl", ".o5m", ".gz", ".bz2", ".xz"}


def build_graph(
    source: str | os.PathLike[str],
    output: str | os.PathLike[str] | None = None,
    *,
    profile: str | os.PathLike[str] = "paper",
    high: str | Iterable[str] = ("motorway", "trunk"),
    side: str | Iterable[str] | None = None,
    high_speed: float | None = None,
    low_speed: float | None = None,
    speeds: str | None = None,
    connect: bool = False,
    clip: object = None,
    index: bool = True,
    addresses: bool = True,
    progress: Callable[[str, float | None], None] | None = None,
) -> Path:
    """Build a graph file from an OSM file (`-` is stdin), and return its path.

    The options are those of `convroute build`; speeds are in km/h, and by default the profile's.
    `profile` is "paper", "drive" or a TOML file. `clip` is an area: a file, a box or a shapely
    geometry. `progress` hears each stage's name, and the share done if known.
    """
    if "" in (source, output):
        raise UsageError("A file name is empty. Give the map to read and the graph to write.")
    settings = build_settings(
        profile,
        high=high,
        side=side,
        high_speed=high_speed,
        low_speed=low_speed,
        speeds=speeds,
        connect=connect,
    )
    area = None
    if clip is not None:
        from convroute.inputs.areas import read_area

        area = read_area(clip)
    path = _default_output(os.fspath(source)) if output is None else Path(output)
    check_replaceable(path)
    report = _Stages(progress).report
    sections, facts = interruptibly(
        partial(import_map, source, settings, area, addresses), lambda stage: report(stage, None)
    )
    if index:
        try:
            sections |= stored(build_index(Network(sections), report))
        except OverflowError:
            raise InputError(
                "The map is too large or too slow to index (a route may take up to 49 days). "
                "Build with --no-index, or with higher speeds."
            ) from None
    report("Writing", None)
    write_graph(path, sections, facts)
    return path


class _Stages:
    """Passes progress on, and gives back memory whenever a stage begins."""

    def __init__(self, progress: Callable[[str, float | None], None] | None) -> None:
        self._progress, self._stage = progress, ""

    def report(self, stage: str, share: float | None) -> None:
        if stage != self._stage:
            self._stage = stage
            give_back_memory()
        if self._progress:
            self._progress(stage, share)


def _default_output(source: str) -> Path:
    """`region.convroute` for `maps/region.osm.pbf`, and for a browser's `region.osm.pbf.1`."""
    name = Path("map" if source == "-" else Path(source).name or "map")
    if name.suffix[1:].isdigit() and Path(name.stem).suffix.lower() in _MAP_SUFFIXES:
        name = Path(name.stem)
    while name.suffix.lower() in _MAP_SUFFIXES:
        name = Path(name.stem)
    return Path(f"{name}{SUFFIX}")
