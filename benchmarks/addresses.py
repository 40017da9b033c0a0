"""Look up addresses from a map's raw data, typed in several styles, and time the gazetteer."""

import random
import time
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import median, quantiles

import osmium

import convroute
from benchmarks.processes import convroute_command, run, run_watched
from benchmarks.report import Row, machine_note, megabytes, print_report, seconds
from benchmarks.timing import medians_s, race, race_builds
from benchmarks.workspace import Workspace, map_parser, open_workspace, positive
from convroute.sphere import Position, distance_m, spell

NEAR_M, FAR_M = 100, 500
LOOK_UP_BUDGET_S = 0.005
_SHORT = {"Street": "St", "Road": "Rd", "Avenue": "Ave", "Drive": "Dr", "Close": "Cl", "Lane": "Ln"}
_SHORT |= {"Boulevard": "Blvd", "Avenida": "Av.", "West": "W", "East": "E", "North": "N"}
_SHORT |= {"South": "S", "Place": "Pl", "Crescent": "Cres", "Terrace": "Ter", "Highway": "Hwy"}
_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae", "Ö": "Oe", "Ü": "Ue"})


@dataclass(frozen=True)
class Address:
    number: str
    street: str
    postcode: str
    town: str
    position: Position


def _joined(*parts: str) -> str:
    return ", ".join(filter(None, map(str.strip, parts)))


def _shortened(street: str) -> str:
    return " ".join(_SHORT.get(word, word) for word in street.split()).replace("strasse", "str.")


def _in_ascii(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.translate(_SPELT_OUT))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


STYLES: dict[str, Callable[[Address], str]] = {
    "number first": lambda a: _joined(f"{a.number} {a.street}", a.town),
    "number last": lambda a: _joined(f"{a.street} {a.number}", f"{a.postcode} {a.town}"),
    "postal": lambda a: _joined(f"{a.number} {a.street}", a.town, a.postcode),
    "no commas": lambda a: f"{a.street} {a.number} {a.town}".lower(),
    "shortened": lambda a: _joined(f"{a.number} {_shortened(a.street)}", f"{a.town} {a.postcode}"),
    "no accents": lambda a: _in_ascii(_joined(a.street, a.number, a.town)).upper(),
}


@dataclass(frozen=True)
class Outcome:
    text: str
    off_m: float | None  # from the address to where a trip to it ends; None if it was refused
    has_warning: bool
    time_s: float
    is_found: bool = False  # whether the address itself was found near, before snapping

    @property
    def is_near(self) -> bool:
        return self.off_m is not None and self.off_m <= NEAR_M

    @property
    def is_silently_far(self) -> bool:
        return self.off_m is not None and self.off_m > FAR_M and not self.has_warning


def raw_addresses(source: Path) -> list[Address]:
    """Read with osmium, so that nothing is shared with the build."""
    objects = osmium.FileProcessor(source, osmium.osm.NODE | osmium.osm.WAY).with_locations()
    found = []
    for item in objects.with_filter(osmium.filter.KeyFilter("addr:housenumber")):
        nodes = item.nodes if isinstance(item, osmium.osm.Way) else [item]
        points = [(n.lat, n.lon) for n in nodes if n.location.valid()]  # type: ignore[union-attr]
        if points and "addr:street" in item.tags:
            lat, lon = (sum(axis) / len(points) for axis in zip(*points, strict=True))
            keys = ("housenumber", "street", "postcode", "city")
            number, street, postcode, town = (item.tags.get(f"addr:{key}") or "" for key in keys)
            found.append(Address(number, street, postcode, town, (lat, lon)))
    return found


def try_addresses(graph: Path, addresses: list[Address]) -> Iterator[Outcome]:
    """The styles take turns."""
    styles = list(STYLES.values())
    with convroute.Router(graph) as router:
        for number, address in enumerate(addresses):
            text, start_s = styles[number % len(styles)](address), time.thread_time()
            try:
                location = router._engine.places.resolve(text)
            except convroute.UsageError:
                yield Outcome(text, None, False, time.thread_time() - start_s)
                continue
            time_s = time.thread_time() - start_s
            try:
                quiet = location._replace(warnings=())
                end = router.route(quiet, quiet).coordinates[0]  # type: ignore[arg-type]
            except convroute.NoRouteError:
                end = location.lat, location.lon
            is_found = distance_m((location.lat, location.lon), address.position) <= NEAR_M
            off_m = distance_m(end, address.position)
            yield Outcome(text, off_m, bool(location.warnings), time_s, is_found)


