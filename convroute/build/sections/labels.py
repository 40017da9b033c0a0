"""The sections that hold names: of ways, exits and places."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from convroute.build.arrays import split_ids
from convroute.build.collect import OsmData
from convroute.build.nodes import judge_nodes
from convroute.build.roads import Roads
from convroute.build.sections.settlements import settlement_rows, settlement_sections
from convroute.model import SIGNAGE_SHIFT
from convroute.names import Signage, fold
from convroute.profile.signs import exit_number


def label_sections(data: OsmData, roads: Roads) -> dict[str, NDArray[Any]]:
    used, first_edge, edge_way = np.unique(roads.edges.way, return_index=True, return_inverse=True)
    way_labels, way_label = np.unique(data.ways.label[used], return_inverse=True)
    of_ways = [data.ways.labels[number].signage for number in way_labels.tolist()]
    numbers = judge_nodes(data.node_tags, exit_number, "")
    junctions = roads.junctions_of(list(numbers)).tolist()
    exits = sorted(
        (junction, Signage(exit_number=number))
        for junction, number in zip(junctions, numbers.values(), strict=True)
        if junction >= 0
    )
    settlements = settlement_rows(data.settlements)
    labels = {*of_ways, *(label for _, label in exits), *(row.label for row in settlements)}
    ordered = sorted(labels, key=lambda label: (fold(label.name), label))
    number = {label: i for i, label in enumerate(ordered)}
    way_label = np.array([number[label] for label in of_ways])[way_label]
    texts = [label.encode() for label in ordered]
    return {
        "edge_way": edge_way,
        **split_ids("osm_way", data.ways.osm_id[used]),
        "way_label": way_label << SIGNAGE_SHIFT | roads.road_class[first_edge],
        "label_first_byte": np.cumsum([0, *map(len, texts)]),
        "label_text": np.frombuffer(b"".join(texts), np.uint8),
        "exit_junction": np.array([junction for junction, _ in exits]),
        "exit_label": np.array([number[label] for _, label in exits]),
        **settlement_sections(settlements, number),
    }
