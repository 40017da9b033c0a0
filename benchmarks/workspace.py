"""A map, and the folder that holds what is made from it."""

import argparse
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from benchmarks.processes import Cost, convroute_command, run_watched
from benchmarks.tile_region import write_tiling
from benchmarks.timing import progress


@dataclass
class Workspace:
    source: Path
    work: Path
    seed: int = 0
    reuse_graph: bool = False
    synthetic: bool = False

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

    def tiled(self, columns: int, rows: int) -> "Workspace":
        """The map's tiling, which is made unless the work folder has it."""
        path = self.work / f"{self.name}-{columns}x{rows}.osm.pbf"
        if not path.exists():
            progress(f"Tiling {path}")
            partial = path.with_name(f"partial-{path.name}")
            write_tiling(str(self.source), columns, rows, str(partial))
            partial.replace(path)
        return Workspace(path, self.work, self.seed, self.reuse_graph, synthetic=True)

    def build(self, *, index: bool = True) -> Cost:
        path = self._graph_path(index)
        options = [] if index else ["--no-index"]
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
        return self.folder / ("indexed.convroute" if index else "plain.convroute")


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
    parser.add_argument(
        "--reuse-graph",
        action="store_true",
        help="query the graph of the last run; builds that are timed still run",
    )
    return parser


def open_workspace(args: argparse.Namespace) -> Workspace:
    return Workspace(args.map, args.work.absolute(), args.seed, args.reuse_graph)


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above 0")
    return int(text)


def _existing_file(text: str) -> Path:
    if not Path(text).is_file():
        raise argparse.ArgumentTypeError(f"there is no file {text}")
    return Path(text).absolute()
