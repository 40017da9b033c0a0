"""`convroute export`."""

from collections.abc import Iterator
from itertools import chain, islice

import click

from convroute.cli import options
from convroute.cli.opening import find_graph
from convroute.cli.terminal import emit
from convroute.model import LEVEL_NAMES
from convroute.output.geojson import Feature, collection, feature_texts
from convroute.routing.engine import Engine

_FEATURES_PER_WRITE = 1000


@click.command(short_help="Write the roads and gateways as GeoJSON.")
@click.option("--level", type=click.Choice(LEVEL_NAMES[::-1]), help="Only the roads of this level.")
@click.option("--gateways", is_flag=True, help="Add a point wherever the two levels meet.")
@options.output_options("geojson")
@options.graph_options
def export(
    level: str | None, gateways: bool, format_name: str, output: str | None, graph: str | None
) -> None:
    """Write the graph's roads, each with its level, as GeoJSON for QGIS and the like.

    \b
    Example:
      convroute export --level high --gateways -o high.geojson
    """
    from convroute.output.network import gateway_features, road_features

    engine = Engine(find_graph(graph))
    features = chain(road_features(engine, level), gateway_features(engine) if gateways else ())
    emit(collection(_texts(features)), output)


def _texts(features: Iterator[Feature]) -> Iterator[str]:
    while text := feature_texts(islice(features, _FEATURES_PER_WRITE)):
        yield text
