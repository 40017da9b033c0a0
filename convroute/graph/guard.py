"""Telling a damaged file from a bug.

Every read of the graph is bounds-checked, so a damaged file shows as an IndexError. Only code that
does nothing but read the file runs under a guard: an IndexError anywhere else is our own fault.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from convroute.errors import GraphError

Method = TypeVar("Method", bound=Callable[..., Any])


class Guard:
    """A context in which an index out of range means that the file is damaged."""

    def __init__(self, path: str) -> None:
        self._path = path

    def damaged(self, detail: str = "") -> GraphError:
        return GraphError(
            f"{self._path} is damaged{detail}. Build it again with `convroute build`."
        )

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, IndexError):
            raise self.damaged() from error


def guarded(method: Method) -> Method:
    """Run a method under the guard of its object's `file`."""

    @wraps(method)
    def read(self: Any, *arguments: object) -> object:
        try:
            return method(self, *arguments)
        except IndexError as error:
            raise self.file.damaged() from error

    return cast("Method", read)
