"""Send the server mixed requests, bad ones and rebuilds among them: no 500, no growth in memory."""

import json
import random
import shutil
import sys
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import quote

from benchmarks.processes import convroute_command, run
from benchmarks.report import machine_note, megabytes
from benchmarks.servers import HOST, Server, coordinates, our_server
from benchmarks.timing import progress
from benchmarks.trips import Position, road_points
from benchmarks.workspace import map_parser, open_workspace, positive

ROUNDS = 10
CONNECTIONS = 16  # enough to keep every thread of the server busy, and too few to fill a queue
WARM_ROUNDS = 5  # by when every lane has its search state, and the caches are full
MOST_GROWTH = 0.05
REBUILDS = {1: "drive", 2: "paper", 7: None}  # by round: the profile, or None for a damaged file

_ROUTE_OPTIONS = (
    *("steps=true", "annotations=true", "alternatives=2", "geometries=geojson", "overview=full"),
    *("bearings=90,45;", "radiuses=30;30", "approaches=curb;curb", "steps=true&overview=false"),
)
_SEARCHING_OPTIONS = "exclude=toll", "exclude=motorway,tunnel", "levels=3", "max_entries=2"
_NOISE = "%;,.-&=?/()09eé \0"


class Traffic:
    """Seeded requests, each a URL and perhaps a body."""

    def __init__(self, points: list[Position], seed: int) -> None:
        self._points, self._rng = points, random.Random(seed)

    def request(self) -> tuple[str, bytes | None]:
        rng, some = self._rng, self._some
        weights: dict[Callable[[], str], float] = {
            lambda: f"/route/v1/{rng.choice(['car', 'fastest'])}/{some(2)}": 50,
            lambda: f"/route/v1/car/{some(2)}?{rng.choice(_ROUTE_OPTIONS)}": 15,
            lambda: f"/route/v1/car/{some(2)}?{rng.choice(_SEARCHING_OPTIONS)}": 0.5,
            lambda: f"/route/v1/car/{some(3)}?continue_straight=true&waypoints=0;2&steps=true": 1,
            lambda: f"/nearest/v1/car/{some(1)}?number=3": 20,
            lambda: f"/table/v1/car/{some(4)}?annotations=duration,distance&fallback_speed=9": 2,
            lambda: f"/trip/v1/car/{some(4)}": 0.5,
            lambda: f"/match/v1/car/{self._trace()}?steps=true&annotations=true": 2,
            lambda: f"/find?q={rng.choice([self._place(), 'a', 'Station+Road+1'])}": 2,
            lambda: f"/isochrone?from={self._place()}&minutes=1": 0.05,
            lambda: f"/page/trip?from={self._place()}&to={self._place()}": 0.1,
            lambda: "/health": 2,
        }
        url = rng.choices(list(weights), list(weights.values()))[0]()
        is_bad = rng.random() < 0.25
        if rng.random() < 0.05:
            pairs = [point[::-1] for point in rng.sample(self._points, 2)]
            body = json.dumps({"coordinates": pairs, "steps": False, "radiuses": [None, 50]})
            return "/route/v1/car", (self._spoilt(body) if is_bad else body).encode()
        return (f"/{quote(self._spoilt(url[1:]), safe='/?&=,;%')}" if is_bad else url), None

    def _some(self, count: int) -> str:
        return coordinates(*self._rng.sample(self._points, count))

    def _place(self) -> str:
        return "{},{}".format(*self._rng.choice(self._points))

    def _trace(self) -> str:
        (lat, lon), step = self._rng.choice(self._points), self._rng.uniform(-2e-4, 2e-4)
        return coordinates(*((lat + at * step, lon + at * 1e-4) for at in range(5)))

    def _spoilt(self, text: str) -> str:
        at = self._rng.randrange(len(text))
        return text[:at] + self._rng.choice(_NOISE) + text[at + self._rng.randrange(3) :]


def send(server: Server, traffic: Traffic, count: int) -> Counter[int]:
    """The statuses. A connection that fails raises."""
    statuses: Counter[int] = Counter()
    with closing(HTTPConnection(HOST, server.port, timeout=60)) as connection:
        for _ in range(count):
            url, body = traffic.request()
            headers = {"Content-Type": "application/json"} if body else {}
            connection.request("POST" if body else "GET", url, body, headers)
            response = connection.getresponse()
            response.read()
            statuses[response.status] += 1
    return statuses


def memory_bytes(server: Server) -> int:
    """Without the mapped graph and libraries, of which more is touched as time goes on."""
    sizes = [each.memory_info() for each in server.processes]
    return sum(size.rss - getattr(size, "shared", 0) for size in sizes)


def main() -> None:
    parser = map_parser("soak", __doc__)
    parser.add_argument("--requests", type=positive, default=100_000, help="default: %(default)s")
    args = parser.parse_args()
    space = open_workspace(args)
    points = [point.position for point in road_points(space)]
    graph = space.folder / "soak.convroute"
    shutil.copyfile(space.graph(), graph)
    traffics = [Traffic(points, space.seed + number) for number in range(CONNECTIONS)]
    share = -(-args.requests // (ROUNDS * CONNECTIONS))
    statuses: Counter[int] = Counter()
    sizes_bytes = []
    with our_server(graph) as server, ThreadPoolExecutor(CONNECTIONS) as pool:
        for number in range(1, ROUNDS + 1):
            sending = [pool.submit(send, server, traffic, share) for traffic in traffics]
            if profile := REBUILDS.get(number):
                options = "-q", "--no-addresses", "--profile", profile
                run(convroute_command("build", space.source, "-o", graph, *options))
                sending += [pool.submit(send, server, Traffic(points, -number), share)]
            elif number in REBUILDS:
                graph.write_bytes(graph.read_bytes()[:-1000])
            statuses += sum((each.result() for each in sending), Counter())
            time.sleep(0.5)
            sizes_bytes.append(memory_bytes(server))
            progress(f"{statuses.total():,} requests, {megabytes(sizes_bytes[-1])}")
    growth = sizes_bytes[-1] / sizes_bytes[WARM_ROUNDS - 1] - 1
    print(f"### {space.name}\n")
    print(f"- Statuses of {statuses.total():,} requests: {dict(sorted(statuses.items()))}.")
    print(f"- Memory after each tenth: {', '.join(map(megabytes, sizes_bytes))}.")
    print(f"- Growth in the second half: {growth:+.1%}.\n- {machine_note()}")
    if max(statuses) >= 500 or growth > MOST_GROWTH:
        sys.exit("The server failed a request, or grew.")


if __name__ == "__main__":
    main()
