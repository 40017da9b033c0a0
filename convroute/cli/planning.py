"""What `matrix`, `isochrone` and `tour` share: their options, and reading a list of places."""

from typing import Unpack

import click

from convroute.cli import options
from convroute.cli.terminal import warn
from convroute.errors import InputError, UsageError
from convroute.inputs.lists import PointRow, read_points
from convroute.inputs.tables import ListOptions
from convroute.places.location import Location
from convroute.routing.engine import Engine

# The command passes them on to `open_finder`.
route_kind_options = options.together(
    click.option(
        "--algorithm",
        type=click.Choice(["exact", "fastest"], case_sensitive=False),
        default="exact",
        help="exact (the default): the best convenient routes. fastest: any routes.",
    ),
    click.option(
        "--max-entries",
        type=int,
        metavar="N",
        help="The best routes with at most N entries; 0 keeps off the high roads.",
    ),
    click.option(
        "--levels",
        type=int,
        default=2,
        metavar="2|3",
        help="3 also keeps side streets to the two ends of each route. By default 2.",
    ),
    options.avoid_options,
)


def read_places(
    engine: Engine, source: str, **reading: Unpack[ListOptions]
) -> tuple[list[PointRow], list[Location]]:
    """Every guess that is made is told on stderr, with its row."""
    rows = read_points(source, **reading)
    return rows, resolve_rows(engine, source, rows, reading["crs"])


def resolve_rows(
    engine: Engine, source: str, rows: list[PointRow], crs: str | None
) -> list[Location]:
    locations = []
    for row in rows:
        try:
            locations.append(engine.places.resolve(row.place, crs))
        except UsageError as error:
            raise InputError(f"{source}, row {row.number}: {error}") from None
        for warning in locations[-1].warnings:
            warn(f"{source}, row {row.number}: {warning}")
    return locations
