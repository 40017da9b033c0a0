"""The sections that list settlements, with a row for each of their names."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from convroute.model import OTHER_NAME
from convroute.names import Signage
from convroute.profile.settlements import Settlement


class SettlementRow(NamedTuple):
    label: Signage
    kind: int  # a position in PLACE_KINDS, plus OTHER_NAME for any name but the first
    lat: int
    lon: int


def settlement_rows(settlements: Mapping[int, Settlement]) -> list[SettlementRow]:
    return [
        SettlementRow(Signage(name), town.kind + (OTHER_NAME if i else 0), town.lat, town.lon)
        for _, town in sorted(settlements.items())
        for i, name in enumerate(town.names)
    ]


def settlement_sections(
    rows: list[SettlementRow], label_number: Mapping[Signage, int]
) -> dict[str, NDArray[Any]]:
    return {
        "place_label": np.array([label_number[row.label] for row in rows]),
        "place_kind": np.array([row.kind for row in rows]),
        "place_position": np.array([(row.lat, row.lon) for row in rows]).ravel(),
    }
