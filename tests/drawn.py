"""Small maps drawn in ASCII, and run through the real importer and every algorithm.

Each letter or digit of a picture is a node; any other character is decoration. A way is named
by its nodes in order, and a place by its node's letter: a letter on no way is just a point.
"""

import math
import textwrap
from xml.etree.ElementTree import Element, ElementTree, SubElement

import convroute

LOW = {"highway": "residential"}
HIGH = {"highway": "trunk"}
ONE_WAY = LOW | {"oneway": "yes"}
MOTORWAY = {"highway": "motorway"}
RAMP = {"highway": "motorway_link", "oneway": "yes"}
FERRY = {"route": "ferry", "motorcar": "yes"}

EXACT_ALGORITHMS = ("convpath", "all", "exact")
_DEGREES_PER_M = 1 / 111_000


def restriction(kind, source, via, target, **tags):
    """`via` is a node's letter, or ways separated by spaces."""
    vias = [("node", via)] if len(via) == 1 else [("way", way) for way in via.split()]
    members = [("way", source, "from"), *((*v, "via") for v in vias), ("way", target, "to")]
    return {"type": "restriction", "restriction": kind, **tags}, members


class Drawing:
    def __init__(self, picture, ways, nodes=None, relations=(), cell_m=100, corner=(0.0, 10.0)):
        self.ways, self.nodes, self.relations = ways, nodes or {}, relations
        step = cell_m * _DEGREES_PER_M
        self.at = {
            name: (
                round(corner[0] - row * step, 7),
                round(math.remainder(corner[1] + column * step, 360), 7),
            )
            for row, line in enumerate(textwrap.dedent(picture).strip("\n").splitlines())
            for column, name in enumerate(line)
            if name.isalnum()
        }

    def write(self, path):
        root = Element("osm", version="0.6")
        way_id = {name: str(number) for number, name in enumerate(self.ways, 1)}

        def add(kind, tags, children=(), **attributes):
            element = SubElement(root, kind, attributes)
            element.extend(children)
            element.extend(Element("tag", k=key, v=value) for key, value in tags.items())

        for name, (lat, lon) in self.at.items():
            tags = self.nodes.get(name, {})
            add("node", tags, id=str(ord(name)), lat=f"{lat:.7f}", lon=f"{lon:.7f}")
        for name, tags in self.ways.items():
            refs = [Element("nd", ref=str(ord(node))) for node in name.strip()]
            add("way", tags, refs, id=way_id[name])
        for number, (tags, members) in enumerate(self.relations, 1):
            children = []
            for kind, name, role in members:
                ref = str(ord(name)) if kind == "node" else way_id.get(name, "9999")
                children.append(Element("member", type=kind, ref=ref, role=role))
            add("relation", tags, children, id=str(number))
        ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)
        return path


class DrawnMap:
    def __init__(self, folder, drawing, **options):
        self.at = drawing.at
        self.source = drawing.write(folder / "map.osm")
        self.graph = convroute.build_graph(self.source, folder / "map.convroute", **options)
        self.router = convroute.Router(self.graph)

    @property
    def facts(self):
        return self.router._engine.file.facts

    def route(self, origin, destination, *arguments, **options):
        ends = (self.at.get(place, place) for place in (origin, destination))
        return self.router.route(*ends, *arguments, **options)

    def letters(self, route):
        """The nodes that a route passes. An end in mid-road shows if a letter is drawn there."""
        names = (
            next((name for name, at in self.at.items() if math.dist(at, point) < 2e-6), "")
            for point in route.coordinates
        )
        return "".join(names)

    def path(self, origin, destination, **options):
        """The nodes of the best convenient route, on which every exact algorithm must agree."""
        routes = [self.route(origin, destination, name, **options) for name in EXACT_ALGORITHMS]
        assert len({route.duration_s for route in routes}) == 1
        assert len({self.letters(route) for route in routes}) == 1
        assert self.route(origin, destination, "nearest", **options).beta_s <= routes[0].beta_s
        assert self.route(origin, destination, "fastest", **options).duration_s == routes[0].sp_s
        return self.letters(routes[0])
