"""Places by name."""

import re

import pytest

from convroute import UsageError
from convroute.names import fold
from tests.drawn import LOW


@pytest.mark.parametrize(
    ("name", "typed"),
    [
        ("São João", "sao  JOAO"),
        ("Hauptstraße", "HAUPTSTRASSE"),
        ("Ħal-Għargħur", "hal gharghur"),
        ("Łódź", "lodz"),
        ("Ærøskøbing", "aeroskobing"),
        ("İzmir", "izmir"),
        ("Αθήνα", "ΑΘΗΝΑ"),
        ("Орёл", "орел"),
        ("St. John’s", "st john's"),
        ("ＡＢＣ", "abc"),
    ],
)
def test_folding_ignores_case_accents_and_punctuation(name, typed):
    assert fold(name) == fold(typed)


def test_folding_keeps_the_marks_that_make_another_word():
    assert fold("かき") != fold("かぎ")
    assert fold("कल") != fold("काल")


def test_names_in_any_script_and_other_names(draw):
    nodes = {"a": {"place": "city", "name": "臺北市", "name:en": "Taipei"}}
    world = draw("a b m c", {"ab": LOW, "bmc": LOW | {"name": "忠孝東路"}}, nodes)
    assert world.path("臺北市", "忠孝東路") == world.path("taipei", "m") == "abm"


def test_a_town_tells_two_streets_apart(sample):
    with pytest.raises(UsageError, match="fits 2 places") as refusal:
        sample.route("Mill Lane", "belme")
    listed = re.findall(r"(\S+) \(street near (\w+)\)", str(refusal.value))
    assert sorted(town for _, town in listed) == ["Tarvik", "Wendle"]
    for coordinates, town in listed:
        assert sample.route(coordinates, f"mill lane, {town}").distance_m < 0.2


def test_a_town_tells_two_villages_apart(draw):
    village = {"place": "village", "name": "Outeiro"}
    nodes = {"a": village, "d": village, "b": {"place": "town", "name": "Maia"}}
    world = draw("ab         cd", {"abcd": LOW}, nodes, cell_m=1000)
    assert world.path("Outeiro, Maia", "Maia") == "ab"
    with pytest.raises(UsageError, match="fits 2 places"):
        world.route("Outeiro", "Maia")


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("Tarvick", "Did you mean 'Tarvik'"),
        ("Mil Lane, Tarvik", "Did you mean 'Mill Lane'"),
        ("Mill Lane, Wendel", "Did you mean 'Wendle'"),
        ("Mill Lane, Norwen", "No 'Mill Lane' lies near Norwen"),
        ("Zzyzx", "Give LAT,LON"),
    ],
)
def test_an_unknown_name_gets_suggestions(sample, typed, message):
    with pytest.raises(UsageError, match=message):
        sample.route(typed, "Norwen")
