"""The answers of `batch` and `matrix`."""

import math
from collections.abc import Iterable, Iterator
from operator import attrgetter
from typing import Any

from convroute.output.geojson import collection, feature, feature_texts, segment_features, totals
from convroute.output.records import csv_line, json_line, json_text
from convroute.routing.batch import Answer
from convroute.routing.result.figures import SCALAR_KEYS

_ADDED = (*SCALAR_KEYS, "error")
_SEGMENT_KEYS = ("row", "leg", "level", "route_duration_s", "route_distance_m")
_MATRIX_KEYS = {"duration": "durations_s", "distance": "distances_m"}
_NO_SCALARS = (None,) * len(SCALAR_KEYS)
_scalars = attrgetter(*SCALAR_KEYS)


def kept_columns(columns: list[str], added: Iterable[str], *, distinct: bool) -> list[str]:
    """Every input column is kept, so a name in use gets a prefix. JSON needs them `distinct`."""
    taken, keys = set(added), []
    for column in columns:
        key = column
        while key in taken:
            key = f"input_{key}"
        if distinct:
            taken.add(key)
        keys.append(key)
    return keys


class BatchFormat:
    """`body` may run on any thread; `frame` puts the bodies together, in order."""

    def __init__(self, name: str, columns: list[str]) -> None:
        self.name = name
        taken = (*_ADDED, *(_SEGMENT_KEYS if name == "geojson" else ()))
        self.columns = [*kept_columns(columns, taken, distinct=name != "csv"), *_ADDED]

    def body(self, answers: list[Answer]) -> str:
        if self.name == "csv":
            return "".join([csv_line(_cells(answer)) for answer in answers])
        records = [dict(zip(self.columns, _cells(answer), strict=True)) for answer in answers]
        if self.name == "jsonl":
            return "".join(map(json_line, records))
        features = []
        for (row, route, _), record in zip(answers, records, strict=True):
            record["row"] = row.number
            features += (
                segment_features(route, record | totals(route))
                if route
                else [feature(None, record)]
            )
        return feature_texts(features)

    def frame(self, bodies: Iterable[str]) -> Iterator[str]:
        if self.name == "csv":
            yield csv_line(self.columns)
        yield from collection(bodies) if self.name == "geojson" else bodies


def _cells(answer: Answer) -> tuple[Any, ...]:
    scalars = _scalars(answer.route) if answer.route else _NO_SCALARS
    return (*answer.row.cells, *scalars, answer.error)


def matrix_csv(origins: list[str], destinations: list[str], table: Any) -> Iterator[str]:
    yield csv_line(["id", *destinations])
    for origin, row in zip(origins, table, strict=True):
        cells = ",".join(map(repr, row.tolist())).replace("inf", "")
        yield f"{csv_line([origin])[:-1]},{cells}\n"


def matrix_json(
    algorithm: str, origins: list[str], destinations: list[str], table: Any, measure: str
) -> Iterator[str]:
    head = json_text({"algorithm": algorithm, "origins": origins, "destinations": destinations})
    yield f'{head[:-1]},"{_MATRIX_KEYS[measure]}":['
    for number, row in enumerate(table):
        cells = [None if math.isinf(cell) else cell for cell in row.tolist()]
        yield ("," if number else "") + json_text(cells)
    yield "]}\n"
