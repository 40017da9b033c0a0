"""Names on real maps, each of which was once refused or taken for another place."""

import random

import pytest

import convroute
from benchmarks.addresses import raw_addresses, try_addresses
from convroute.sphere import distance_m
from tests.shared_data import shared_path

MALTA, LIECHTENSTEIN = "mt-malta.osm.pbf", "li-liechtenstein.osm.pbf"
HARRISBURG, NEWPORT = "us-harrisburg.osm.pbf", "gb-newport.osm.pbf"
VADUZ, SCHAAN, TAIPEI = (47.1393, 9.5228), (47.163, 9.509), (25.045, 121.52)


@pytest.mark.parametrize(
    ("source", "typed", "name", "position", "within_m"),
    [
        (MALTA, "Triq Santa Lucija, Valletta", "Triq Santa Luċija", (35.899, 14.5137), 500),
        (MALTA, "Mdina", "Mdina", (35.886, 14.403), 500),
        (MALTA, "St Paul's Bay", "San Pawl il-Baħar", (35.9485, 14.3994), 100),
        (LIECHTENSTEIN, "Aeulestrasse, Vaduz", "Äulestrasse, Vaduz", VADUZ, 400),
        (LIECHTENSTEIN, "Städtle 12, Vaduz", "Städtle", VADUZ, 400),
        (LIECHTENSTEIN, "Städtle Vaduz", "Städtle, Vaduz", VADUZ, 400),
        (LIECHTENSTEIN, "9490 Vaduz", "9490 Vaduz", VADUZ, 1000),
        (LIECHTENSTEIN, "Vaduz, Liechtenstein", "Vaduz", VADUZ, 100),
        (LIECHTENSTEIN, "Landstrasse, Schaan, Liechtenstein", "Landstrasse", SCHAAN, 900),
        (LIECHTENSTEIN, "Restaurant Engel", "Restaurant Engel", (47.14078, 9.5225), 10),
        ("ca-vancouver.osm.pbf", "Main Street, Vancouver", "Main Street", (49.25, -123.101), 3000),
        (NEWPORT, "Chepstow Rd", "Chepstow Road", (51.588, -2.969), 2000),
        (NEWPORT, "Casnewydd", "Newport", (51.5882, -2.9975), 100),
        (HARRISBURG, "N Front St", "North Front Street", (40.2368, -76.8453), 1000),
        (HARRISBURG, "Walnut Street & North 3rd Street", "Walnut Street &", (40.235, -76.8378), 50),
        ("tw-taipei.osm.gz", "Zhongxiao East Road Section 1", "忠孝東路一段", TAIPEI, 500),
    ],
)  # fmt: skip
def test_a_name_is_found(real_graph, source, typed, name, position, within_m):
    found = convroute.Router(real_graph(source, index=False))._engine.places.resolve(typed)
    assert found.name.startswith(name)
    assert distance_m(found[:2], position) < within_m


def test_addresses_from_the_raw_map_in_several_styles(real_graph):
    """`python -m benchmarks.addresses` does the same with 500."""
    addresses = random.Random(1).sample(raw_addresses(shared_path(f"osm/{NEWPORT}")), 120)
    outcomes = list(try_addresses(real_graph(NEWPORT, index=False), addresses))
    assert sum(outcome.is_near for outcome in outcomes) >= 0.97 * len(outcomes)
    assert not any(outcome.is_silently_far for outcome in outcomes)
