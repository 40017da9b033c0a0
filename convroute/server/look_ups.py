"""`/find`, `/isochrone` and `/health`."""

from convroute import __version__
from convroute.output.text import ATTRIBUTION
from convroute.places.gazetteer.look_up import look_up
from convroute.routing.result.records import Record, stop_record
from convroute.server.dataset import Dataset
from convroute.server.limits import MAX_FIND_RESULTS
from convroute.server.osrm import values
from convroute.server.queries import KIND_OF_ROUTE, Options, finder_for, location_of, required
from convroute.server.refusal import RefusalError

FIND_OPTIONS = {"q": values.TEXT, "limit": values.WHOLE}
ISOCHRONE_OPTIONS = {
    "from": values.TEXT,
    "to": values.TEXT,
    "minutes": values.list_of(values.DECIMAL, ","),
    **KIND_OF_ROUTE,
}


def find(dataset: Dataset, options: Options) -> Record:
    limit = options.get("limit", 5)
    if limit > MAX_FIND_RESULTS:
        raise RefusalError("TooBig", f"{limit:,} results are over the limit of {MAX_FIND_RESULTS}.")
    candidates = look_up(dataset.engine.places, required(options, "q"), limit, None)
    return {"code": "Ok", "candidates": [candidate.as_dict() for candidate in candidates]}


def isochrone(dataset: Dataset, options: Options) -> Record:
    """The GeoJSON of `convroute isochrone`."""
    from convroute.output.isochrones import isochrone_features
    from convroute.routing.planning.isochrone import isochrones

    if ("from" in options) == ("to" in options):
        raise RefusalError("InvalidQuery", "Give a place as either from or to, and minutes.")
    minutes, is_arriving = required(options, "minutes"), "to" in options
    location = location_of(dataset, options["to" if is_arriving else "from"])
    found = isochrones(finder_for(dataset, options), location, minutes, is_arriving)
    return {
        "code": "Ok",
        "type": "FeatureCollection",
        "attribution": ATTRIBUTION,
        "place": stop_record(found.place),
        "warnings": location.warnings,
        "features": isochrone_features(found),
    }


def health(dataset: Dataset, options: Options) -> Record:
    file = dataset.engine.file
    return {
        "code": "Ok",
        "version": __version__,
        "graph": {
            "name": dataset.name,
            "checksum": f"{file.checksum:08x}",
            "format_version": file.version,
            "size_bytes": file.size_bytes,
            "index": file.has_index,
            "profile": file.settings["profile"],
            "junctions": dataset.engine.network.junction_count,
            "bounds": file.facts["bounds"],
        },
    }
