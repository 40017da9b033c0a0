"""The other routers. Making one that is not installed raises MissingPeerError."""

import logging
import shutil
import subprocess
from collections.abc import Sequence
from functools import cached_property
from importlib import import_module, metadata
from itertools import accumulate
from pathlib import Path
from typing import Any

from benchmarks.processes import Cost, run_watched
from benchmarks.timing import NoAnswerError, progress
from benchmarks.trips import Position, Trip
from benchmarks.workspace import Workspace

PIP_HINT = "`pip install -r benchmarks/requirements.txt`"


class MissingPeerError(Exception):
    """Its message says how to install the peer."""


class Osrm:
    """Contraction hierarchies with the stock car profile."""

    def __init__(self, space: Workspace) -> None:
        self._api = load_peer("osrm", f"OSRM is missing: {PIP_HINT}, under Python 3.12 or later.")
        self._home = Path(self._api.__file__).parent
        self._space = space
        self._folder = space.folder / "osrm"
        self._base = self._folder / "map.osrm"
        self._stamp_path = self._folder / "stamp"
        self._stamp = f"{space.stamp} {metadata.version('osrm-bindings')}"

    def build(self) -> Cost:
        # The programs themselves: `python -m osrm` would charge OSRM for an interpreter.
        _empty(self._folder)
        source = self._space.sorted_source
        programs, profile = self._home / "bin", self._home / "share/profiles/car.lua"
        extract = run_watched([programs / "osrm-extract", "-p", profile, "-o", self._base, source])
        contract = run_watched([programs / "osrm-contract", self._base])
        self._stamp_path.write_text(self._stamp)
        return Cost(extract.wall_s + contract.wall_s, max(extract.peak_bytes, contract.peak_bytes))

    def files(self) -> list[Path]:
        """All that a build writes, from the last build of this map if there is one."""
        if not self._stamp_path.exists() or self._stamp_path.read_text() != self._stamp:
            progress("Building OSRM's files")
            self.build()
        return list(self._folder.glob("map.osrm*"))

    def query_files(self) -> list[Path]:
        """Without those that only pass from osrm-extract to osrm-contract."""
        inputs = _output(self._home / "bin/osrm-routed", "--list-inputs").split()
        return [path for path in self.files() if path.name.removeprefix("map") in inputs]

    @cached_property
    def engine(self) -> Any:
        self.files()
        return self._api.OSRM(
            storage_config=str(self._base), algorithm="CH", use_shared_memory=False
        )

    def route(self, trip: Trip, **options: object) -> Any:
        """The line stays an encoded polyline, OSRM's cheapest form, unless `options` differ."""
        engine = self.engine
        parameters = self._api.RouteParameters(
            coordinates=[trip[0][::-1], trip[1][::-1]],
            overview="full",
            generate_hints=False,
            **options,
        )
        try:
            return engine.Route(parameters)
        except RuntimeError as error:
            if str(error).startswith(("NoRoute", "NoSegment")):
                raise NoAnswerError from error
            raise

    def line_and_seconds(self, trip: Trip) -> tuple[list[Position], float]:
        route = self.route(trip, geometries="polyline6")["routes"][0]
        return decode_polyline(route["geometry"]), route["duration"]

    def table(self, positions: Sequence[Position]) -> object:
        """The answer is left in OSRM's own objects: reading it into Python is not charged."""
        coordinates = [position[::-1] for position in positions]
        return self.engine.Table(
            self._api.TableParameters(coordinates=coordinates, generate_hints=False)
        )


class Routino:
    """With its rules for motor vehicles: the default ones also keep paths for feet and horses."""

    def __init__(self, space: Workspace) -> None:
        program = shutil.which("planetsplitter")
        if program is None:
            raise MissingPeerError("Routino is missing: `apt-get install routino`.")
        self._program = Path(program).resolve()
        self._source, self._folder = space.source, space.folder / "routino"
        self._built = False

    def build(self) -> Cost:
        _empty(self._folder)
        tagging = self._program.parents[1] / "share/routino/tagging-drive.xml"
        # No --sort-threads: measured, more than one makes it slower.
        options = [f"--dir={self._folder}", f"--tagging={tagging}", "--loggable"]
        cost = run_watched([self._program, *options, self._source])
        self._built = True
        return cost

    def files(self) -> list[Path]:
        if not self._built:
            progress("Building Routino's files")
            self.build()
        return list(self._folder.glob("*.mem"))


class Routx:
    """A* on a graph in memory, with the car profile."""

    def __init__(self, space: Workspace) -> None:
        api = load_peer("routx", f"routx is missing: {PIP_HINT}.")
        progress("Loading the map into routx")
        logging.getLogger("routx").setLevel(logging.ERROR)  # it warns of every flawed object
        self._graph = api.Graph()
        self._graph.add_from_osm_file(space.source, api.OsmProfile.CAR)
        self._tree = api.KDTree.build(self._graph)

    def route(self, trip: Trip) -> object:
        """Node ids only: looking up their coordinates is not charged."""
        origin, destination = (self._tree.find_nearest_node(*end).id for end in trip)
        # The default step limit would give up on the long trips of a large map.
        nodes = self._graph.find_route(origin, destination, step_limit=2**31)
        if not nodes:
            raise NoAnswerError
        return nodes


def decode_polyline(polyline: str) -> list[Position]:
    """With six decimals."""
    steps, value, shift = [], 0, 0
    for byte in (ord(letter) - 63 for letter in polyline):
        value, shift = value | (byte & 31) << shift, shift + 5
        if byte < 32:
            steps.append(~(value >> 1) if value & 1 else value >> 1)
            value = shift = 0
    lats, lons = accumulate(steps[::2]), accumulate(steps[1::2])
    return [(lat / 1e6, lon / 1e6) for lat, lon in zip(lats, lons, strict=True)]


def versions() -> list[str]:
    """Of the peers that are installed."""
    found = [
        f"{name} {distribution.version}"
        for name in ("osrm-bindings", "pyvalhalla", "routx")
        for distribution in list(metadata.distributions(name=name))[:1]
    ]
    if program := shutil.which("planetsplitter"):
        found.append(_output(program, "--version").partition(" <")[0].replace(" version", ""))
    return found


def load_peer(module: str, hint: str) -> Any:
    try:
        return import_module(module)
    except ImportError:
        raise MissingPeerError(hint) from None


def _empty(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()


def _output(*command: str | Path) -> str:
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    return result.stdout + result.stderr
