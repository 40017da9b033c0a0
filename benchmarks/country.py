"""Build a country-sized file with all its buildings, beside merely reading it.

The file is made of copies of one small extract that has everything in it.
"""

import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.copies import write_copies
from benchmarks.processes import convroute_command, run_watched
from benchmarks.report import Row, machine_note, megabytes, print_report, seconds
from benchmarks.timing import progress, race_builds
from benchmarks.workspace import Workspace, map_parser, open_workspace, positive
from convroute.graph.reading import GraphFile

BYTES_FOR_EACH_JUNCTION = 900
_COUNTRY_BYTES = 100_000_000  # below this, Python and its libraries are much of the memory
_READ = "import osmium, sys; osmium.apply(osmium.io.Reader(sys.argv[1]))"


def copied(space: Workspace, count: int) -> Path:
    """It is made unless the work folder has it."""
    path = space.folder / f"{count}-copies.osm.pbf"
    if not path.exists():
        progress(f"Writing {path}")
        partial = path.with_name(f"partial-{path.name}")
        write_copies(space.source, count, partial)
        partial.replace(path)
    return path


def country_rows(source: Path, addresses: bool) -> Iterator[Row]:
    graph = source.with_name("copies.convroute")
    options = [] if addresses else ["--no-addresses"]
    progress(f"Building {source}")
    (ours, _), (reading, _) = race_builds(
        lambda: run_watched(convroute_command("build", source, "-o", graph, *options)),
        lambda: run_watched([sys.executable, "-c", _READ, source]),
    )
    junctions = GraphFile(str(graph)).facts["junctions"]
    what = f"{megabytes(source.stat().st_size)}, {junctions:,} junctions"
    most = None if addresses else 4
    yield Row(f"{what}: time", ours.wall_s, "osmium reading it", reading.wall_s, seconds, most)
    budget_bytes = BYTES_FOR_EACH_JUNCTION * junctions
    most = None if addresses or source.stat().st_size < _COUNTRY_BYTES else 1
    peer = f"{BYTES_FOR_EACH_JUNCTION} bytes for each junction"
    yield Row(f"{what}: memory", ours.peak_bytes, peer, budget_bytes, megabytes, most)


def main() -> None:
    parser = map_parser("country", __doc__)
    parser.add_argument(
        "--copies",
        type=positive,
        nargs="+",
        default=[6, 60],
        metavar="N",
        help="the sizes to measure (default: 6 60)",
    )
    parser.add_argument("--addresses", action="store_true", help="build with the addresses")
    args = parser.parse_args()
    space = open_workspace(args)
    rows = [row for n in args.copies for row in country_rows(copied(space, n), args.addresses)]
    notes = ["The files are synthetic: copies of one extract, which no road joins.", machine_note()]
    print_report(f"Copies of {space.name}", rows, notes)


if __name__ == "__main__":
    main()
