"""A tour as text, CSV, JSON and GeoJSON. Each lists the input's rows in visiting order."""

from collections.abc import Iterator
from itertools import accumulate
from typing import Any, NamedTuple

from convroute.inputs.lists import PointRow
from convroute.output.geojson import collection, feature, feature_texts, segment_features
from convroute.output.records import csv_line
from convroute.output.text import counted, distance, duration
from convroute.output.trips import kept_columns
from convroute.routing.planning.tour import Tour
from convroute.routing.result.leg import Stop
from convroute.routing.result.records import route_record, stop_record
from convroute.sphere import spell

_ADDED = ("visit", "duration_s", "distance_m")


class Visit(NamedTuple):
    number: int  # 0 at the start
    row: PointRow
    stop: Stop
    duration_s: float  # since the start
    distance_m: float  # likewise

    @property
    def name(self) -> str:
        return stop_name(self.row)


def stop_name(row: PointRow) -> str:
    """Its id if the list gave one, or else the place as it was written."""
    place = row.place if isinstance(row.place, str) else spell((row.place[0], row.place[1]))
    return row.id if row.id in (cell.strip() for cell in row.cells) else place


def visits_of(tour: Tour, rows: list[PointRow]) -> list[Visit]:
    """A round trip ends with its first row again, which has the totals."""
    paths, stops = [leg.path for leg in tour.route.legs], tour.route.stops
    times_ms = [0, *accumulate(path.duration_ms for path in paths)]
    lengths_cm = [0, *accumulate(path.length_cm for path in paths)]
    return [
        Visit(number, rows[at], stops[number], times_ms[number] / 1000, lengths_cm[number] / 100)
        for number, at in enumerate(tour.visits)
    ]


def tour_title(tour: Tour, visits: list[Visit]) -> str:
    stops = counted(len(tour.order), "stop")
    if len(visits) > len(tour.order):
        return f"Round trip of {stops} from {visits[0].name}"
    return f"Tour of {stops} from {visits[0].name} to {visits[-1].name}"


def tour_lines(tour: Tour, visits: list[Visit]) -> Iterator[str]:
    """Its names are not yet `harmless`."""
    route = tour.route
    yield f"{tour_title(tour, visits)}: {duration(route.duration_s)}, {distance(route.distance_m)}"
    yield ""
    for visit in visits:
        so_far = f"{duration(visit.duration_s):>12}{distance(visit.distance_m):>12}"
        yield f"{visit.number:5}{so_far}  {visit.name}"


def tour_csv(visits: list[Visit]) -> Iterator[str]:
    yield csv_line([*kept_columns(visits[0].row.columns, _ADDED, distinct=False), *_ADDED])
    for visit in visits:
        yield csv_line([*visit.row.cells, visit.number, visit.duration_s, visit.distance_m])


def tour_record(
    tour: Tour, visits: list[Visit], *, steps: bool = False, geometry: bool = True
) -> dict[str, Any]:
    stops = [
        {"id": visit.row.id, "row": visit.row.number, **stop_record(visit.stop), **_added(visit)}
        for visit in visits
    ]
    record = route_record(tour.route, steps=steps, geometry=geometry)
    return {"order": tour.order, "stops": stops, **record}


def tour_geojson(tour: Tour, visits: list[Visit], steps: bool) -> Iterator[str]:
    """The route's segments, and a point for each visit with the columns of its row."""
    columns = kept_columns(visits[0].row.columns, _ADDED, distinct=True)
    points = [
        feature(
            {"type": "Point", "coordinates": (visit.stop.lon, visit.stop.lat)},
            dict(zip(columns, visit.row.cells, strict=True)) | _added(visit),
        )
        for visit in visits
    ]
    texts = feature_texts([*segment_features(tour.route, {}), *points])
    return collection([texts], route=tour_record(tour, visits, steps=steps, geometry=False))


def _added(visit: Visit) -> dict[str, float]:
    return dict(zip(_ADDED, (visit.number, visit.duration_s, visit.distance_m), strict=True))
