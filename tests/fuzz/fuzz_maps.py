"""Fuzz the PBF decoder: `python -m tests.fuzz.fuzz_maps -max_total_time=60`."""

import contextlib
import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["convroute"]):
    from convroute.build.collect import collect
    from convroute.errors import InputError
    from tests.osm.map_files import PLACES_XML, converted, saved

FOLDER = tempfile.TemporaryDirectory()
MAPS = [
    converted(Path(FOLDER.name), f"pbf,pbf_compression=none,{option}", PLACES_XML)
    for option in ("pbf_dense_nodes=false", "locations_on_ways=true")
]


def fuzz(edits):
    """Each three bytes are a place in a whole map and what to put there."""
    content = bytearray(MAPS[len(edits) % len(MAPS)])
    for at in range(0, len(edits) - 2, 3):
        content[int.from_bytes(edits[at : at + 2]) % len(content)] = edits[at + 2]
    with contextlib.suppress(InputError):
        collect(saved(Path(FOLDER.name), bytes(content)), lambda stage: None)


if __name__ == "__main__":
    atheris.Setup(sys.argv, fuzz)
    atheris.Fuzz()
