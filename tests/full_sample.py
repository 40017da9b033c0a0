"""The sample region with an annex, so that no section of its graph is empty."""

from pathlib import Path

import osmium

import convroute

FIXTURES = Path(__file__).parent.parent / "fixtures"


def build_full_sample(folder, **options):
    objects, source = osmium.MergeInputReader(), Path(folder) / "full.osm.pbf"
    for name in ("sample.osm", "annex.opl"):
        objects.add_file(str(FIXTURES / name))
    with osmium.SimpleWriter(source, overwrite=True) as writer:
        objects.apply(writer)
    return convroute.build_graph(source, Path(folder) / "full.convroute", **options)
