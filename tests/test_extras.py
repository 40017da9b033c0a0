import json

import pytest

from convroute.errors import UsageError
from convroute.extras import import_extra


def test_an_installed_library_is_returned():
    assert import_extra("json", "gis", "Reading") is json


def test_a_missing_library_gives_the_line_that_installs_it():
    with pytest.raises(UsageError, match=r"Reading needs absent, .* install 'convroute\[gis\]'$"):
        import_extra("absent.part", "gis", "Reading")


def test_a_broken_library_gives_its_own_complaint(tmp_path, monkeypatch):
    (tmp_path / "broken.py").write_text("raise ImportError('no libgdal')")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(UsageError, match=r"failed to load \(no libgdal\)"):
        import_extra("broken", "gis", "Reading")
