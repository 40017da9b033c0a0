"""`convroute build`."""

import gc
import os
import shlex
from pathlib import Path
from typing import Any

import click

from convroute.cli.info import describe
from convroute.cli.opening import graphs_here
from convroute.cli.options import FILE, TEXT, common_options
from convroute.cli.terminal import emit_text, is_quiet, progress, warn
from convroute.errors import UsageError
from convroute.graph.reading import GraphFile
from convroute.model import DEFAULT_SIDE_CLASSES
from convroute.output.text import harmless
from convroute.sphere import spell


@click.command(short_help="Turn an OpenStreetMap file into a graph.")
@click.argument("source", type=FILE)
@click.option("-o", "--output", type=FILE, metavar="PATH", help="By default NAME.convroute, here.")
@click.option(
    "--profile",
    type=FILE,
    default="paper",
    metavar="NAME|FILE",
    help="paper (the default): 100/60 km/h. drive: realistic speeds and delays, so fewer turns. "
    "Or a TOML file, such as `convroute profile` prints.",
)
@click.option(
    "--high",
    type=TEXT,
    default="motorway,trunk",
    show_default=True,
    metavar="CLASSES",
    help="The highway classes that count as high. Each brings its _link.",
)
@click.option(
    "--side",
    type=TEXT,
    metavar="CLASSES",
    help=f"The classes that count as side streets. By default {','.join(DEFAULT_SIDE_CLASSES)}.",
)
@click.option("--high-speed", type=float, metavar="KM/H", help="On high roads. By default 100.")
@click.option("--low-speed", type=float, metavar="KM/H", help="On low roads. By default 60.")
@click.option(
    "--speeds",
    type=click.Choice(["level", "osm"]),
    help="level: one speed for each level. osm: by class and speed limit. "
    "By default the profile's.",
)
@click.option("--connect", is_flag=True, help="Join the pieces of the high network by low roads.")
@click.option(
    "--clip",
    type=FILE,
    metavar="AREA",
    help="Keep only what lies in a GeoJSON or other GIS file's area, or WEST,SOUTH,EAST,NORTH.",
)
@click.option("--no-index", is_flag=True, help="A quicker build and smaller file; slower queries.")
@click.option(
    "--no-addresses",
    "addresses",
    flag_value=False,
    default=True,
    help="Leave out house numbers and landmarks. Towns and streets are still found.",
)
@common_options
def build(source: str, output: str | None, no_index: bool, **options: Any) -> None:
    """Turn an OpenStreetMap file into a graph. SOURCE is PBF, XML, OPL or o5m; - is stdin.

    \b
    Example:
      convroute build region.osm.pbf
      convroute build region.osm.pbf --profile drive
    """
    given = {name: value for name, value in options.items() if value is not None}
    if given.get("speeds") == "osm" and given.keys() & {"high_speed", "low_speed"}:
        raise UsageError("--speeds osm leaves no use for --high-speed or --low-speed. Drop one.")
    if output == "-":
        raise UsageError("A graph cannot go to stdout. Give -o a file name.")
    if "clip" in given:
        from convroute.inputs.areas import read_area

        given["clip"] = read_area(given["clip"], warn)
    gc.disable()  # a build makes no cycles, and looking for them takes a twentieth of its time
    with progress() as show:
        from convroute.build.pipeline import build_graph

        path = build_graph(source, output, index=not no_index, progress=show, **given)
    graph = GraphFile(str(path))
    if not graph.facts["levels"]["high"]["arcs"]:
        warn(
            "This map has no high roads, so every route is convenient. "
            "To count main roads as high, build with --high motorway,trunk,primary."
        )
    if not is_quiet():
        emit_text([*describe(graph), "", "Try:", f"  {_example(path, graph)}"])


def _example(path: Path, graph: GraphFile) -> str:
    origin, destination = map(spell, graph.facts["example_trip"])
    is_default = graphs_here() == [str(path)] and not os.environ.get("CONVROUTE_GRAPH")
    named = "" if is_default else f" -g {shlex.quote(str(path))}"
    return harmless(f"convroute route{named} --from {origin} --to {destination}")
