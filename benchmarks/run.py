"""Measure convroute side by side with OSRM, Valhalla, Routino and routx, as a Markdown table."""

import argparse
import json
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from pathlib import Path

from benchmarks import (
    build_rows,
    command_rows,
    match_rows,
    peers,
    planning_rows,
    quality_rows,
    query_rows,
    server_rows,
)
from benchmarks.report import SYNTHETIC_NOTE, Row, machine_note, print_report, versions_note
from benchmarks.timing import progress
from benchmarks.workspace import Workspace, map_parser, open_workspace, positive

# Builds come first, so that the queries use the files that they leave.
GROUPS: dict[tuple[str, ...], Callable[[Workspace, Collection[str]], Iterator[Row]]] = {
    ("build", "size"): build_rows.indexed_rows,
    ("build-no-index", "size-no-index"): build_rows.plain_rows,
    ("exact", "default"): query_rows.osrm_rows,
    ("kept",): query_rows.kept_line_rows,
    ("levels",): query_rows.level_rows,
    ("matrix",): query_rows.matrix_rows,
    ("distances",): planning_rows.distance_rows,
    ("isochrone",): planning_rows.isochrone_rows,
    ("alternatives",): planning_rows.alternative_rows,
    ("tour",): planning_rows.tour_rows,
    ("convpath", "avoid", "tradeoff"): query_rows.routx_rows,
    ("process",): command_rows.process_rows,
    ("batch",): command_rows.batch_rows,
    ("server",): server_rows.server_rows,
    ("quality",): quality_rows.quality_rows,
    ("times",): quality_rows.time_rows,
    ("real-trips",): quality_rows.real_trip_rows,
    ("match",): match_rows.known_route_rows,
    ("match-real",): match_rows.real_trace_rows,
    ("match-long",): match_rows.long_trace_rows,
}
NAMES = [name for group in GROUPS for name in group]


def measure(space: Workspace, names: Collection[str]) -> tuple[list[Row], list[str]]:
    """The rows, and a note for each group whose peer is missing."""
    rows: list[Row] = []
    skipped = []
    for group, make_rows in GROUPS.items():
        if wanted := [name for name in group if name in names]:
            progress(f"Measuring {', '.join(wanted)}")
            try:
                rows += make_rows(space, wanted)
            except peers.MissingPeerError as error:
                skipped.append(f"Skipped {', '.join(wanted)}. {error}")
    return rows, skipped


def row_names(text: str) -> list[str]:
    names = [name.strip() for name in text.split(",")]
    for name in names:
        if name not in NAMES:
            raise argparse.ArgumentTypeError(f"no row {name!r}; choose from {', '.join(NAMES)}")
    return names


def main() -> None:
    parser = map_parser("run", __doc__)
    parser.add_argument(
        "--tile",
        type=positive,
        nargs=2,
        metavar=("COLUMNS", "ROWS"),
        help="measure on a larger, synthetic map of mirror images",
    )
    parser.add_argument(
        "--only", type=row_names, default=NAMES, metavar="NAME,...", help=", ".join(NAMES)
    )
    parser.add_argument(
        "--route", type=json.loads, default={}, metavar="JSON", help="keywords for the quality rows"
    )
    parser.add_argument(
        "--real-trips", type=Path, metavar="FILE", help="a .csv.gz of trips driven on this map"
    )
    args = parser.parse_args()
    space = replace(open_workspace(args), route_options=args.route, real_trips=args.real_trips)
    if args.tile:
        space = space.tiled(*args.tile)
    rows, notes = measure(space, args.only)
    notes.append(f"Times are medians, taken in turns on the same trips (seed {space.seed}).")
    if space.synthetic:
        notes.append(SYNTHETIC_NOTE)
    print_report(
        f"{space.name}, {space.profile}",
        rows,
        [*notes, machine_note(), versions_note(peers.versions())],
    )


if __name__ == "__main__":
    main()
