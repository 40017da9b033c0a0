"""The PBF decoder, against osmium and against damaged blocks."""

import random

import osmium
import pytest

from convroute.build.collect import collect
from convroute.errors import InputError
from convroute.osm.objects import NODE, RELATION, WAY
from convroute.osm.selection import Selection, View
from convroute.osm.source import read_map
from tests.osm.map_files import PLACES_XML, converted, saved
from tests.shared_data import shared_path

KEYS = ("place", "restriction", "junction")
REAL_MAPS = """ca-vancouver de-frankfurter-kreuz de-rhein-neckar gb-newport li-liechtenstein
li-liechtenstein-2025 mt-malta pt-porto us-columbus us-harrisburg us-imperial"""


def decoded(pbf):
    view, objects = View(KEYS, lambda key: True, dict), []
    for kind in (RELATION, WAY, NODE):
        for batch in pbf.select(kind, Selection([view])):
            for i, row in enumerate(batch.rows):
                refs = batch.refs["osm_id"][batch.first_ref[i] : batch.first_ref[i + 1]]
                body = (row["position"] if kind == NODE else refs).tolist()
                body = batch.members(i) if kind == RELATION else body
                tags = view.meanings[batch.meaning(view)[i]]
                objects.append((kind, int(row["osm_id"]), int(row["version"]), body, tags))
    return sorted(objects, key=lambda item: item[:3])


def read_by_osmium(path):
    objects = []
    for item in osmium.FileProcessor(path).with_filter(osmium.filter.KeyFilter(*KEYS)):
        if item.is_node():
            kind, body = NODE, [item.location.y, item.location.x]
        elif item.is_way():
            kind, body = WAY, [node.ref for node in item.nodes]
        else:
            kind, body = RELATION, [(m.type, m.ref, m.role) for m in item.members]
        objects.append((kind, item.id, item.version, body, dict(item.tags)))
    return sorted(objects, key=lambda item: item[:3])


@pytest.mark.parametrize("name", REAL_MAPS.split())
def test_a_real_map_reads_as_it_does_in_osmium(name):
    path = shared_path(f"osm/{name}.osm.pbf")
    assert read_map(path, decoded) == read_by_osmium(path)


@pytest.mark.parametrize("seed", range(8))
def test_blocks_in_any_order(tmp_path, seed):
    """The writer starts a new block at each change of kind."""
    rng = random.Random(seed)
    lines = [
        f"n{i} v1 Tplace=n{i} x{rng.uniform(-180, 180):.7f} y{i / 7:.7f}" for i in range(-9, 9)
    ]
    lines += [f"w{i} v2 Tjunction=w Nn{i},n{2**40 + i},n-3" for i in range(1, 1 + seed)]
    lines += [f"r{i} v3 Trestriction=no Mw{i}@from,n-2@,r7@é" for i in range(1, 1 + seed % 3)]
    rng.shuffle(lines)
    path = tmp_path / "map.osm.pbf"
    with osmium.SimpleWriter(path) as writer:
        opl = osmium.io.FileBuffer("\n".join([*lines, ""]).encode(), "opl")
        osmium.apply(osmium.io.Reader(opl), writer)
    assert read_map(path, decoded) == read_by_osmium(path)


@pytest.mark.parametrize("dense", ["true", "false"])
def test_changed_bytes_are_read_or_refused(tmp_path, dense):
    content = converted(tmp_path, f"pbf,pbf_compression=none,pbf_dense_nodes={dense}", PLACES_XML)
    rng, refused = random.Random(dense), 0
    for _ in range(150):
        changed = bytearray(content)
        for _ in range(rng.randint(1, 3)):
            changed[rng.randrange(len(content))] = rng.choice([0, 1, 127, 255, rng.randrange(256)])
        try:
            collect(saved(tmp_path, bytes(changed)), lambda stage: None)
        except InputError:
            refused += 1
    assert 20 < refused < 150
