"""The sections of marks and conditions: what a plain route loads, and what damage does."""

import subprocess
import sys
from contextlib import suppress
from random import Random
from unittest import mock

import pytest

import convroute
from convroute.graph import layout, marks_layout
from tests.drawn import LOW, restriction
from tests.roads.test_queries import AROUND, BOOTH, MONDAY, SHORTCUT, WEEKDAYS


@pytest.fixture
def world(draw):
    ways = {
        "bkm": LOW | {"access:conditional": "destination @ Mo", "surface": "dirt"},
        "mnc": LOW | {"access:conditional": WEEKDAYS, "seasonal": "yes"},
    }
    relation = restriction("no_straight_on", "ab", "bkm", "mnc", day_on="Monday")
    return draw(SHORTCUT, AROUND | ways, {"k": BOOTH, "n": {"ford": "yes"}}, [relation])


def test_notices_need_neither_the_parser_of_conditions_nor_numpy(world):
    script = (
        "import convroute, sys;"
        f"route = convroute.Router({str(world.graph)!r}).route({world.at['a']}, {world.at['d']});"
        "print(len(route.notices), {'opening_hours', 'numpy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "7 set()\n"


def test_damage_to_them_gives_a_route_or_a_short_error(world, tmp_path):
    intact, random = world.graph.read_bytes(), Random(0)
    table = intact[layout.HEADER.size :][
        : layout.HEADER.unpack_from(intact)[-1] * layout.ENTRY.size
    ]
    spans = [
        range(offset, offset + size)
        for name, _, _, offset, size in layout.ENTRY.iter_unpack(table)
        if name.rstrip(b"\0").decode() in marks_layout.SECTIONS
    ]
    assert len(spans) == len(marks_layout.SECTIONS)
    routed = 0
    for number, span in enumerate(spans * 12):
        damaged, path = bytearray(intact), tmp_path / f"{number}.convroute"
        damaged[random.choice(span)] = random.choice([0, 1, 2, ord("9"), 255])
        path.write_bytes(damaged)
        with mock.patch("convroute.graph.reading.CHECKED_ON_OPENING_BYTES", 0):
            router = convroute.Router(path)
        stop = {"via": [world.at["m"]]}
        for options in ({}, stop, {"depart": MONDAY}, {"avoid": "toll,ford,unpaved"}):
            with suppress(convroute.GraphError, convroute.NoRouteError):
                routed += (
                    "notices" in router.route(world.at["a"], world.at["d"], **options).as_dict()
                )
    assert routed > len(spans)
