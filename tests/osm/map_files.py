"""One small map in every format, for the tests of reading."""

import osmium
import pytest

from convroute.errors import InputError
from convroute.osm.source import opl_chunks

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
LINES = [
    'w10 v0 dV t Thighway=primary,name=São%20%&%20%"B" Nn1xy,n2xy',
    "r20 v0 dV t Trestriction:motorcar=no_u_turn Mw10@from",
    "n1 v0 dV T x-8.1 y41.1",
    "n2 v0 dV Tbarrier=gate x-8.2 y41.2",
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
    return b"".join(opl_chunks(source)).decode().splitlines()


def refusal_of(source):
    with pytest.raises(InputError) as caught:
        lines_of(source)
    assert "\n" not in str(caught.value)
    return str(caught.value)
