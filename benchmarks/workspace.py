"""A map, and the folder that holds what is made from it."""

import argparse
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import osmium

from benchmarks.processes import Cost, convroute_command, run_watched
from benchmarks.tile_region import write_tiling
from benchmarks.timing import progress

LARGE_BYTES = 10_000_000  # a map of roads this large is more than a city


@dataclass
class Workspace:
    source: Path
    work: Path
    seed: int = 0
    reuse_graph: bool = False
    synthetic: bool = False
    profile: str = "paper"
    route_options: dict[str, Any] = field(default_factory=dict)  # for the rows on quality
    real_trips: Path | None = None

    def __post_init__(self) -> None:
        self.name = self.source.name.partition(".osm")[0]
        self.folder = self.work / self.name
        self.folder.mkdir(parents=True, exist_ok=True)
        self._built: set[Path] = set()

    @cached_property
    def stamp(self) -> str:
        """Kept beside whatever is cached, to notice another map of the same name."""
        status = self.source.stat()
        return f"{status.st_size} {status.st_mtime_ns}"

    @property
    def is_large(self) -> bool:
        return self.synthetic or self.source.stat().st_size > LARGE_BYTES

    @property
    def is_long_drive(self) -> bool:
        return self.is_large and self.profile == "drive"

    @cached_property
    def sorted_source(self) -> Path:
        """The map with its objects in order, which the peers need."""
        path, stamp = self.folder / "sorted.osm.pbf", self.folder / "sorted.stamp"
        if not stamp.exists() or stamp.read_text() != self.stamp:
            progress(f"Sorting {self.source.name}")
            objects = osmium.MergeInputReader()
            objects.add_file(str(self.source))
            with osmium.SimpleWriter(path, overwrite=True) as writer:
                objects.apply(writer)
            stamp.write_text(self.stamp)
        return path

    def tiled(self, columns: int, rows: int) -> "Workspace":
        """The map's tiling, which is made unless the work folder has it."""
        path = self.work / f"{self.name}-{columns}x{rows}.osm.pbf"
        if not path.exists():
            progress(f"Tiling {path}")
            partial = path.with_name(f"partial-{path.name}")
            write_tiling(str(self.source), columns, rows, str(partial))
            partial.replace(path)
        return replace(self, source=path, synthetic=True)

    def build(self, *, index: bool = True) -> Cost:
        path = self._graph_path(index)
        options = [
            "--no-addresses",
            f"--profile={self.profile}",
            *([] if index else ["--no-index"]),
        ]
        cost = run_watched(convroute_command("build", self.source, "-o", path, *options))
        self._built.add(path)
        return cost

    def graph(self, *, index: bool = True) -> Path:
        """Built afresh in each run unless told otherwise, since the code may have changed."""
        path = self._graph_path(index)
        if path not in self._built and not (self.reuse_graph and path.exists()):
            progress(f"Building {path}")
            self.build(index=index)
        return path

    def _graph_path(self, index: bool) -> Path:
        return (
            self.folder / f"{Path(self.profile).stem}-{'indexed' if index else 'plain'}.convroute"
        )


def map_parser(module: str, description: str | None) -> argparse.ArgumentParser:
    """The arguments that every benchmark takes."""
    parser = argparse.ArgumentParser(prog=f"python -m benchmarks.{module}", description=description)
    parser.add_argument("map", type=_existing_file, metavar="MAP", help="an .osm.pbf extract")
    parser.add_argument(
        "--work",
        type=Path,
        default=Path(".work/bench"),
        metavar="DIR",
        help="where tilings, graphs and the peers' files are kept (default: %(default)s)",
    )
    parser.add_argument("--seed", type=int, default=0, help="picks the trips (default: 0)")
    parser.add_argument("--profile", default="paper", help="to build with (default: paper)")
    parser.add_argument(
        "--reuse-graph",
        action="store_true",
        help="query the graph of the last run; builds that are timed still run",
    )
    return parser


def open_workspace(args: argparse.Namespace) -> Workspace:
    return Workspace(
        args.map, args.work.absolute(), args.seed, args.reuse_graph, profile=args.profile
    )


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above 0")
    return int(text)


def _existing_file(text: str) -> Path:
    if not Path(text).is_file():
        raise argparse.ArgumentTypeError(f"there is no file {text}")
    return Path(text).absolute()
