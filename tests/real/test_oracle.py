"""Real maps against times computed with SciPy alone."""

import csv
import subprocess
import sys

import pytest

import convroute
from tests.shared_data import shared_path

ROUNDING_S = 0.05


@pytest.mark.parametrize("name", ["pt-porto", "de-rhein-neckar", "mt-malta"])
def test_two_hundred_trips_equal_the_oracle(name, tmp_path):
    plain, answers = tmp_path / "plain.osm.pbf", tmp_path / "trips.csv"
    oracle, source = shared_path("tools/oracle.py"), shared_path(f"osm/{name}.osm.pbf")
    # The oracle knows no turn rules, and primary roads have none about hairpins.
    command = [sys.executable, oracle, source, plain, answers, "--high-class", "primary"]
    subprocess.run(command, check=True)
    graph = convroute.build_graph(plain, tmp_path / "plain.convroute", high="primary")
    router = convroute.Router(graph)
    rows = list(csv.DictReader(answers.read_text().splitlines()))
    assert len(rows) == 200
    for row in rows:
        ends = row["from"], row["to"]
        for column, limit, options in [
            ("low_only_s", 0, {"max_entries": 0}),
            ("scp_s", 1, {"algorithm": "all"}),
            ("scp_s", 1, {"algorithm": "exact"}),
            ("scp_s", 1, {"algorithm": "convpath"}),
            ("two_entries_s", 2, {"max_entries": 2}),
            ("sp_s", 100, {"algorithm": "fastest"}),
        ]:
            route = router.route(*ends, **options)
            assert (route.entries <= limit) == bool(row[column])
            if row[column]:
                assert route.duration_s == pytest.approx(float(row[column]), abs=ROUNDING_S)
        for delta in (0.05, 0.3, 2):
            route = router.route(*ends, delta=delta)
            assert route.convenient == bool(row["scp_s"])
            assert not route.convenient or route.cp_over_scp <= 1 + delta
