"""A slip on the command line is answered with what was probably meant."""

import shutil

import pytest

TRIP = ("route", "--from", "Tarvik", "--to", "Norwen")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("rout",), "Did you mean route?"),
        (("fly",), "No such command 'fly'.\nSee `convroute -h`."),
        ((*TRIP, "--json"), "Give --format json."),
        ((*TRIP, "--profile", "drive"), "`convroute build MAP --profile ...`"),
        (("route", "--from", "45.03,", "-29.97", "--to", "Norwen"), "quotes round coordinates"),
        ((*TRIP, "--avoid", "toll", "ferry"), "commas between the values"),
    ],
)
def test_wrong_usage(cli, arguments, words):
    done = cli(*arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert words in done.stderr


def test_a_file_named_without_its_suffix(cli, sample_graph, tmp_path):
    shutil.copy(sample_graph, tmp_path / "sample.convroute")
    (tmp_path / "van.toml").touch()
    assert "Did you mean sample.convroute?" in cli(*TRIP, "-g", "sample").stderr
    assert "Did you mean van.toml?" in cli("build", "map.osm", "--profile", "van").stderr


def test_a_percentage_without_its_sign(cli):
    assert "For 10 per cent, write 10%." in cli(*TRIP, "--max-detour", "10").stderr
    assert cli(*TRIP, "--max-detour", "10%").stderr == ""


def test_a_list_of_the_wrong_kind(cli):
    trips = "from_lat,from_lon,to_lat,to_lon,via\n45.03,-29.97,45.05,-29.97,Kelda\n"
    assert "is for `convroute batch`" in cli("matrix", "-", input=trips).stderr
    assert "The column 'via' is only copied" in cli("batch", "-", input=trips).stderr
