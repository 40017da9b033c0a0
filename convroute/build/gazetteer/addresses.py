"""Putting premises in their streets, and the sections that hold their house numbers."""

from typing import NamedTuple

import numpy as np

from convroute.build.arrays import Ints
from convroute.build.gather.premises import Premises
from convroute.build.gazetteer.frontage import find_frontage
from convroute.build.gazetteer.index import text_sections
from convroute.build.gazetteer.postal import number_keys
from convroute.build.gazetteer.spatial import clusters, expanded
from convroute.build.gazetteer.streets import CELL_DEGREES, Streets, identity
from convroute.build.roads import Roads
from convroute.graph.gazetteer_layout import ROW_UNITS
from convroute.model import NONE
from convroute.names import SEPARATOR


class Placed(NamedTuple):
    """By premises. A street that no car can drive, or that is not mapped, is *roadless*."""

    street: Ints  # one of `Streets`, or -1
    roadless: Ints  # a position in `roadless_names`, or -1
    street_edge: Ints  # the nearest of its street, or -1
    edge: Ints  # where a trip to it ends, or NONE for the nearest road
    roadless_names: list[tuple[str, ...]]


def place_in_streets(premises: Premises, roads: Roads, streets: Streets) -> Placed:
    """A pedestrian street or a square counts as one more thing in the street of its name."""
    street, roadless, street_edge = np.full((3, len(premises.position)), -1, np.int32)
    edge = np.full(len(street), NONE, np.uint32)
    if not len(street):
        return Placed(street, roadless, street_edge, edge, [])
    named: list[tuple[str, ...]] = [(postal.street,) for postal in premises.postals]
    named += [mark.names if mark.kind == "street" else ("",) for mark in premises.landmarks]
    has_name = np.array([identity(names[0]) != "" for names in named] + [False])
    as_street = np.where(premises.landmark >= 0, premises.landmark + len(premises.postals), -1)
    naming = np.where(has_name[as_street], as_street, premises.postal)
    at = np.flatnonzero(has_name[naming])
    naming, position = naming[at], premises.position[at]
    found = find_frontage(roads, streets, [names[0] for names in named], naming, position)

    lost = found.street < 0
    group = clusters(found.name[lost], position[lost], position[lost], 2 * CELL_DEGREES)
    roadless_names: list[tuple[str, ...]] = [()] * (int(group.max(initial=-1)) + 1)
    for number, its_naming in dict.fromkeys(
        zip(group.tolist(), naming[lost].tolist(), strict=True)
    ):
        roadless_names[number] = tuple(dict.fromkeys(roadless_names[number] + named[its_naming]))

    street[at], roadless[at[lost]], street_edge[at] = found.street, group, found.edge
    edge[at[found.is_fronting]] = found.edge[found.is_fronting]
    return Placed(street, roadless, street_edge, edge, roadless_names)


def address_sections(
    premises: Premises, street_feature: Ints, locality: Ints
) -> tuple[dict[str, Ints], Ints]:
    """The sections, and which of the premises each address is. One may have several numbers."""
    house = np.flatnonzero((premises.number >= 0) & (street_feature >= 0))
    used, written = np.unique(premises.number[house], return_inverse=True)
    texts = [premises.numbers[i] for i in used.tolist()]
    entries = [[f"{key}{SEPARATOR}{text}" for key in number_keys(text)] for text in texts]
    ordered = sorted({entry for own in entries for entry in own})
    place = {entry: i for i, entry in enumerate(ordered)}
    which, number = expanded([[place[entry] for entry in own] for own in entries], written)
    house = house[which]
    order = np.lexsort((number, street_feature[house]))
    house, (lat, lon) = house[order], premises.position[house[order]].T
    sections = {
        "address_street": street_feature[house],
        "address_number": number[order],
        "address_locality": locality[house],
        "address_by_row": np.lexsort((lon, lat // ROW_UNITS)),
        **text_sections("number", ordered),
    }
    return sections, house
