"""Tiny maps for testing the checker: each letter of a drawing is a node."""

from tests.legality import RawMap

CELL_DEGREES = 0.001


class Sketch:
    """Ways are named by their nodes, and tags are written `key=value key=value`.

    A restriction is (tags, from, via, to). Its via is a node's letter, or ways apart by spaces.
    A node in `twins` lies on top of another. A letter that is not drawn is missing from the file.
    """

    def __init__(self, folder, drawing, ways, nodes=None, restrictions=(), twins=None):
        self.points = {
            letter: (round(1 - row * CELL_DEGREES, 7), round(1 + column * CELL_DEGREES, 7))
            for row, line in enumerate(drawing.splitlines())
            for column, letter in enumerate(line)
            if letter.isalnum()
        }
        self.points |= {twin: self.points[letter] for twin, letter in (twins or {}).items()}
        way_ids = {name: number for number, name in enumerate(ways, start=1)}
        # Relations first and nodes last, since the checker must not rely on the usual order.
        lines = ['<osm version="0.6">']
        for number, (tags, source, via, target) in enumerate(restrictions, start=1):
            roles = [("from", source), *(("via", name) for name in via.split()), ("to", target)]
            members = "".join(_member(role, name, way_ids) for role, name in roles)
            lines.append(
                f'<relation id="{number}">{members}{_tags(f"type=restriction {tags}")}</relation>'
            )
        for name, tags in ways.items():
            refs = "".join(f'<nd ref="{ord(letter)}"/>' for letter in name)
            tags_or_road = (
                tags if "highway=" in tags or "route=" in tags else f"highway=road {tags}"
            )
            lines.append(f'<way id="{way_ids[name]}">{refs}{_tags(tags_or_road)}</way>')
        for letter, (lat, lon) in self.points.items():
            tags = _tags((nodes or {}).get(letter, ""))
            lines.append(f'<node id="{ord(letter)}" lat="{lat}" lon="{lon}">{tags}</node>')
        path = folder / "sketch.osm"
        path.write_text("\n".join([*lines, "</osm>"]), encoding="utf-8")
        self.map = RawMap(path)

    def kinds(self, route):
        """The kinds of fault in a route, which is spelled by its letters."""
        faults = self.map.faults([self.points[letter] for letter in route])
        return [fault.partition(":")[0] for fault in faults]


def _member(role, name, way_ids):
    kind, ref = ("node", ord(name)) if len(name) == 1 else ("way", way_ids.get(name, 999))
    return f'<member type="{kind}" ref="{ref}" role="{role}"/>'


def _tags(text):
    pairs = (tag.split("=") for tag in text.split())
    return "".join(f'<tag k="{key}" v="{value}"/>' for key, value in pairs)
