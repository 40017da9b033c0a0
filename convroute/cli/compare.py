"""`convroute compare`."""

from typing import Any

import click

from convroute.cli import options
from convroute.cli.opening import open_finder, resolve_places
from convroute.cli.terminal import emit, emit_text, warn
from convroute.output.records import csv_line, json_line
from convroute.output.text import distance, duration, harmless, ratio
from convroute.routing.options import route_options
from convroute.routing.result.figures import SCALAR_KEYS
from convroute.routing.result.itinerary import Itinerary
from convroute.routing.result.records import end_records

DEFAULT_DELTAS = (2, 1, 0.5, 0.3, 0.1, 0.05, 0)


@click.command(short_help="Run NEAREST, CONVPATH at several δ, and ALL on one trip.")
@options.end_options
@options.deltas_option
@options.avoid_options
@options.output_options("text", "json", "csv")
@options.snap_options
@options.graph_options
def compare(
    *,
    origin: str,
    destination: str,
    deltas: tuple[float, ...],
    format_name: str,
    output: str | None,
    graph: str | None,
    crs: str | None,
    **settings: Any,
) -> None:
    """Run NEAREST, CONVPATH at several δ, and ALL on one trip, like a row of the paper's Table 1.

    \b
    Example:
      convroute compare --from 41.15,-8.61 --to 41.35,-8.74 --delta 0.3 --delta 0
    """
    finder = open_finder(graph, crs, **settings)
    ends = resolve_places(finder.engine, (origin, destination), crs)
    runs = [
        ("nearest", 0),
        *(
            ("convpath", route_options("convpath", delta).delta)
            for delta in deltas or DEFAULT_DELTAS
        ),
        ("all", 0),
    ]
    routes = [finder.searching_by(*run).route(ends) for run in runs]
    for warning in routes[0].fallback_warnings:
        warn(warning)
    rows = [{key: getattr(route, key) for key in SCALAR_KEYS} for route in routes]
    if format_name == "json":
        emit([json_line({**end_records(routes[0]), "routes": rows})], output)
    elif format_name == "csv":
        emit([csv_line(SCALAR_KEYS), *(csv_line(row.values()) for row in rows)], output)
    else:
        emit_text(_lines(harmless(f"{origin} to {destination}"), routes), output)


def _lines(trip: str, routes: list[Itinerary]) -> list[str]:
    from convroute.cli.tables import table_lines

    header = ("algorithm", "δ", "time", "distance", "β/CP", "CP/SCP", "pairs", "rule")
    rows = [
        (
            route.algorithm,
            "" if route.delta is None else f"{route.delta:g}",
            duration(route.duration_s),
            distance(route.distance_m),
            ratio(route.beta_over_cp),
            ratio(route.cp_over_scp),
            f"{route.pairs:,}",
            route.stop_rule or "",
        )
        for route in routes
    ]
    first = routes[0]
    sp = duration(first.sp_s)
    scp = "none" if first.scp_s is None else duration(first.scp_s)
    return [
        click.style(trip, bold=True),
        f"Best convenient route (SCP) {scp}; fastest (SP) {sp}; SCP/SP {ratio(first.scp_over_sp)}",
        "",
        *table_lines(header, rows),
        "",
        "β/CP is the share of the time on low roads; CP/SCP is the time against the SCP;",
        "pairs are the entry-exit pairs searched; rule is what stopped convpath.",
    ]
