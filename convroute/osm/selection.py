"""Saying which objects of a map are wanted, and what their tags mean.

A country has millions of ways but few distinct sets of, say, the tags that rule access. So each
purpose has a *view* of the tags, which interprets a set once and from then on gives its number.
"""

from collections.abc import Callable, Collection, Sequence
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from convroute.model import NOWHERE
from convroute.osm.decoder import MAX_VIEWS, Block  # type: ignore[attr-defined]  # in its .pxd
from convroute.osm.objects import KIND_LETTERS, Member

Meaning = TypeVar("Meaning")
NO_MEANING = -1

# The records of decoder.pxd, where their fields are explained.
ROW = np.dtype(
    [
        *(("osm_id", "i8"), ("edited_s", "i8"), ("version", "i4"), ("size", "i4")),
        *(("position", "i4", 2), ("meaning", "i4", MAX_VIEWS)),
    ]
)
REF = np.dtype([("osm_id", "i8"), ("position", "i4", 2), ("kind", "i4"), ("role", "i4")])


class View(dict[bytes, int], Generic[Meaning]):
    """Maps each set of tags that it is shown to a position in `meanings`, or to NO_MEANING.

    It looks at the objects that have a key in `triggers`, and with `of_listed` at those that the
    selection lists. Of their tags, it is shown those whose key it `keeps`.
    """

    def __init__(
        self,
        triggers: Collection[str],
        keeps: Callable[[str], bool],
        interpret: Callable[[dict[str, str]], Meaning | None],
        of_listed: bool = False,
    ) -> None:
        self.triggers, self.keeps, self.of_listed = triggers, keeps, of_listed
        self.meanings: list[Meaning] = []
        self._interpret = interpret

    def __missing__(self, text: bytes) -> int:
        """`text` is keys and values in turn, each ended by a zero byte."""
        strings = iter(text.decode(errors="replace").split("\0"))
        number = self[text] = self.add(dict(zip(strings, strings, strict=False)))
        return number

    def add(self, tags: dict[str, str]) -> int:
        meaning = self._interpret(tags)
        if meaning is None:
            return NO_MEANING
        self.meanings.append(meaning)
        return len(self.meanings) - 1


class Selection(dict[bytes, tuple[int, int]]):
    """The objects that mean something to a view, and those whose ids are `listed` (ascending).

    Listed nodes are too many for a row each: their positions are written to `position` instead,
    and their versions to `version`. As a dict, it maps a key to two sets of views, as bits: those
    that the key triggers, and those that keep it.
    """

    def __init__(
        self,
        views: Sequence[View[Any]],
        listed: NDArray[Any] | Sequence[int] = (),
        position: NDArray[np.int32] | None = None,
    ) -> None:
        assert len(views) <= MAX_VIEWS
        self.views, self.listed = list(views), np.ascontiguousarray(listed, np.int64)
        self.columns = {id(view): number for number, view in enumerate(views)}
        self.views_of_listed = self._bits(lambda view: view.of_listed)
        self.position = no_positions(len(self.listed)) if position is None else position
        self.version = np.full(len(self.listed), -1, np.int32)

    def __missing__(self, key: bytes) -> tuple[int, int]:
        name = key.decode(errors="replace")
        triggered = self._bits(lambda view: name in view.triggers)
        uses = self[key] = triggered, self._bits(lambda view: view.keeps(name))
        return uses

    def _bits(self, test: Callable[[View[Any]], bool]) -> int:
        return sum(1 << number for number, view in enumerate(self.views) if test(view))


class Batch:
    """What was selected from one block of the file."""

    def __init__(self, block: Block, kind: int, selection: Selection) -> None:
        rows, refs = block.select(kind, selection)
        self.rows, self.refs = np.frombuffer(rows, ROW), np.frombuffer(refs, REF)
        self.first_ref = np.append(0, np.cumsum(self.rows["size"]))  # by row, and one more
        self._block, self._meanings, self._columns = block, self.rows["meaning"], selection.columns

    def meaning(self, view: View[Any]) -> NDArray[np.int32]:
        """By row: a position in the view's `meanings`, or NO_MEANING."""
        return self._meanings[:, self._columns[id(view)]]

    def members(self, row: int) -> list[Member]:
        """Of one row in a batch of relations."""
        refs = self.refs[self.first_ref[row] : self.first_ref[row + 1]]
        roles = refs["role"].tolist()
        text = {role: self._block.string(role).decode(errors="replace") for role in set(roles)}
        kinds = map(KIND_LETTERS.__getitem__, refs["kind"].tolist())
        return list(map(Member, kinds, refs["osm_id"].tolist(), map(text.__getitem__, roles)))


def no_positions(count: int) -> NDArray[np.int32]:
    return np.full((count, 2), NOWHERE, np.int32)
