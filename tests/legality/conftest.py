from functools import partial

import pytest

from tests.legality.sketch import Sketch


@pytest.fixture
def sketch(tmp_path):
    return partial(Sketch, tmp_path)
