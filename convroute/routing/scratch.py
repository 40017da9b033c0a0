"""Memory that is dear to set up, kept from query to query for as long as its graph is open."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Generic, TypeVar
from weakref import WeakKeyDictionary

from convroute.routing.engine import Kernels

Scratch = TypeVar("Scratch")


class Pool(Generic[Scratch]):
    """Each call borrows its own, so threads may share the pool."""

    def __init__(self, make: Callable[..., Scratch]) -> None:
        """`make` gets the network, and whatever else `borrowed` is given."""
        self._make = make
        self._idle: WeakKeyDictionary[Kernels, dict[object, list[Scratch]]] = WeakKeyDictionary()

    @contextmanager
    def borrowed(self, kernels: Kernels, *more: object) -> Iterator[Scratch]:
        """After an error it is dropped, since it may have been left half changed."""
        idle = self._idle.setdefault(kernels, {}).setdefault(more, [])
        try:
            scratch = idle.pop()
        except IndexError:
            scratch = self._make(kernels.network, *more)
        yield scratch
        idle.append(scratch)
