"""Reading the query of a URL that is ours and not OSRM's. A value is spelt as it would be there."""

from collections.abc import Iterable
from typing import Any

from convroute.limits import MAX_PLACE_CHARS
from convroute.places.location import Location
from convroute.routing.finder import RouteFinder
from convroute.server.dataset import Dataset
from convroute.server.osrm import parsing, values
from convroute.server.osrm.request import route_options_for
from convroute.server.osrm.values import Kind
from convroute.server.refusal import RefusalError

Options = dict[str, Any]

KIND_OF_ROUTE = {"profile": values.NAME, **parsing.KIND_OF_ROUTE}


def read_query(pairs: Iterable[tuple[str, str]], kinds: dict[str, Kind]) -> Options:
    """`via` may be repeated, and gives a list. Raises RefusalError."""
    options: Options = {}
    for name, text in pairs:
        if name not in kinds:
            raise parsing.unknown_option(name, kinds)
        if len(text) > MAX_PLACE_CHARS:
            raise RefusalError(
                "TooBig", f"{name} is over the limit of {MAX_PLACE_CHARS:,} letters."
            )
        value = parsing.read(name, kinds[name], text)
        options[name] = [*options.get(name, ()), value] if name == "via" else value
    return options


def required(options: Options, name: str) -> Any:
    if name not in options:
        raise RefusalError("InvalidQuery", f"The option {name} is missing. Add it to the URL.")
    return options[name]


def finder_for(dataset: Dataset, options: Options) -> RouteFinder:
    """By the options of KIND_OF_ROUTE."""
    return dataset.finder(
        route_options_for(
            options.get("profile", "driving"),
            options.get("max_entries"),
            options.get("levels", 2),
            options.get("exclude", frozenset()),
        )
    )


def location_of(dataset: Dataset, place: str) -> Location:
    """A place as the command line takes it. There is no CRS, since PROJ takes paths for one."""
    return dataset.engine.places.resolve(place, None)
