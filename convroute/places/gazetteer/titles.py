"""Saying what a hit is, in a way that tells it from its rivals."""

from collections import Counter

from convroute.graph.catalogue import Catalogue, Site
from convroute.graph.gazetteer_layout import AREA_KINDS, LANDMARK_KINDS, REGIONS, TOWNS
from convroute.graph.roads import RoadAttributes
from convroute.places.gazetteer.keys import is_ideograph, name_key, split_words
from convroute.places.gazetteer.readings import Hit
from convroute.places.gazetteer.roadside import edges_meeting, nearest_road
from convroute.places.gazetteer.vocabulary import SIDE_WORD
from convroute.sphere import Position, spell, walk

_MAX_LISTED = 8
_MAX_COMPARED = 32
_BY_A_STREET_M = 60


class Titles:
    def __init__(self, catalogue: Catalogue, roads: RoadAttributes) -> None:
        self._catalogue, self._roads = catalogue, roads

    def position(self, site: Site) -> Position:
        if not site.is_rough or site.edge is None:
            return site.position
        return walk(self._roads.points(2 * site.edge), self._roads.length_m(2 * site.edge) / 2)

    def title(self, hit: Hit, has_twin: bool = False, has_district: bool = False) -> str:
        """Such as `Städtle 12, 9490 Vaduz`. It can be typed in again."""
        catalogue, site = self._catalogue, hit.site
        name = catalogue.own_name(hit.feature) or hit.name.text
        if hit.kind == "address":
            return self.address(name, hit.number, site)
        if hit.kind in REGIONS or hit.kind in TOWNS:
            return name
        town = self.town(site)
        if hit.kind == "postcode":
            return self._with_postcode(town, name)
        if hit.other_street is not None:
            name = f"{name} & {catalogue.own_name(hit.other_street)}"
        street = ""
        if hit.kind in LANDMARK_KINDS:
            namesakes = hit.name.features
            is_area_too = any(other < catalogue.area_count for other in namesakes)
            if hit.kind == "station" and (name == town or (is_area_too and name == hit.name.text)):
                name += " station"
            street = self._street(site, is_needed=has_twin or len(namesakes) > 1)
        elif hit.kind == "street" and has_twin:
            street = self._side_road(hit.feature, name)
        district = self._district(site) if has_district else ""
        return ", ".join(dict.fromkeys(filter(None, (name, street, district, town))))

    def distinct(self, hits: list[Hit], count: int) -> list[str]:
        """The titles of the first hits, which say more where another of the name is in the town."""

        def name_and_town(hit: Hit) -> tuple[str, int | None]:
            key = name_key(split_words(self._catalogue.own_name(hit.feature)))
            return key, next(iter(self._surroundings(hit.site)), None)

        pairs = [name_and_town(hit) for hit in hits[: max(count, _MAX_COMPARED)]]
        counts = Counter(pairs)
        twins = list(zip(hits[:count], (counts[pair] > 1 for pair in pairs), strict=False))
        titles = [self.title(*twin) for twin in twins]
        repeats = Counter(titles)
        return [
            self.title(*twin, has_district=True) if repeats[title] > 1 else title
            for twin, title in zip(twins, titles, strict=True)
        ]

    def address(self, street: str, number: str, site: Site) -> str:
        catalogue = self._catalogue
        areas = catalogue.members(site.locality)
        postcodes = [catalogue.own_name(a) for a in areas if catalogue.kind(a) == "postcode"]
        town = self._with_postcode(self.town(site), max(postcodes, key=len, default=""))
        is_first = catalogue.number_is_first and not (street and is_ideograph(street))
        house = f"{number} {street}" if is_first else f"{street} {number}"
        return f"{house}, {town}" if town else house

    def town(self, site: Site) -> str:
        area = next(iter(self._surroundings(site)), None)
        return "" if area is None else self._catalogue.own_name(area)

    def spelt_out(self, hit: Hit) -> str:
        """Such as `Mill Lane (street near Tarvik)`."""
        areas = self._surroundings(hit.site, hit.feature)
        name = self._catalogue.own_name(hit.feature) or hit.name.text
        return f"{name} ({hit.kind}{self._where(areas, next(iter(areas), None))})"

    def listing(self, hits: list[Hit]) -> str:
        """A line for each, with coordinates to paste."""
        shown = hits[:_MAX_LISTED]
        around = [self._surroundings(hit.site, hit.feature) for hit in shown]
        towns = [next(iter(areas), None) for areas in around]
        lines = []
        titles = self.distinct(hits, _MAX_LISTED)
        for hit, areas, town, title in zip(shown, around, towns, titles, strict=True):
            districts = [area for area in areas if self._catalogue.kind(area) not in TOWNS]
            where = self._where(
                areas, districts[0] if districts and towns.count(town) > 1 else town
            )
            position = spell(self.position(hit.site))
            lines.append(f"  {position} ({hit.kind}{where}): {title}")
        if len(hits) > _MAX_LISTED:
            lines.append(f"  and {len(hits) - _MAX_LISTED} more")
        return "\n".join(lines)

    def _where(self, areas: dict[int, int], area: int | None) -> str:
        if area is None:
            return ""
        return f" {'in' if areas[area] else 'near'} {self._catalogue.own_name(area)}"

    def _street(self, site: Site, is_needed: bool) -> str:
        """That of a landmark's address, or else the one that it stands by.

        If that `is_needed` to tell it from others, one further off will do, or else its district.
        """
        roads, edges = self._roads, [] if site.edge is None else [site.edge]
        if not edges and (road := nearest_road(roads, site.position)):
            if is_needed:
                edges = [road.edge, *edges_meeting(roads, [road.edge])]
            elif road.snap_m < _BY_A_STREET_M:
                edges = [road.edge]
        names = (roads.road(2 * edge).name for edge in edges)
        return next(filter(None, names), self._district(site) if is_needed else "")

    def _district(self, site: Site) -> str:
        districts = (a for a in self._surroundings(site) if self._catalogue.kind(a) not in TOWNS)
        return next(map(self._catalogue.own_name, districts), "")

    def _side_road(self, street: int, name: str) -> str:
        """Such as `off High Street`."""
        edges = edges_meeting(self._roads, self._catalogue.edges(street))
        names = (self._roads.road(2 * edge).name for edge in edges)
        return next((f"{SIDE_WORD} {other}" for other in names if other and other != name), "")

    def _surroundings(self, site: Site, itself: int = -1) -> dict[int, int]:
        """The settlements and districts among its members, the town first."""
        members = self._catalogue.members(site.locality).items()
        kinds = AREA_KINDS - REGIONS - {"postcode"}
        return {a: tie for a, tie in members if a != itself and self._catalogue.kind(a) in kinds}

    def _with_postcode(self, town: str, postcode: str) -> str:
        is_after = self._catalogue.number_is_first
        return " ".join(filter(None, (town, postcode) if is_after else (postcode, town)))
