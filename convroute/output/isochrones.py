"""Isochrones as GeoJSON, and as a page."""

from collections.abc import Iterator

import shapely
from pyproj import Geod

from convroute.output import panel
from convroute.output.drawing import Drawing, LonLat
from convroute.output.geojson import Feature, collection, feature, feature_texts
from convroute.output.page import page
from convroute.output.text import distance
from convroute.routing.engine import Engine
from convroute.routing.options import RouteOptions
from convroute.routing.planning.isochrone import Area, Isochrones
from convroute.routing.result.records import stop_record

_NOTABLE_SNAP_M = 50
_DEEPEST_TINT = 0.5  # where all the areas lie on each other


def isochrone_features(found: Isochrones) -> list[Feature]:
    """The longest time first, so that a GIS draws the shorter ones over it."""
    return [
        feature(
            shapely.geometry.mapping(area) if not area.is_empty else None,
            {
                "minutes": int(minutes) if minutes.is_integer() else minutes,
                "direction": "to" if found.is_arriving else "from",
                "area_km2": round(_area_km2(area), 3),
            },
        )
        for minutes, area in _longest_first(found)
    ]


def isochrone_geojson(found: Isochrones) -> Iterator[str]:
    return collection([feature_texts(isochrone_features(found))], place=stop_record(found.place))


def isochrone_page(engine: Engine, found: Isochrones, place: str, options: RouteOptions) -> str:
    here, areas = (found.place.lon, found.place.lat), _longest_first(found)
    outlines = [_outline(area, here) for _, area in areas]
    drawing = Drawing(engine, [outlines[0]], [here])
    opacity = min(1 - (1 - _DEEPEST_TINT) ** (1 / len(areas)), 0.25)
    rows, keys = [], []
    for depth, ((minutes, area), outline) in enumerate(zip(areas, outlines, strict=True), 1):
        name = f"{minutes:g} min"
        drawing.add_area(area, "low", opacity)
        drawing.add_marks([drawing.mark("label", name, max(outline, key=lambda at: at[1]))])
        swatch = (
            '<svg class="swatch low" aria-hidden="true"><rect width="100%" height="100%" '
            f'fill-opacity="{1 - (1 - opacity) ** depth:.2f}"/></svg>'
        )
        keys.append(f"<li>{swatch}{name}</li>")
        rows.append(
            f'<li><button type="button" data-box="{drawing.box(outline)}">{swatch}<b>{name}</b>'
            f'<span class="quiet">{_area_km2(area):,.1f} km²</span></button></li>'
        )
    kind, name = ("end", "End") if found.is_arriving else ("start", "Start")
    drawing.add_marks([drawing.mark(kind, name, here)])
    verb = "Reach to" if found.is_arriving else "Reach from"
    body = (
        f'<h1><span class="quiet">{verb}</span> <bdi>{panel.text(place)}</bdi></h1>'
        f'<p class="quiet">{_routes(options)}</p>{_moved(found)}'
        f'<h2>Within</h2><ol class="areas">{"".join(reversed(rows))}</ol>'
    )
    return page(f"{verb} {place}", body, "".join(reversed(keys)), drawing)


def _longest_first(found: Isochrones) -> list[tuple[float, Area]]:
    by_time = dict(zip(found.minutes, found.areas, strict=True))
    return [(minutes, by_time[minutes]) for minutes in sorted(by_time, reverse=True)]


def _area_km2(area: Area) -> float:
    return abs(Geod(ellps="WGS84").geometry_area_perimeter(area)[0]) / 1e6 if area else 0.0


def _outline(area: Area, here: LonLat) -> list[LonLat]:
    """The hull of each part, since one hull of all would go the wrong way round longitude 180."""
    hulls = shapely.get_coordinates(shapely.convex_hull(shapely.get_parts(area)))
    return [here, *((lon, lat) for lon, lat in hulls.tolist()), here]


def _routes(options: RouteOptions) -> str:
    if options.algorithm == "fastest":
        return "By the fastest routes, with any number of entries."
    if options.max_entries == 0:
        return "By routes that keep off the high roads."
    times = "once" if options.max_entries == 1 else f"{options.max_entries} times"
    return f"By routes that enter the high roads at most {times}."


def _moved(found: Isochrones) -> str:
    if found.place.snap_m < _NOTABLE_SNAP_M:
        return ""
    return (
        f'<p class="quiet">The nearest road is {distance(found.place.snap_m)} from the place.</p>'
    )
