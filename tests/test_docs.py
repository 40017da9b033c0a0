"""The manual's commands and examples are run as they stand."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from docs import make_commands

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    text = (ROOT / page).read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


@pytest.fixture
def run(tmp_path):
    """Run a program in a folder that holds `fixtures/`, with the installed command on the path."""
    shutil.copytree(ROOT / "fixtures", tmp_path / "fixtures")
    environment = {name: value for name, value in os.environ.items() if name != "CONVROUTE_GRAPH"}
    environment["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{environment['PATH']}"
    environment["PYTHONIOENCODING"] = "utf-8"

    def run_program(*command):
        options = {"capture_output": True, "encoding": "utf-8", "timeout": 200}
        done = subprocess.run(command, cwd=tmp_path, env=environment, check=False, **options)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run_program


def shell(run, script):
    for tool in ("bash", "jq", "ogr2ogr", "xargs"):
        if (tool == "bash" or tool in script) and not shutil.which(tool):
            pytest.skip(f"{tool} is not installed")
    return run("bash", "-euo", "pipefail", "-c", script)


def test_the_readme_commands_print_what_it_shows(run):
    ran = 0
    for block in blocks("README.md", "console"):
        for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
            printed = shell(run, command)
            assert not shown.strip() or printed == shown, command
            ran += 1
    assert ran >= 5


@pytest.mark.skipif(not shutil.which("make"), reason="make is not installed")
def test_the_make_targets_that_the_manual_names_exist():
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    targets = set(re.findall(r"(?:`|^)make ([a-z]+)", text, re.MULTILINE))
    assert {"demo", "test", "bench"} <= targets
    subprocess.run(["make", "--dry-run", *targets], cwd=ROOT, check=True, capture_output=True)


@pytest.mark.parametrize(
    ("script", "printed"),
    list(
        zip(
            blocks("docs/recipes.md", "bash"),
            [
                "40\n",
                "Ostrey needs the ferry\n",
                "Kelda.gpx\nNorwen.gpx\nWendle.gpx\n",
                "Kelda\n",
                "Kelda: 1\nWendle: 0\n",
                "Feature Count: 3\n",
            ],
            strict=True,
        )
    ),
    ids=["jq", "status", "xargs", "batch", "co-process", "gdal"],
)
def test_shell_recipes(run, sample_graph, tmp_path, script, printed):
    shutil.copy(sample_graph, tmp_path)
    assert shell(run, script) == printed


@pytest.mark.parametrize(
    ("page", "number", "needs", "words"),
    [
        ("README.md", 0, "numpy", "2371.909 1"),
        ("docs/python.md", 0, "numpy", "Head north"),
        ("docs/python.md", 1, "distributed", "NaN"),
        ("docs/recipes.md", 0, "pandas", "40.0"),
    ],
)
def test_python_examples(run, sample_graph, tmp_path, page, number, needs, words):
    pytest.importorskip(needs)
    shutil.copy(sample_graph, tmp_path)
    (tmp_path / "example.py").write_text(blocks(page, "python")[number], encoding="utf-8")
    printed = run(sys.executable, "example.py")
    assert words in printed
    assert needs != "distributed" or "Tarvik  Norwen    2393" in printed


def test_the_command_reference_is_the_help():
    """In a new process, since click remembers how another test ran a command."""
    script = "from docs.make_commands import page; print(page(), end='')"
    command = [sys.executable, "-X", "utf8", "-c", script]
    expected = subprocess.check_output(command, cwd=ROOT, encoding="utf-8")
    assert make_commands.PAGE.read_text(encoding="utf-8") == expected, (
        "python -m docs.make_commands"
    )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere_and_the_readme_lists_every_page(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            titles = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", t.lower()).replace(" ", "-") for t in titles]
    assert page.name == "README.md" or f"(docs/{page.name})" in PAGES[0].read_text(encoding="utf-8")
