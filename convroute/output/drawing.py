"""What a page's map shows, gathered as the data that its script draws."""

from collections.abc import Sequence
from typing import Any

import shapely

from convroute.output.backdrop import Surroundings, road_layers, settlements
from convroute.output.plane import GRAIN_M, Line, Plane, packed
from convroute.routing.engine import Engine

LonLat = tuple[float, float]
Mark = dict[str, Any]


class Sheet:
    """Positions are (lon, lat), and a colour is the name of a variable in page.css.

    From the bottom up it shows roads, areas, the routes that are not chosen, the one that is,
    lines, dots and marks. It opens on `box`, and can be panned `reach_m` from the plane's middle.
    """

    def __init__(self, plane: Plane, reach_m: float, box: list[float]) -> None:
        self.plane = plane
        self.data: dict[str, Any] = {
            "grain_m": GRAIN_M,
            "radius_m": plane.radius_m,
            "equator_m": plane.equator_m,
            "reach_m": reach_m,
            "box": box,
            "roads": {},
            "places": [],
            "areas": [],
            "routes": [],
            "chosen": 0,
            "fastest": "",
            "lines": [],
            "dots": [],
            "marks": [],
        }

    def mark(self, kind: str, name: str, position: LonLat) -> Mark:
        """The kinds are start, end, stop, entry, exit, and label, which is only words."""
        return {"kind": kind, "name": name, "at": self.plane.spot(position)}

    def box(self, positions: Sequence[LonLat]) -> list[float]:
        """For a button's `data-box`, which makes it show that part of the map."""
        spots = self.plane.project(positions)
        return [
            round(side, 1) for side in (*spots.min(axis=0).tolist(), *spots.max(axis=0).tolist())
        ]

    def add_route(self, lines: Sequence[Line], kinds: Sequence[str], marks: list[Mark]) -> None:
        """One for each `section.route` of the panel, with a line for each of its steps' buttons.

        A line's kind is low, high or ferry. Marks run from the least to the most important.
        """
        self.data["routes"].append({"lines": self._packed(lines), "kinds": kinds, "marks": marks})

    def choose_route(self, number: int) -> None:
        self.data["chosen"] = number

    def show_routes_singly(self) -> None:
        """For routes that are no rivals: only the chosen one shows, and the map fits it."""
        self.data["singly"] = True

    def add_rival(self, line: Line) -> None:
        """A route that is drawn like those not chosen, and cannot be chosen."""
        self.data["fastest"] = self._packed([line])

    def add_area(
        self, area: shapely.Polygon | shapely.MultiPolygon, colour: str, opacity: float
    ) -> None:
        rings = shapely.transform(shapely.get_rings(shapely.get_parts(area)), self.plane.project)
        self.data["areas"].append({"rings": packed(rings), "colour": colour, "opacity": opacity})

    def add_lines(
        self,
        lines: Sequence[Line],
        colour: str,
        width_px: float,
        dashes_px: Sequence[float] = (),
        route: int | None = None,
    ) -> None:
        """With a `route`, they show only while that one is chosen; and so do dots."""
        style = {"colour": colour, "width_px": width_px, "dashes_px": dashes_px, "route": route}
        self.data["lines"].append({"lines": self._packed(lines), **style})

    def add_dots(
        self, positions: Sequence[LonLat], colour: str, radius_px: float, route: int | None = None
    ) -> None:
        spots = self.plane.project(positions).round(1).tolist()
        self.data["dots"].append(
            {"spots": spots, "colour": colour, "radius_px": radius_px, "route": route}
        )

    def add_marks(self, marks: list[Mark]) -> None:
        """They show whichever route is chosen."""
        self.data["marks"] += marks

    def _packed(self, lines: Sequence[Line]) -> str:
        return packed([shapely.simplify(self.plane.line(line), GRAIN_M) for line in lines])


class Drawing(Sheet):
    """A sheet that opens on the whole of `extent`, with the roads there: most near `focus`."""

    def __init__(self, engine: Engine, extent: Sequence[Line], focus: Sequence[LonLat]) -> None:
        plane = Plane(extent)
        lines = [plane.line(line) for line in extent]
        around = Surroundings(lines, plane.project(focus))
        super().__init__(plane, around.reach_m, shapely.total_bounds(lines).tolist())
        self.data["roads"] = road_layers(engine, plane, around)
        self.data["places"] = settlements(engine, plane, around)
