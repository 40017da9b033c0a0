"""Files that must be read, whatever their format, encoding or origin."""

import bz2
import gzip
import io
import lzma
import os
import sys
import threading

import pytest

from convroute.osm import source, temporary, xml_scan
from tests.osm.map_files import LINES, O5M, XML, converted, lines_of, node_ids_of, saved
from tests.shared_data import shared_path


@pytest.mark.parametrize(
    "file_format", ["osm", "opl", "pbf", "pbf,pbf_dense_nodes=false,pbf_compression=none"]
)
@pytest.mark.parametrize("compress", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_formats_plain_or_compressed_in_two_streams(tmp_path, file_format, compress):
    content = converted(tmp_path, file_format)
    assert lines_of(saved(tmp_path, compress(content[:50]) + compress(content[50:]))) == LINES


def test_compressed_twice(tmp_path):
    assert lines_of(saved(tmp_path, gzip.compress(bz2.compress(XML.encode())))) == LINES


def test_o5m(tmp_path):
    assert lines_of(saved(tmp_path, O5M)) == [
        "w10 v0 Thighway=road Nn1xy,n2xy",
        "n1 v0 T x0.000001 y0.000002",
        "n2 v0 T x0.000002 y0.000004",
    ]


@pytest.mark.parametrize(
    ("actual", "declared"),
    [
        ("utf-8-sig", "UTF-8"),
        ("utf-16", "UTF-16"),
        ("utf-16", "UTF-8"),
        ("utf-16-be", "UTF-16"),
        ("utf-32", "UTF-32"),
        ("utf-8", "UTF-16"),
        ("latin-1", "ISO-8859-1"),
        ("cp1252", "windows-1252"),
        ("gb18030", "GB18030"),
    ],
)
def test_xml_encodings(tmp_path, actual, declared):
    assert lines_of(saved(tmp_path, XML.replace("UTF-8", declared).encode(actual))) == LINES


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("<?xml", "\r\n\n  <?xml"),
        ("</osm>", "</osm><!-- the end -->"),
        ("</osm>", "<node id='3' action='delete' lat='1' lon='1'/></osm>"),
        ("</osm>", "<way id='3' action='delete'><tag k='highway' v='road'/></way></osm>"),
        ('"test">', '"JOSM"><node id="3" visible="false"/>'),
        ("</osm>", "<area id='3'><tag k='a' v='b'/></area><count id='0'/></osm>"),
        ("</osm>", "<remark> runtime remark: Timeout is 180. </remark></osm>"),
        ('<way id="10">', '<way id="10"><center lat="1" lon="2"/>'),
        ('role="from"/>', 'role="from"><nd lat="1" lon="2"/></member>'),
        ('id="1"', 'id="1" timestamp="2020-01-01 10:00"'),
        ('<nd ref="2"/>', f'<nd ref="2"/><tag k="note" v="{"x" * 2000}"/>'),
    ],
    ids=lambda text: text[:40],
)
def test_xml_extras_change_nothing(tmp_path, old, new):
    assert lines_of(saved(tmp_path, XML.replace(old, new))) == LINES


@pytest.mark.parametrize("between", ["", "<!-- c -->", "</tag>"])
def test_tags_among_the_nodes_of_a_way_lose_nothing(tmp_path, between):
    tag = '<tag k="highway" v="primary"/>'
    moved = tag.replace("/>", ">") if between == "</tag>" else tag
    xml = XML.replace(tag, "").replace('<nd ref="2"/>', f'{moved}{between}<nd ref="2"/>')
    assert lines_of(saved(tmp_path, xml)) == LINES


@pytest.mark.parametrize("extra", ["", '<center lat="1" lon="2"/>'])
def test_locations_on_ways_are_kept(tmp_path, extra):
    xml = XML.replace('<nd ref="2"/>', f'<nd ref="2" lat="3" lon="4"/>{extra}')
    assert lines_of(saved(tmp_path, xml))[0].endswith(" Nn1xy,n2x4y3")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_opl_as_an_editor_saves_it(tmp_path, encoding):
    text = "# a map\r\n" + "".join(f"  {line}\r\n \r\n" for line in LINES)
    assert lines_of(saved(tmp_path, text.encode(encoding))) == LINES


def test_typed_opl_needs_no_last_line_break(tmp_path):
    assert lines_of(saved(tmp_path, "w1 Thighway=road Nn-1\nn-1 x2 y3"))[1:] == ["n-1 v0 T x2 y3"]


def test_ordinary_xml_is_not_rewritten(tmp_path, monkeypatch):
    monkeypatch.delattr(source, "rewritten_xml_blocks")
    xml = XML.replace('id="1"', 'id="1" visible="true" timestamp="2020-01-01T10:00:00Z"')
    assert lines_of(saved(tmp_path, xml.replace("<osm", "<!-- made today -->\n<osm"))) == LINES


def test_the_scan_sees_across_its_blocks(monkeypatch):
    ordinary = XML.encode()
    mixed = ordinary.replace(b'<nd ref="2"/>', b'<tag k="a" v="b"/><nd ref="2"/>')
    for block_bytes in range(100, 300):
        monkeypatch.setattr(xml_scan, "BLOCK_BYTES", block_bytes)
        assert xml_scan.is_ordinary_xml(io.BytesIO(ordinary), ordinary)
        assert not xml_scan.is_ordinary_xml(io.BytesIO(mixed), mixed)


def test_pbf_needs_no_copy_and_no_process(tmp_path, monkeypatch):
    monkeypatch.delattr(temporary, "temporary_copy")
    monkeypatch.delattr(source, "convert_in_child")
    assert lines_of(saved(tmp_path, converted(tmp_path, "pbf"))) == LINES


def test_stdin_from_a_stream(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(XML.encode()))))
    assert lines_of("-") == LINES


def test_stdin_from_a_file(tmp_path, monkeypatch):
    with saved(tmp_path, XML).open() as file:
        monkeypatch.setattr(sys, "stdin", file)
        assert lines_of("-") == LINES


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="this system has no FIFOs")
def test_fifo(tmp_path):
    fifo = tmp_path / "fifo"
    os.mkfifo(fifo)
    threading.Thread(target=fifo.write_bytes, args=[XML.encode()], daemon=True).start()
    assert lines_of(fifo) == LINES


@pytest.mark.parametrize("variant", ["lz4", "nondense"])
def test_real_pbf_variants(variant):
    expected = lines_of(shared_path("osm/us-harrisburg.osm.pbf"))
    assert lines_of(shared_path(f"formats/harrisburg-{variant}.osm.pbf")) == expected


@pytest.mark.parametrize("name", ["harrisburg-locations-on-ways.osm.pbf", "overpass-out-geom.osm"])
def test_real_locations_on_ways(name):
    ways = [line for line in lines_of(shared_path(f"formats/{name}")) if line.startswith("w")]
    assert ways
    assert not any("xy" in way.rpartition(" N")[2] for way in ways)


def test_real_overpass_meta():
    assert len(node_ids_of(shared_path("formats/overpass-belgrade.osm"))) == 1142


def test_real_josm_deletions():
    ids = node_ids_of(shared_path("formats/josm-edited.osm"))
    assert 255613216 in ids
    assert 705373771 not in ids
