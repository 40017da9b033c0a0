"""One small map in every format, for the tests of reading."""

import re

import osmium
import pytest

from convroute.errors import InputError
from convroute.model import NOWHERE, UNITS_PER_DEGREE
from convroute.osm.objects import NODE, RELATION, WAY
from convroute.osm.selection import Selection, View
from convroute.osm.source import read_map

XML = """<?xml version="1.0" encoding="UTF-8"?>
<osm version="0.6" generator="test">
  <node id="1" lat="41.1" lon="-8.1"/>
  <node id="2" lat="41.2" lon="-8.2"><tag k="barrier" v="gate"/></node>
  <way id="10">
    <nd ref="1"/>
    <nd ref="2"/>
    <tag k="highway" v="primary"/>
    <tag k="name" v="São &amp; &quot;B&quot;"/>
  </way>
  <way id="11"><nd ref="1"/><tag k="building" v="yes"/></way>
  <relation id="20">
    <member type="way" ref="10" role="from"/>
    <tag k="restriction:motorcar" v="no_u_turn"/>
  </relation>
  <relation id="21"><tag k="route" v="bus"/></relation>
</osm>
"""
PLACES_XML = XML.replace(
    "</osm>",
    """<node id="3" lat="41.1" lon="-8.2"><tag k="place" v="town"/><tag k="name" v="T"/></node>
  <way id="12"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="1"/>
    <tag k="addr:housenumber" v="1"/><tag k="addr:street" v="S"/></way>
  <relation id="22"><member type="way" ref="12" role="outer"/><tag k="name" v="T"/>
    <tag k="boundary" v="administrative"/><tag k="admin_level" v="8"/></relation></osm>""",
)
LINES = [
    'w10 v0 Thighway=primary,name=São%20%&%20%"B" Nn1xy,n2xy',
    "r20 v0 Trestriction:motorcar=no_u_turn Mw10@from",
    "n1 v0 T x-8.1 y41.1",
    "n2 v0 Tbarrier=gate x-8.2 y41.2",
]

# Nodes 1 and 2 on a road. Signed numbers are doubled deltas; 0xff resets them.
O5M = (
    b"\xff\xe0\x04o5m2"
    b"\x10\x04\x02\x00\x14\x28\x10\x04\x02\x00\x14\x28\xff"
    b"\x11\x13\x14\x00\x02\x02\x02\x00highway\x00road\x00\xfe"
)


def converted(folder, file_format, xml=XML):
    """The map in another of osmium's formats."""
    path = folder / "converted"
    with osmium.SimpleWriter(osmium.io.File(path, file_format), overwrite=True) as writer:
        osmium.apply(osmium.io.Reader(osmium.io.FileBuffer(xml.encode(), "osm")), writer)
    return path.read_bytes()


def many_nodes(count):
    nodes = "".join(f'<node id="{number}" lat="1" lon="2"/>\n' for number in range(1, count + 1))
    return f'<osm version="0.6">\n{nodes}</osm>\n'


def saved(folder, content):
    """A file whose name says nothing of its format."""
    path = folder / "interpreter"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def lines_of(source):
    """The roads, the restrictions and the roads' nodes as they are decoded, written as OPL."""
    return read_map(source, _lines)


def _lines(pbf):
    view = View(("highway", "restriction:motorcar"), lambda key: True, _opl_tags, of_listed=True)
    lines, node_ids = [], set()
    for batch in pbf.select(WAY, Selection([view])):
        refs = [f"n{osm_id}{_opl_position(at, '')}" for osm_id, at, *_ in batch.refs.tolist()]
        node_ids.update(batch.refs["osm_id"].tolist())
        for i, row in enumerate(batch.rows):
            own = ",".join(refs[batch.first_ref[i] : batch.first_ref[i + 1]])
            lines.append(f"w{_opl_start(row, view)} N{own}")
    for batch in pbf.select(RELATION, Selection([view])):
        for i, row in enumerate(batch.rows):
            members = ",".join(f"{m.kind}{m.osm_id}@{m.role}" for m in batch.members(i))
            lines.append(f"r{_opl_start(row, view)} M{members}")
    nodes = Selection([view], sorted(node_ids))
    tags = {
        int(row["osm_id"]): view.meanings[row["meaning"][0]]
        for batch in pbf.select(NODE, nodes)
        for row in batch.rows
    }
    return lines + [
        f"n{osm_id} v{version} T{tags.get(osm_id, '')} {_opl_position(at, ' ')}"
        for osm_id, version, at in zip(nodes.listed, nodes.version, nodes.position, strict=True)
        if version >= 0
    ]


def _opl_start(row, view):
    return f"{row['osm_id']} v{row['version']} T{view.meanings[row['meaning'][0]]}"


def _opl_tags(tags):
    return ",".join(map("=".join, tags.items())).replace(" ", "%20%")


def _opl_position(position, gap):
    lat, lon = (
        "" if units == NOWHERE else f"{units / UNITS_PER_DEGREE:.7f}".rstrip("0").rstrip(".")
        for units in position.tolist()
    )
    return f"x{lon}{gap}y{lat}"


def node_ids_of(source):
    """Of the nodes that an XML file names, those that are read."""
    named = sorted({int(n) for n in re.findall(rb"<node id=.(-?\d+)", source.read_bytes())})
    nodes = Selection([], named)
    read_map(source, lambda pbf: list(pbf.select(NODE, nodes)))
    return set(nodes.listed[nodes.version >= 0].tolist())


def refusal_of(source):
    with pytest.raises(InputError) as caught:
        lines_of(source)
    assert "\n" not in str(caught.value)
    return str(caught.value)
