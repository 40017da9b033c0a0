"""The answers of `match`, as data. A trace's text may be made on any thread."""

from collections.abc import Iterable, Iterator
from xml.sax.saxutils import escape, quoteattr

from convroute.output.geojson import collection, feature, feature_texts, line_geometry
from convroute.output.records import csv_line, json_text
from convroute.output.text import ATTRIBUTION, distance, harmless
from convroute.routing.result.match import Part
from convroute.routing.result.matched_route import PART_KEYS, part_record, part_scalars
from convroute.routing.result.records import Record
from convroute.routing.trace_batch import Matched

_FIGURES = (
    *("duration_s", "distance_m", "entries", "convenient", "alpha_s", "beta_s", "beta_over_cp"),
    *("scp_s", "cp_over_scp", "sp_s", "scp_over_sp"),
)
_COLUMNS = ("id", "part", "fixes", *PART_KEYS, *_FIGURES, "osm_way_ids", "error")


def trace_text(matched: Matched, format_name: str, steps: bool) -> str:
    """One trace's share of the output. `framed` puts the shares together."""
    if format_name == "csv":
        return "".join([csv_line(row.values()) for row in _rows(matched, as_cells=True)])
    if format_name == "geojson":
        return feature_texts(_features(matched))
    if format_name == "gpx":
        return _track(matched)
    parts = matched.match.parts if matched.match else []
    record = {
        "id": matched.id,
        "fixes": matched.fix_count,
        "error": matched.error,
        "warnings": matched.warnings,
        "parts": [part_record(part, steps=steps) for part in parts],
    }
    return json_text(record) + "\n" * (format_name == "jsonl")


def framed(texts: Iterable[str], format_name: str) -> Iterator[str]:
    if format_name == "geojson":
        yield from collection(texts)
    elif format_name == "json":
        separator = "[\n"
        for text in texts:
            yield separator + text
            separator = ",\n"
        yield "\n]\n"
    elif format_name == "gpx":
        yield (
            '<?xml version="1.0" encoding="UTF-8"?>\n'
            '<gpx version="1.1" creator="convroute" xmlns="http://www.topografix.com/GPX/1/1">\n'
            f"  <metadata><copyright author={quoteattr(ATTRIBUTION)}/></metadata>\n"
        )
        yield from texts
        yield "</gpx>\n"
    else:
        yield from [csv_line(_COLUMNS)] if format_name == "csv" else []
        yield from texts


def _rows(matched: Matched, as_cells: bool) -> list[Record]:
    """A row for each part; or one with the error."""
    blank = dict.fromkeys(_COLUMNS) | {"id": matched.id, "fixes": matched.fix_count}
    if matched.match is None:
        return [blank | {"error": matched.error}]
    rows = []
    for number, part in enumerate(matched.match.parts, 1):
        ids = part.osm_way_ids
        ways = " ".join(map(str, ids)) if as_cells else ids
        figures = {key: getattr(part, key) for key in _FIGURES}
        rows.append(blank | part_scalars(part) | figures | {"part": number, "osm_way_ids": ways})
    return rows


def _features(matched: Matched) -> list[Record]:
    rows = _rows(matched, as_cells=False)
    if matched.match is None:
        return [feature(None, rows[0])]
    return [
        feature(line_geometry(part.line(lon_first=True)), row)
        for part, row in zip(matched.match.parts, rows, strict=True)
    ]


def _track(matched: Matched) -> str:
    parts = matched.match.parts if matched.match else []
    description = matched.error or distance(sum(part.distance_m for part in parts))
    return (
        f"  <trk>\n    <name>{_xml(matched.id)}</name>\n    <desc>{_xml(description)}</desc>\n"
        f"{''.join(map(_track_segment, parts))}  </trk>\n"
    )


def _track_segment(part: Part) -> str:
    points = [
        f'      <trkpt lat="{lat:.7f}" lon="{-180 if lon == 180 else lon:.7f}"/>\n'
        for lat, lon in part.line(lon_first=False)
    ]
    return f"    <trkseg>\n{''.join(points)}    </trkseg>\n"


def _xml(text: str) -> str:
    return escape(harmless(text).replace("\ufffe", "").replace("\uffff", ""))
