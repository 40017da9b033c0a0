"""Requests a second against `osrm-routed`, by wrk on loopback."""

import json
import os
import random
import re
import shutil
import subprocess
import sys
from collections.abc import Collection, Iterator
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmarks.peers import MissingPeerError
from benchmarks.report import Row, seconds
from benchmarks.servers import HOST, Server, coordinates, osrm_server, our_server
from benchmarks.trips import road_points, seeded_trips
from benchmarks.workspace import Workspace

TRIP_COUNT, TABLE_COUNT, TABLE_SIZE = 2000, 20, 100
TURNS, TURN_S, WARM_UP_S = 3, 2, 1
CONNECTIONS = 8 * (os.cpu_count() or 1)
NOTE = (
    f"Servers: wrk on the same machine, with {CONNECTIONS} connections; the median of "
    f"{TURNS} turns of {TURN_S} s each. Both use all cores and their default options."
)

_SCRIPT = """
urls, at = {%s}, 0
function request() at = at %% #urls + 1 return wrk.format(nil, urls[at]) end
"""
_MOST_REFUSED = 0.02  # a few trips have no route; more would flatter whoever refused them


class _Turn(NamedTuple):
    requests_per_s: float
    processor_s: float  # of the server, for each request


def server_rows(space: Workspace, wanted: Collection[str]) -> Iterator[Row]:
    if not shutil.which("wrk"):
        raise MissingPeerError("wrk is missing: `apt-get install wrk`.")
    routes = [f"/route/v1/driving/{coordinates(*trip)}" for trip in seeded_trips(space, TRIP_COUNT)]
    points, rng = [point.position for point in road_points(space)], random.Random(space.seed)
    tables = [
        f"/table/v1/driving/{coordinates(*rng.sample(points, TABLE_SIZE))}"
        for _ in range(TABLE_COUNT)
    ]
    loads = (
        ("routes", routes, 1.0),
        ("routes with steps", [f"{url}?steps=true" for url in routes], 0.6),
        (f"{TABLE_SIZE} × {TABLE_SIZE} tables", tables, 1.0),
    )
    script = space.folder / "requests.lua"
    with osrm_server(space) as theirs, our_server(space.graph()) as ours:
        for what, urls, target in loads:
            script.write_text(_SCRIPT % ",".join(map(json.dumps, urls)))
            our, their = _in_turns([ours, theirs], script)
            rates = our.requests_per_s, "osrm-routed", their.requests_per_s
            yield Row(f"Server: {what}", *rates, _per_second, at_least=target, note=NOTE)
            costs = our.processor_s, "osrm-routed", their.processor_s
            yield Row(f"Server: {what}, processor time for one", *costs, seconds)


def _in_turns(servers: list[Server], script: Path) -> list[_Turn]:
    turns: dict[int, list[_Turn]] = {server.port: [] for server in servers}
    for server in servers:
        _load(server, script, WARM_UP_S)
    for turn in range(TURNS):
        for server in servers[:: -1 if turn % 2 else 1]:
            turns[server.port].append(_load(server, script, TURN_S))
    return [_Turn(*map(median, zip(*each, strict=True))) for each in turns.values()]


def _load(server: Server, script: Path, duration_s: int) -> _Turn:
    threads = max((os.cpu_count() or 1) // 4, 1)
    options = [f"-t{threads}", f"-c{CONNECTIONS}", f"-d{duration_s}s", "--timeout=60s"]
    command = ["wrk", *options, f"-s{script}", f"http://{HOST}:{server.port}"]
    before_s = server.processor_s
    report = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    spent_s = server.processor_s - before_s
    count, refused, rate = (
        float(found[1]) if (found := re.search(pattern, report)) else 0
        for pattern in (r"(\d+) requests in", r"responses: (\d+)", r"Requests/sec: +([\d.]+)")
    )
    if refused > _MOST_REFUSED * count:
        sys.exit(f"Too many requests were refused to measure:\n{report}")
    return _Turn(rate, spent_s / max(count, 1))


def _per_second(rate: float) -> str:
    return f"{rate:,.0f} a second"
