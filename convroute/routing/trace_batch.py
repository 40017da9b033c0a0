"""Traces in bulk: each succeeds or fails by itself."""

from array import array
from collections.abc import Iterator
from typing import NamedTuple

from convroute.errors import InputError, NoRouteError, UsageError
from convroute.inputs.traces.drafts import NamedTrace
from convroute.routing.engine import EngineHandle
from convroute.routing.matching import match_trace
from convroute.routing.result.match import Match

CHUNK_FIXES = 2_000  # enough that handing a chunk to a thread costs nothing


class Matched(NamedTuple):
    """The answer for one trace of a file: a match, or else an error."""

    id: str
    fix_count: int
    match: Match | None
    error: str | None
    input_warnings: list[str]

    @property
    def warnings(self) -> list[str]:
        return self.input_warnings + (self.match.warnings if self.match else [])


def match_named(
    handle: EngineHandle, named: NamedTrace, gps_error_m: float, interval_s: float | None
) -> Matched:
    """`interval_s` gives times to a trace that has none."""
    if (trace := named.trace) is None:
        return Matched(named.id, 0, None, named.error, [])
    count = len(trace.lats)
    if interval_s and not trace.times_s:
        trace = trace._replace(times_s=array("d", [interval_s * fix for fix in range(count)]))
    try:
        match = match_trace(handle, trace, gps_error_m)
    except (NoRouteError, UsageError) as error:
        return Matched(named.id, count, None, str(error), named.warnings)
    return Matched(named.id, count, match, None, named.warnings)


def chunks_of(traces: Iterator[NamedTrace], least_fixes: int) -> Iterator[list[NamedTrace]]:
    """If the file turns bad part of the way, the traces above come before the InputError."""
    chunk: list[NamedTrace] = []
    fixes = 0
    try:
        for named in traces:
            chunk.append(named)
            fixes += 1 + len(named.trace.lats if named.trace else ())
            if fixes >= least_fixes:
                yield chunk
                chunk, fixes = [], 0
    except InputError:
        if chunk:
            yield chunk
        raise
    if chunk:
        yield chunk
