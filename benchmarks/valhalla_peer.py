"""Valhalla, with its stock costing for cars."""

import json
from pathlib import Path
from typing import Any

from benchmarks.peers import PIP_HINT, decode_polyline, load_peer
from benchmarks.processes import run_watched
from benchmarks.timing import NoAnswerError, progress
from benchmarks.trips import Position, Trip
from benchmarks.workspace import Workspace


class Valhalla:
    def __init__(self, space: Workspace) -> None:
        api = load_peer("valhalla", f"Valhalla is missing: {PIP_HINT}, under Python 3.12 or later.")
        folder = space.folder / "valhalla"
        config, stamp = folder / "config.json", folder / "stamp"
        if not stamp.exists() or stamp.read_text() != space.stamp:
            progress("Building Valhalla's tiles")
            (folder / "tiles").mkdir(parents=True, exist_ok=True)
            settings = api.get_config(tile_dir=folder / "tiles", tile_extract="", verbose=False)
            config.write_text(json.dumps(settings))
            program = Path(api.__file__).parent / "bin/valhalla_build_tiles"
            run_watched([program, "-c", config, space.sorted_source])
            stamp.write_text(space.stamp)
        self.actor: Any = api.Actor(str(config))

    def leg(self, trip: Trip) -> Any:
        """Valhalla's own record of the route."""
        locations = [{"lat": lat, "lon": lon} for lat, lon in trip]
        try:
            return self.actor.route({"locations": locations, "costing": "auto"})["trip"]["legs"][0]
        except RuntimeError as error:
            raise NoAnswerError from error

    def line_and_seconds(self, trip: Trip) -> tuple[list[Position], float]:
        leg = self.leg(trip)
        return decode_polyline(leg["shape"]), leg["summary"]["time"]

    def judged_s(self, line: list[Position], length_m: float) -> float:
        """The time that Valhalla gives another router's line."""
        shape = [{"lat": lat, "lon": lon} for lat, lon in line]
        try:
            answer = self.actor.trace_route(
                {"shape": shape, "costing": "auto", "shape_match": "map_snap"}
            )
        except RuntimeError as error:
            raise NoAnswerError from error
        summary = answer["trip"]["summary"]
        if "alternates" in answer or abs(summary["length"] * 1000 / length_m - 1) > 0.03:
            raise NoAnswerError  # it could not follow the line
        return float(summary["time"])
