"""Tiny maps for testing the checker: each letter of a drawing is a node."""

import shlex
from xml.sax.saxutils import quoteattr

from tests.legality import RawMap

CELL_DEGREES = 0.001
EDITED = "2024-01-15T12:00:00Z"


class Sketch:
    """Ways are named by their nodes, and tags are written `key=value key='two words'`.

    A restriction is (tags, from, via, to). Its via is a node's letter, or ways apart by spaces.
    `lines` gives the tags of a route relation for each way that is the member of one.
    A node in `twins` lies on top of another, and one in `spots` at the position given.
    A letter that is not drawn is missing from the file.
    The ways were last edited on 15 January 2024, which makes that the map's date.
    """

    def __init__(
        self, folder, drawing, ways, nodes=None, restrictions=(), twins=None, lines=None, spots=None
    ):
        self.points = {
            letter: (round(1 - row * CELL_DEGREES, 7), round(1 + column * CELL_DEGREES, 7))
            for row, line in enumerate(drawing.splitlines())
            for column, letter in enumerate(line)
            if letter.isalnum()
        }
        self.points |= {twin: self.points[letter] for twin, letter in (twins or {}).items()}
        self.points |= spots or {}
        way_ids = {name: number for number, name in enumerate(ways, start=1)}
        # Relations first and nodes last, since the checker must not rely on the usual order.
        xml = ['<osm version="0.6">']
        for number, (tags, source, via, target) in enumerate(restrictions, start=1):
            roles = [("from", source), *(("via", name) for name in via.split()), ("to", target)]
            members = "".join(_member(role, name, way_ids) for role, name in roles)
            xml.append(
                f'<relation id="{number}">{members}{_tags(f"type=restriction {tags}")}</relation>'
            )
        for name, tags in (lines or {}).items():
            member, number = _member("", name, way_ids), 100 + way_ids[name]
            xml.append(f'<relation id="{number}">{member}{_tags(f"type=route {tags}")}</relation>')
        for name, tags in ways.items():
            refs = "".join(f'<nd ref="{ord(letter)}"/>' for letter in name)
            is_road = not ("highway=" in tags or "route=" in tags or name in (lines or ()))
            tags_xml = _tags(f"highway=road {tags}" if is_road else tags)
            xml.append(f'<way id="{way_ids[name]}" timestamp="{EDITED}">{refs}{tags_xml}</way>')
        for letter, (lat, lon) in self.points.items():
            tags = _tags((nodes or {}).get(letter, ""))
            xml.append(f'<node id="{ord(letter)}" lat="{lat}" lon="{lon}">{tags}</node>')
        path = folder / "sketch.osm"
        path.write_text("\n".join([*xml, "</osm>"]), encoding="utf-8")
        self.map = RawMap(path)

    def faults(self, route, **options):
        """The faults of a route, which is spelled by its letters, with a space between legs."""
        legs = ([self.points[letter] for letter in leg] for leg in route.split())
        return self.map.faults(*legs, **options)

    def kinds(self, route):
        return [fault.kind for fault in self.faults(route)]

    def rules(self, route, **options):
        return [fault.rule for fault in self.faults(route, **options)]


def _member(role, name, way_ids):
    kind, ref = ("node", ord(name)) if len(name) == 1 else ("way", way_ids.get(name, 999))
    return f'<member type="{kind}" ref="{ref}" role="{role}"/>'


def _tags(text):
    pairs = (tag.split("=", 1) for tag in shlex.split(text))
    return "".join(f'<tag k="{key}" v={quoteattr(value)}/>' for key, value in pairs)
