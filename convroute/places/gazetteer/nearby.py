"""The other way round: what is at a position."""

from math import cos, radians

from convroute.graph.roads import RoadAttributes
from convroute.places.gazetteer.candidate import Candidate
from convroute.places.gazetteer.keys import key_hash, name_key, split_words
from convroute.places.gazetteer.roadside import nearest_road
from convroute.places.gazetteer.search import Search
from convroute.sphere import Position, distance_m

_REACHES_M = (40, 160, 500, 1000)  # tried in turn, so that a dense city is not read far around
_METRES_PER_DEGREE = 111_000


def address_near(search: Search, position: Position) -> Candidate | None:
    catalogue, (lat, lon) = search.catalogue, position
    for reach_m in _REACHES_M if catalogue.has_addresses else ():
        up = reach_m / _METRES_PER_DEGREE
        across = min(up / max(cos(radians(lat)), 1e-6), 1)
        found = catalogue.addresses_between((lat - up, lon - across), (lat + up, lon + across))
        gaps = ((distance_m(position, there), address) for address, there in found.items())
        gap_m, address = min(gaps, default=(reach_m + 1, 0))
        if gap_m <= reach_m:
            street, number, site = catalogue.address(address)
            title = search.titles.address(catalogue.own_name(street), number, site)
            return Candidate.at(site.position, title, "address", site.edge, (), round(gap_m, 1))
    return None


def road_near(roads: RoadAttributes, search: Search | None, position: Position) -> Candidate | None:
    if (spot := nearest_road(roads, position)) is None:
        return None
    road = roads.road(2 * spot.edge)
    title = road.title(ref_first=False) or f"Unnamed road ({road.road_class.replace('_', ' ')})"
    if search and road.name and (town := _town_of_street(search, road.name, spot.position)):
        title += f", {town}"
    return Candidate.at(spot.position, title, "road", spot.edge, (), round(spot.snap_m, 1))


def _town_of_street(search: Search, name: str, position: Position) -> str:
    """The town of the street of that name at a position, or ""."""
    catalogue = search.catalogue
    names = catalogue.names_with_hash(key_hash(name_key(split_words(name))))
    streets = [f for n in names for f in catalogue.bearers(n) if f >= catalogue.first_street]
    sites = (site for street in streets for site in catalogue.sites(street))
    nearest = min(sites, key=lambda site: distance_m(site.position, position), default=None)
    return search.titles.town(nearest) if nearest else ""
