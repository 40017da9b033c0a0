"""Random directed maps, with islands, parallel roads, loops and ties."""

import tempfile
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import osmium
from hypothesis import strategies as st

import convroute

_GRID_DEGREES = 0.01


@dataclass
class Road:
    points: list  # (lat, lon): a junction, any bends, a junction
    high: bool
    oneway: bool
    tags: dict = field(default_factory=dict)

    @property
    def middle(self):
        """A spot in mid-road that is no OSM node, and on no other road."""
        (lat, lon), (next_lat, next_lon) = self.points[:2]
        return round((lat + next_lat) / 2, 8), round((lon + next_lon) / 2, 8)


@dataclass
class RandomMap:
    roads: list
    relations: list = field(default_factory=list)  # (value, road numbers, via junction or None)
    barriers: set = field(default_factory=set)
    high_class: str = "trunk"

    def __post_init__(self):
        points = dict.fromkeys(point for road in self.roads for point in road.points)
        self.node_id = {point: number for number, point in enumerate(points, 1)}
        self.junctions = sorted({road.points[end] for road in self.roads for end in (0, -1)})
        bent = [road for road in self.roads if len(road.points) > 2]
        self.mid_road = [spot for road in bent for spot in (road.middle, road.points[1])]

    def place(self, point):
        return f"node:{self.node_id[point]}" if point in self.junctions else point

    def opl(self):
        lines = []
        for number, road in enumerate(self.roads, 1):
            tags = {"highway": self.high_class if road.high else "residential", **road.tags}
            tags["oneway"] = "yes" if road.oneway else "no"
            refs = ",".join(f"n{self.node_id[point]}" for point in road.points)
            lines.append(f"w{number} v1 dV T{','.join(map('='.join, tags.items()))} N{refs}")
        for number, (value, roads, junction) in enumerate(self.relations, 1):
            via = [f"n{self.node_id[junction]}@via"] if junction else []
            via += [f"w{road + 1}@via" for road in roads[1:-1]]
            members = ",".join([f"w{roads[0] + 1}@from", *via, f"w{roads[-1] + 1}@to"])
            lines.append(f"r{number} v1 dV Ttype=restriction,restriction={value} M{members}")
        for point, number in self.node_id.items():
            tags = "barrier=bollard" if point in self.barriers else ""
            lines.append(f"n{number} v1 dV T{tags} x{point[1]:.7f} y{point[0]:.7f}")
        return "".join(f"{line}\n" for line in lines).encode()

    @contextmanager
    def router(self, **options):
        """Built from PBF: any other format takes a process, and so most of the time."""
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            options = {"high": self.high_class} | options
            source = Path(folder) / "map.osm.pbf"
            with osmium.SimpleWriter(source) as writer:
                osmium.apply(osmium.io.Reader(osmium.io.FileBuffer(self.opl(), "opl")), writer)
            yield convroute.Router(convroute.build_graph(source, Path(folder) / "map", **options))


def free_map(roads):
    """Every turn is allowed. On trunk roads the sharpest are not, so another class is high."""
    return RandomMap(roads, high_class="secondary")


def random_roads(random, junction_count, road_count, side):
    cells = random.sample(range(side * side), junction_count)
    junctions = [tuple(round(_GRID_DEGREES * i, 7) for i in divmod(cell, side)) for cell in cells]
    high_share, oneway_share = random.choice([0.2, 0.5]), random.choice([0, 0.3, 0.7])
    roads = []
    for _ in range(road_count):
        start = random.choice(junctions)
        # The nearer of two, so that large maps are road-like; now and then the start itself.
        end = min(
            random.sample(junctions, max(1, junction_count // 6)),
            key=lambda other: abs(other[0] - start[0]) + abs(other[1] - start[1]),
        )
        bends = [
            tuple(
                round((a + b) / 2 + random.uniform(-0.008, 0.008), 7)
                for a, b in zip(start, end, strict=True)
            )
            for _ in range(2 if start == end else random.choice([0, 1]))
        ]
        high, oneway = random.random() < high_share, random.random() < oneway_share
        roads.append(Road([start, *bends, end], high, oneway))
    return roads


seeded = st.integers(0, 2**32)
