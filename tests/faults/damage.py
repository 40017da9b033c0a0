"""Damaging a graph file, and then asking everything of it. The fuzzer uses this too."""

import warnings
from collections import deque
from contextlib import suppress
from unittest import mock

import convroute
from convroute.cli.info import describe
from convroute.cli.route_text import route_lines
from convroute.graph import layout
from convroute.output.gpx import route_gpx
from convroute.output.network import gateway_features, road_features
from convroute.output.page import route_page
from convroute.routing.result.route import itinerary_of

_TRIP = (45.03, -29.97), (45.196, -29.592)
_TRACE = [(45.3, -29.899 + 0.003 * i) for i in range(10)]
_WORDS = [bytes(4), b"\xff" * 4, b"\xff\xff\xff\x7f", b"\0\0\0\x80", b"\1\0\0\0", b"\x20\0\0\0"]


def section_spans(whole):
    count = layout.HEADER.unpack_from(whole)[-1]
    end = layout.HEADER.size + count * layout.ENTRY.size
    entries = layout.ENTRY.iter_unpack(whole[layout.HEADER.size : end])
    return [(0, end), *((offset, size) for *_, offset, size in entries if size)]


def damaged(whole, random):
    """Flipped bits, telling numbers, noise or words swapped about, within one section."""
    data = bytearray(whole)
    offset, size = random.choice(section_spans(whole))
    kind = random.randrange(5)
    for _ in range(random.choice([1, 10, size // 40 + 1])):
        at, other = (offset + random.randrange(size) // 4 * 4 for _ in range(2))
        if kind == 0:
            data[at + random.randrange(4)] ^= 1 << random.randrange(8)
        elif kind == 4:
            run = min(offset + size - at, 256)
            data[at : at + run] = random.choice([bytes, random.randbytes])(run)
        else:
            data[at : at + 4] = (
                random.choice(_WORDS),
                random.randbytes(4),
                whole[other : other + 4],
            )[kind - 1]
    return bytes(data)


def typed(router, *ends, **options):
    return itinerary_of(router.route(*ends, **options))


def in_annex(router, **options):
    return router.route("12 Abbey Road", "The Anchor", **options).as_dict(steps=True)


USES = [
    *(lambda r, a=a: r.route(*_TRIP, a).as_dict(steps=True) for a in convroute.model.ALGORITHMS),
    lambda r: list(
        route_lines(typed(r, "Mill Lane, Tarvik", "Ostrey", via=["node:1"]), ["Kelda"] * 3, True)
    ),
    lambda r: route_gpx(typed(r, "Kelda", "Ostrey", avoid="toll"), "", True),
    lambda r: route_page(typed(r, *_TRIP), ["a", "b"]),
    lambda r: r.route("Tarvick", "Mill Lane"),
    lambda r: r.tradeoff(*_TRIP, avoid_area=(-29.85, 45.05, -29.8, 45.1)),
    lambda r: r.matrix([*_TRIP, (45.1, -29.8)], jobs=1, max_snap=9000),
    lambda r: deque(road_features(r._engine, "high"), 0),
    lambda r: deque(gateway_features(r._engine), 0),
    lambda r: describe(r._engine.file),
    lambda r: r.route(*_TRIP, levels=3, max_detour=0.01, heading=90).as_dict(),
    in_annex,
    lambda r: in_annex(r, depart="2026-12-21T17:00", avoid="ford,unpaved,motorway"),
    lambda r: in_annex(r, avoid="toll", via=[(45.31, -29.875)]),
    lambda r: (r.find("Abbey Rd 12, AX1 2BC Anhang"), r.find((45.3, -29.895))),
    lambda r: r.route("Abbey Road & Green Lane", "Annex"),
    lambda r: r.matrix([*_TRIP, (45.1, -29.8)], measure="distance", jobs=1, max_snap=9000),
    lambda r: [route.coordinates for route in r.alternatives(*_TRIP, count=2)],
    lambda r: r.matrix(_TRIP, measure="distance", avoid="toll", jobs=1),
    lambda r: r.isochrone(_TRIP[0], [2, 5]),
    lambda r: r.tour(["Tarvik", "Kelda", "Wendle", "Norwen"]).coordinates,
    lambda r: [part.as_dict(steps=True) for part in r.match(_TRACE)],
]


def use_in_every_way(path, uses=USES):
    """Return how many uses were refused. Anything but a ConvrouteError escapes."""
    try:
        with mock.patch("convroute.graph.reading.CHECKED_ON_OPENING_BYTES", 0):  # as if large
            router = convroute.Router(path)
    except convroute.GraphError:
        return 1
    refused = len(uses)
    for use in uses:
        with suppress(convroute.ConvrouteError), warnings.catch_warnings(action="ignore"):
            use(router)
            refused -= 1
    return refused
