"""`find`: the candidates for a text, or the nearest address and road to coordinates."""

from convroute.errors import UsageError
from convroute.places.gazetteer.candidate import Candidate
from convroute.places.gazetteer.nearby import address_near, road_near
from convroute.places.gazetteer.search import Search
from convroute.places.gazetteer.version1 import REBUILD
from convroute.places.location import Place
from convroute.places.parsing import parse_place
from convroute.places.resolve import Resolver


def look_up(places: Resolver, place: Place, limit: int, crs: str | None) -> list[Candidate]:
    if isinstance(limit, bool) or not isinstance(limit, int) or limit < 1:
        raise UsageError(f"The limit {limit!r:.40} is not a whole number from 1 up. Try 5.")
    gazetteer = places.gazetteer
    if isinstance(place, str) and isinstance(name := parse_place(place, crs), str):
        return gazetteer.find(name, limit)
    location = places.resolve(place, crs)
    if isinstance(location, Candidate) and isinstance(place, str):  # a link that names a place
        return [location]
    position = location.lat, location.lon
    search = gazetteer.search if isinstance(gazetteer.search, Search) else None
    address = address_near(search, position) if search else None
    found = address, road_near(gazetteer.roads, search, position)
    warnings = location.warnings + (() if search else (REBUILD,))
    return [each._replace(warnings=warnings) for each in found if each][:limit]
