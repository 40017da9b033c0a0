"""The rows about building: its time, its memory and its files."""

from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

from benchmarks.peers import Osrm, Routino
from benchmarks.report import Row, megabytes, seconds
from benchmarks.targets import targets
from benchmarks.timing import race_builds
from benchmarks.workspace import Workspace

MEMORY_NOTE = "Peak memory is the largest sum of the resident sets of a process and its children."


def indexed_rows(space: Workspace, wanted: Collection[str]) -> Iterator[Row]:
    osrm = Osrm(space)
    if "build" in wanted:
        (ours, our_runs), (theirs, their_runs) = race_builds(space.build, osrm.build)
        peer = "osrm-extract + osrm-contract"
        what = f"`build` (runs: {our_runs} and {their_runs})"
        yield Row(what, ours.wall_s, peer, theirs.wall_s, seconds, targets(space).build_time)
        what = "`build`, peak memory"
        yield Row(
            what,
            ours.peak_bytes,
            peer,
            theirs.peak_bytes,
            megabytes,
            targets(space).build_memory,
            note=MEMORY_NOTE,
        )
    if "size" in wanted:
        what, ours_bytes = "Graph file with index", _size_bytes([space.graph()])
        all_bytes, query_bytes = _size_bytes(osrm.files()), _size_bytes(osrm.query_files())
        yield Row(what, ours_bytes, "OSRM's files", all_bytes, megabytes, targets(space).file)
        yield Row(what, ours_bytes, "those that OSRM's queries read", query_bytes, megabytes)


def plain_rows(space: Workspace, wanted: Collection[str]) -> Iterator[Row]:
    routino = Routino(space)
    note = "Routino keeps only the roads for motor vehicles (`tagging-drive.xml`)."
    if "build-no-index" in wanted:
        (ours, our_runs), (theirs, their_runs) = race_builds(
            lambda: space.build(index=False), routino.build
        )
        what = f"`build --no-index` (runs: {our_runs} and {their_runs})"
        yield Row(what, ours.wall_s, "planetsplitter", theirs.wall_s, seconds, 1, note=note)
    if "size-no-index" in wanted:
        what, ours_bytes = "Graph file without index", _size_bytes([space.graph(index=False)])
        their_bytes = _size_bytes(routino.files())
        yield Row(what, ours_bytes, "Routino's files", their_bytes, megabytes, 1.2, note=note)


def _size_bytes(paths: Iterable[Path]) -> int:
    return sum(path.stat().st_size for path in paths)