def accuracy_rows(outcomes: list[Outcome]) -> Iterator[Row]:
    def counted(count: float) -> str:
        return f"{count:.0f}"

    total, times_s = len(outcomes), [outcome.time_s for outcome in outcomes]
    found = sum(outcome.is_found for outcome in outcomes)
    yield Row(f"Found within {NEAR_M} m", found, "addresses", total, counted, at_least=0.97)
    near = sum(outcome.is_near for outcome in outcomes)
    yield Row(f"Trips that end within {NEAR_M} m", near, "addresses", total, counted, at_least=0.97)
    far = sum(outcome.is_silently_far for outcome in outcomes)
    yield Row(f"Over {FAR_M} m away without a warning", far, "addresses", total, counted, at_most=0)
    refused = sum(outcome.off_m is None for outcome in outcomes)
    yield Row("Refused", refused, "addresses", total, counted)
    yield Row("A look-up, median", median(times_s), "budget", LOOK_UP_BUDGET_S, seconds, at_most=1)
    slow_s = quantiles(times_s, n=100)[-1]
    yield Row("A look-up, 99th percentile", slow_s, "budget", LOOK_UP_BUDGET_S, seconds, at_most=1)


def process_rows(graph: Path, addresses: list[Address]) -> Iterator[Row]:
    def route(style: Callable[[Address], str]) -> Callable[[Address], None]:
        command = convroute_command("route", "-g", graph, "--format", "json")
        start = spell(addresses[0].position)
        return lambda a: run([*command, f"--from={start}", f"--to={style(a)}"], (0, 2, 3))

    sides = {"text": route(STYLES["number last"]), "point": route(lambda a: spell(a.position))}
    times = race(sides, addresses[:41])
    text_s, point_s, _ = medians_s(times["text"], times["point"])
    yield Row("`route` to an address", text_s, "to coordinates", point_s, seconds, at_most=1.15)


def build_rows(space: Workspace) -> Iterator[Row]:
    bare = space.folder / "no-addresses.convroute"
    command = convroute_command("build", space.source, "-o", bare, "--no-addresses")
    whole = convroute_command("build", space.source, "-o", space.folder / "addresses.convroute")
    (ours, _), (theirs, _) = race_builds(lambda: run_watched(whole), lambda: run_watched(command))
    peer = "`--no-addresses`"
    yield Row("`build`", ours.wall_s, peer, theirs.wall_s, seconds, at_most=1.3)
    yield Row("`build`, peak memory", ours.peak_bytes, peer, theirs.peak_bytes, megabytes, 1.3)


def main() -> None:
    parser = map_parser("addresses", __doc__)
    parser.add_argument("--count", type=positive, default=500, help="addresses (default: 500)")
    parser.add_argument("--quick", action="store_true", help="time no processes and no builds")
    parser.add_argument("--misses", action="store_true", help="list the addresses that miss")
    args = parser.parse_args()
    space = open_workspace(args)
    graph = convroute.build_graph(space.source, space.folder / "addresses.convroute")
    every = raw_addresses(space.source)
    if len(every) < 2:
        raise SystemExit(f"{space.source} has no addresses. Give a map that has.")
    addresses = random.Random(space.seed).sample(every, min(args.count, len(every)))
    outcomes = list(try_addresses(graph, addresses))
    rows = list(accuracy_rows(outcomes))
    if not args.quick:
        rows += [*process_rows(graph, addresses), *build_rows(space)]
    notes = [f"Styles, in turn: {', '.join(STYLES)}. Look-ups are in processor time."]
    if args.misses:
        notes += [str(replace(o, time_s=round(o.time_s, 4))) for o in outcomes if not o.is_near]
    print_report(space.name, rows, [*notes, machine_note()])


if __name__ == "__main__":
    main()
