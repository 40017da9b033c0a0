"""A sheet of junctions, for judging by eye who is right about a manoeuvre."""

import math
import re
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.figure import Figure

from benchmarks.trips import METRES_PER_DEGREE, Position, spell
from convroute.graph.roads import RoadAttributes
from convroute.graph.tables import edge_starts
from convroute.model import ROAD_CLASSES
from convroute.sphere import distance_m, walk

if TYPE_CHECKING:
    from benchmarks.directions import Finding

ROWS, COLUMNS = 3, 5
RADIUS_M = 70
NEAR_DEGREES = 0.01  # an edge that begins further off than this is not looked at


def plot_findings(roads: RoadAttributes, findings: "list[Finding]", path: Path) -> None:
    """The places that come up most. The route is red, and a dot marks where it comes from."""
    counts = Counter(finding.position for finding in findings)
    at = {finding.position: finding for finding in findings}
    starts = edge_starts(roads, np.arange(roads.network.edge_count))
    figure = Figure(figsize=(4 * COLUMNS, 4.2 * ROWS), layout="tight")
    for number, (centre, count) in enumerate(counts.most_common(ROWS * COLUMNS), 1):
        axes, finding = figure.add_subplot(ROWS, COLUMNS, number), at[centre]
        for edge in np.flatnonzero(np.abs(starts - centre[::-1]).max(axis=1) < NEAR_DEGREES):
            _draw_road(axes, roads, int(edge), centre)
        line = _metres(finding.line, centre)
        line = line[np.convolve(np.abs(line).max(axis=1) < RADIUS_M, [1, 1, 1], "same") > 0]
        axes.plot(*line.T, color="red", linewidth=1.2)
        step = line[1] - line[0]
        starting = (line[0] + share * step for share in np.linspace(0, 1, 200))
        axes.plot(*next((p for p in starting if max(abs(p)) < 0.95 * RADIUS_M), line[0]), "ro")
        axes.plot(0, 0, "k+")
        title = f"{spell(centre)} ×{count}\nours: {finding.ours}; OSRM: {finding.theirs}"
        axes.set(xlim=(-RADIUS_M, RADIUS_M), ylim=(-RADIUS_M, RADIUS_M), xticks=[], yticks=[])
        axes.set_title(title, fontsize=11)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path.with_name(re.sub(r"[: ]+", "-", path.name.lower())), dpi=85)


def _draw_road(axes: Any, roads: RoadAttributes, edge: int, centre: Position) -> None:
    """Wider for a larger class, green for a link, and with an arrow if it is one-way."""
    points = roads.points(2 * edge)
    line = _metres(points, centre)
    if (line.min(axis=0) > RADIUS_M).any() or (line.max(axis=0) < -RADIUS_M).any():
        return
    road = roads.road(2 * edge)
    width = max(8 - 1.1 * (ROAD_CLASSES.index(road.road_class) // 2), 1)
    axes.plot(*line.T, color="#9d9" if road.is_link else "#bbd", linewidth=width, zorder=1)
    if distance_m(points[-1], centre) < distance_m(points[0], centre):
        points, edge_dart = points[::-1], 2 * edge + 1
    else:
        edge_dart = 2 * edge
    along_m = min(roads.length_m(edge_dart) / 2, 40)
    here, there = _metres([walk(points, along_m), walk(points, along_m + 1)], centre)
    forward, backward = (
        dart in roads.exits(roads.tail(dart)) for dart in (edge_dart, edge_dart ^ 1)
    )
    if forward != backward:
        axes.arrow(*here, *(there - here) * (1 if forward else -1), head_width=3, color="navy")
    if distance_m(points[0], centre) < 1:
        label = f"{road.road_class[:4]} {road.ref} {road.name[-8:]}"
        axes.text(*here, label, fontsize=9, clip_on=True)


def _metres(points: list[Position], centre: Position) -> Any:
    """Rows of (east, north)."""
    scale = METRES_PER_DEGREE * np.array([math.cos(math.radians(centre[0])), 1])
    return (np.array(points) - centre)[:, ::-1] * scale
