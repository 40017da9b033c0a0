"""Files that must be refused, in one line that names the cause."""

import bz2
import errno
import gzip
import io
import lzma
import tempfile
from pathlib import Path

import pytest

from convroute.osm.blobs import list_blobs
from convroute.osm.refusals import RefusedError
from tests.osm.map_files import O5M, XML, converted, lines_of, refusal_of, saved
from tests.shared_data import shared_path


def xml_with(element):
    return XML.replace("</osm>", element + "</osm>")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        (" \n", "is empty"),
        (gzip.compress(b"", mtime=0), "is empty"),
        ("<!DOCTYPE html><p>404", "HTML page"),
        ('<?xml version="1.0"?>\n<!DOCTYPE html PUBLIC "x">\n<html>', "HTML page"),
        ("<Error><Code>NoSuchKey</Code></Error>", "<Error>"),
        ("404: Not Found", "starts with '404: Not Found'"),
        (b"\x89PNG\r\n", "not an OSM file. "),
        ('{"version": 0.6, "elements": []}', "[out:xml]"),
        ('{"type": "FeatureCollection"}', "GeoJSON"),
        (b"PK\x03\x04", "zip archive"),
        (b"CONVROUT\x01\x00", "convroute graph"),
        ("version https://git-lfs.github.com/spec/v1", "git lfs pull"),
        (bytes(1000), "cut short"),
        (b"\x1f\x8bnot gzip at all", "cannot be decompressed"),
        ('<osmChange version="0.6"/>', "osmium apply-changes"),
        (xml_with('<action type="create"/>'), "change file"),
        (O5M.replace(b"o5m2", b"o5c2"), "change file"),
        (xml_with('<way id="5" visible="false"/>'), "osmium time-filter"),
        ("n1 v1 dV x1 y1\nw1 v2 dD\n", "osmium time-filter"),
        (b"\xff\xe0\x04o5m2\x10\x02\x02\x00\xfe", "osmium time-filter"),
        (xml_with("<remark> runtime error: Query timed out </remark>"), "Query timed out"),
        (xml_with('<way id="5"><nd lat="1" lon="2"/></way>'), "out body geom"),
        (xml_with('<node id="5" lat="1,5" lon="2"/>'), "coordinate"),
        (xml_with('<node lat="1" lon="2"/>'), "<node> has no id"),
        ("\n\n" + xml_with("<road/>"), "line 19: <road>"),
        (XML + XML, "line 18"),
        (XML.encode("cp1252"), "line 9 that are not UTF-8"),
        (XML.replace("UTF-8", "klingon"), "unknown encoding klingon"),
        (XML.replace("UTF-8", "hex"), "unknown encoding hex"),
        (XML.replace("<osm", '<!DOCTYPE osm [<!ENTITY a "b">]><osm'), "entity"),
    ],
    ids=lambda value: ascii(value[-24:]),
)
def test_content(tmp_path, content, cause):
    path = saved(tmp_path, content)
    message = refusal_of(path)
    assert message.startswith(f"{path} ")
    assert cause in message


def test_history_flag(tmp_path):
    assert "osmium time-filter" in refusal_of(saved(tmp_path, converted(tmp_path, "osh.pbf")))


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (".", "is a directory"),
        ("absent.osm", "does not exist"),
        ("", "does not exist"),
        ("https://example.invalid/map.osm.pbf", "is a URL"),
        (Path("https://example.invalid/map.osm.pbf"), "is a URL"),
    ],
)
def test_names(source, cause):
    assert cause in refusal_of(source)


def test_unreadable_file(tmp_path, monkeypatch):
    def deny(*_arguments):
        raise PermissionError(errno.EACCES, "Permission denied")

    path = saved(tmp_path, XML)
    with monkeypatch.context() as patch:
        patch.setattr(Path, "open", deny)
        assert "cannot be read: Permission denied" in refusal_of(path)


def test_full_temporary_folder(tmp_path, monkeypatch):
    class FullFile(io.BytesIO):
        def flush(self):
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(tempfile, "TemporaryFile", FullFile)
    message = refusal_of(saved(tmp_path, gzip.compress(XML.encode())))
    assert "No space left" in message
    assert "TMPDIR" in message


def test_pbf_cut_anywhere_but_between_blocks(tmp_path):
    content = converted(tmp_path, "pbf")
    unseen = []
    for size in range(1, len(content)):
        try:
            list_blobs(io.BytesIO(content[:size]))
        except RefusedError:
            assert "cut short" in refusal_of(saved(tmp_path, content[:size]))
        else:
            unseen.append(size)
    assert len(unseen) == content.count(b"OSMData")


def test_pbf_followed_by_reserved_space(tmp_path):
    assert "cut short" in refusal_of(saved(tmp_path, converted(tmp_path, "pbf") + bytes(100)))


def test_pbf_with_a_damaged_block(tmp_path):
    content = converted(tmp_path, "pbf")[:-10] + bytes(10)
    assert "not valid OSM data" in refusal_of(saved(tmp_path, content))


@pytest.mark.parametrize("compress", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_xml_cut_anywhere(tmp_path, compress):
    content = compress(XML.rstrip().encode())
    for size in range(6, len(content)):
        assert "cut short" in refusal_of(saved(tmp_path, content[:size]))


def test_o5m_cut_anywhere(tmp_path):
    for size in range(1, len(O5M)):
        assert "cut short" in refusal_of(saved(tmp_path, O5M[:size]))


def test_opl_cut_within_a_line(tmp_path):
    assert "cut short" in refusal_of(saved(tmp_path, converted(tmp_path, "opl")[:-3]))


def test_real_history():
    assert "osmium time-filter" in refusal_of(shared_path("formats/history.osh.pbf"))


def test_osm_testdata():
    for result in shared_path("formats/osm-testdata").glob("*/result"):
        (path,) = result.parent.glob("data.*")
        if result.read_text().strip() == "invalid" or path.suffix == ".osc":
            refusal_of(path)
        else:
            assert not lines_of(path)
