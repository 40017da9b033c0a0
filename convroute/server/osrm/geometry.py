"""The lines of legs and steps, and the figures for each stretch between two of their points."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from convroute.graph.node_ids import NodeIds
from convroute.model import NEVER
from convroute.routing.result.leg import Leg
from convroute.search.line import draw
from convroute.search.polyline import Polyline


def extend(line: Polyline, leg: Leg, start: int = 0, stop: int = NEVER) -> int:
    """Add the leg's traversals from `start` up to `stop`. Returns how many points were new."""
    if type(leg) is not Leg:  # a matched leg that no single path describes
        return line.extend_by_degrees(leg.line(start, stop, lon_first=False))
    engine = leg.engine
    with engine.file.guard:
        return line.extend(draw(engine.network, leg.request.trip, leg.path, start, stop))


def line_of(legs: Iterable[Leg]) -> Polyline:
    line = Polyline()
    for leg in legs:
        extend(line, leg)
    return line


def written(line: Polyline, geometries: str) -> object:
    if geometries == "geojson":
        return {"type": "LineString", "coordinates": line.coordinates()}
    return line.encoded(6 if geometries == "polyline6" else 5)


def tenths(amount: float) -> float:
    """Seconds or metres as OSRM gives them."""
    return math.floor(amount * 10 + 0.5) / 10


def annotation(legs: Sequence[Leg], wanted: frozenset[str], node_ids: NodeIds) -> dict[str, Any]:
    """`nodes` has an item for each point of the legs' line, and the others one fewer."""
    line = Polyline()
    line.extend_by_degrees([legs[0].request.trip.origin.position])
    times_s: list[float] = []  # by traversal
    stops: list[int] = []  # by traversal: how many stretches there are up to its end
    nodes = [0]
    for leg in legs:
        trip, last = leg.request.trip, len(leg.traversals) - 1
        for at, traversal in enumerate(leg.traversals):
            if at > 0 or trip.origin.junction >= 0:
                nodes[-1] = node_ids.of_tail(traversal.dart)
            nodes += [0] * extend(line, leg, at, at + 1)
            if at == last and trip.destination.junction >= 0:
                nodes[-1] = node_ids.of_tail(traversal.dart ^ 1)
            times_s.append(traversal.time_ms / 1000)
            stops.append(len(line) - 1)
    lengths_m = line.lengths_m()
    durations_s = _shared_out(times_s, stops, lengths_m)
    rounded_s = _summing_up(durations_s)
    lists = {
        "duration": rounded_s,
        "weight": rounded_s,
        "distance": [round(length_m, 3) for length_m in lengths_m],
        "speed": [
            tenths(length_m / time_s) if time_s else 0.0
            for length_m, time_s in zip(lengths_m, durations_s, strict=True)
        ],
        "nodes": nodes if len(nodes) > 1 else nodes * 2,
        "datasources": [0] * len(lengths_m),
    }
    chosen: dict[str, Any] = {name: each for name, each in lists.items() if name in wanted}
    if "datasources" in wanted:
        chosen["metadata"] = {"datasource_names": [legs[0].engine.file.settings["profile"]]}
    return chosen


def _shared_out(times_s: list[float], stops: list[int], lengths_m: list[float]) -> list[float]:
    """Each traversal's time among its stretches, by their length."""
    durations_s, start = [0.0] * len(lengths_m), 0
    for time_s, stop in zip(times_s, stops, strict=True):
        if whole_m := sum(lengths_m[start:stop]):
            for stretch in range(start, stop):
                durations_s[stretch] += time_s * lengths_m[stretch] / whole_m
        else:
            durations_s[min(start, len(durations_s) - 1)] += time_s
        start = stop
    return durations_s


def _summing_up(amounts: list[float]) -> list[float]:
    """In tenths, rounded so that their sum is the rounded sum."""
    rounded, total, told = [], 0.0, 0
    for amount in amounts:
        total += amount
        step = math.floor(total * 10 + 0.5) - told
        rounded.append(step / 10)
        told += step
    return rounded
