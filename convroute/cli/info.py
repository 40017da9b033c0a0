"""`convroute info`."""

from typing import Any

import click

from convroute.cli.opening import find_graph
from convroute.cli.options import graph_options, output_options
from convroute.cli.terminal import emit, emit_text
from convroute.graph.reading import GraphFile
from convroute.output.records import json_line
from convroute.output.text import ATTRIBUTION, counted, distance, harmless

_INTERNAL_FACTS = ("top_kmh", "top_low_kmh")


@click.command(short_help="Describe a graph, or check it for damage.")
@click.option(
    "--check", is_flag=True, help="Read the whole file, and fail if any byte has changed."
)
@output_options("text", "json")
@graph_options
def info(check: bool, format_name: str, output: str | None, graph: str | None) -> None:
    """Describe a graph: its settings, its size, and how connected its high network is.

    \b
    Example:
      convroute info --check
    """
    file = GraphFile(find_graph(graph))
    if check:
        file.check()
    if format_name == "text":
        emit_text([*describe(file), *([_row("Check", "no byte has changed")] * check)], output)
        return
    record = {
        "path": file.path,
        "format_version": file.version,
        "size_bytes": file.size_bytes,
        "index": file.has_index,
        "checked": check,
        **{key: value for key, value in file.facts.items() if key not in _INTERNAL_FACTS},
        "settings": file.settings,
    }
    emit([json_line(record)], output)


def describe(file: GraphFile) -> list[str]:
    facts, settings = file.facts, file.settings
    size = (
        f"{file.size_bytes / 1e6:,.1f} MB"
        if file.size_bytes >= 1e5
        else f"{file.size_bytes / 1e3:.0f} kB"
    )
    classes = [
        c
        for c in settings["high"]
        if c == (base := c.removesuffix("_link")) or base not in settings["high"]
    ]
    speeds = f"{settings['high_speed_kmh']:g} km/h high, {settings['low_speed_kmh']:g} km/h low"
    west, south, east, north = facts["bounds"]
    rules = [
        counted(facts["restrictions"], "turn restriction"),
        counted(facts["barriers"], "barrier"),
        counted(facts["ramp_bypasses"], "ramp bypass", "ramp bypasses"),
    ]
    skipped = [f"{count:,} {why}" for why, count in facts["skipped"].items()]
    return [
        click.style(harmless(file.path), bold=True)
        + f": {size}, {'with' if file.has_index else 'no'} index, format {file.version}",
        _row("Area", f"latitude {south:.3f} to {north:.3f}, longitude {west:.3f} to {east:.3f}"),
        _row("Low roads", _level(facts["levels"]["low"])),
        _row("High roads", f"{_level(facts['levels']['high'])} ({', '.join(classes)})"),
        _row("Gateways", f"{facts['gateways']:,} of {counted(facts['junctions'], 'junction')}"),
        _row("High network", _connectedness(facts["high_network"])),
        *(_connectors(facts["high_network"]) if settings["connect"] else ()),
        _row("Profile", harmless(_profile(settings))),
        _row("Speeds", speeds if settings["speeds"] == "level" else "by class and speed limit"),
        _row("Rules", ", ".join(rules)),
        *(_row("" if number else "Skipped", text) for number, text in enumerate(skipped)),
        _row("Map data", ATTRIBUTION),
    ]


def _row(name: str, text: str) -> str:
    return f"  {name:14}{text}"


def _profile(settings: dict[str, Any]) -> str:
    text = f"{settings['profile']}, {'with' if settings['delays'] else 'no'} delays"
    if settings["delays"]:
        text += f", driving on the {settings['drives_on']}"
    if vehicle := settings.get("vehicle"):
        size = "{height_m:g} m high, {width_m:g} m wide, {length_m:g} m long, {weight_t:g} t"
        text += f"; a vehicle {size.format(**vehicle)}"
    return text


def _level(level: dict[str, Any]) -> str:
    sizes = counted(level["nodes"], "node"), counted(level["arcs"], "arc")
    return ", ".join([*sizes, distance(level["length_m"])])


def _connectedness(network: dict[str, Any]) -> str:
    text = counted(network["pieces"], "piece")
    if network["pieces"] > 1 and network["largest_piece_share"]:
        text += f", the largest with {network['largest_piece_share']:.0%} of the length"
    if network["joined_both_ways_share"] is not None:
        text += f"; {network['joined_both_ways_share']:.0%} joined both ways"
    return text


def _connectors(network: dict[str, Any]) -> list[str]:
    before = counted(network["pieces_unconnected"], "piece")
    return [
        _row(
            "Connectors",
            f"{distance(network['connector_length_m'])} of low road, added to {before}",
        )
    ]
