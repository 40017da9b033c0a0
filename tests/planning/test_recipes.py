"""The recipes of docs/planning.md are run as they stand."""

import shutil
import sys

from tests.test_docs import blocks, run, shell  # noqa: F401 (`run` is a fixture)

PAGE = "docs/planning.md"


def test_the_recipes_print_what_they_should(run, sample_graph, tmp_path):  # noqa: F811
    shutil.copy(sample_graph, tmp_path)
    assert shell(run, "".join(blocks(PAGE, "bash"))).splitlines() == [
        "22",
        "[15,10,5]",
        "true",
        "id home bob cy ann",
    ]
    printed = run(sys.executable, "-c", "".join(blocks(PAGE, "python")))
    assert printed.startswith("True\n[0, ")
