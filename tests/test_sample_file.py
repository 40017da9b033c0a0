"""The committed sample region is what its generator draws."""

from fixtures.make_sample import SAMPLE_PATH, draw_region


def test_the_committed_file_is_up_to_date():
    committed = SAMPLE_PATH.read_text(encoding="utf-8").splitlines()
    assert committed == draw_region().xml().splitlines(), "run `python -m fixtures.make_sample`"
