"""A line's pairs are reused once they are dropped, and its JSON is written by a kernel."""

import json
import random
from concurrent.futures import ThreadPoolExecutor

import pytest

from convroute.routing.result.route import itinerary_of
from tests.drawn import LOW

TOWNS = ("Tarvik", "Norwen", "Kelda", "Wendle", "Ostrey")


@pytest.fixture(scope="module")
def lines(sample):
    """Each route, and its line as text, which nothing can overwrite."""
    routes = [sample.route(a, b) for a in TOWNS for b in TOWNS]
    return [(route, repr(route.coordinates)) for route in routes]


def test_nothing_that_a_caller_keeps_is_ever_changed(lines):
    draw, kept = random.Random(0), []
    ways_to_keep = (
        lambda line: line,
        lambda line: line[1::3],
        lambda line: [lat for lat, _ in line],
        lambda line: {lon: number for number, (_, lon) in enumerate(line)},
        lambda line: set(line[-2:]),
    )
    for _ in range(500):
        route, text = draw.choice(lines)
        assert repr(route.coordinates) == text
        part = draw.choice(ways_to_keep)(route.coordinates)
        kept = [*draw.sample(kept, min(len(kept), 3)), (part, repr(part))]
        assert [repr(part) for part, _ in kept] == [text for _, text in kept]


def test_more_lines_than_the_pool_holds(lines):
    route, text = max(lines, key=lambda line: len(line[1]))
    held = [route.coordinates for _ in range(120_000 // len(route.coordinates))]
    assert {repr(line) for line in held} == {text}


def test_threads_get_their_own_lines(lines):
    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(lambda line: repr(line[0].coordinates) == line[1], lines * 40))


@pytest.mark.parametrize(
    "corner", [(0.0003, -0.0009), (-33.5, -179.9), (9.9995, 99.9995), (80, 10)]
)
def test_the_json_of_a_line_holds_the_same_numbers(draw, corner):
    world = draw("a b c\n\nf e d", {"abcdef": LOW}, corner=corner)
    route = world.router.route(world.at["a"], world.at["f"], via=[world.at["a"], world.at["d"]])
    expected = [[lon, lat] for lat, lon in route.coordinates]
    assert len(expected) >= 6
    assert json.loads(itinerary_of(route).line_json()) == expected


def test_the_command_prints_the_same_object(cli, sample):
    printed = cli("route", "--from", "Tarvik", "--to", "Norwen", "--steps", "--format", "json")
    record = sample.route("Tarvik", "Norwen").as_dict(steps=True)
    assert printed.stdout == json.dumps(record, separators=(",", ":")) + "\n"
