"""Finds the real maps and sample files, which are too large to live in the repository."""

import os
from pathlib import Path

import pytest

REPOSITORY = Path(__file__).resolve().parent.parent


def shared_path(relative: str) -> Path:
    """The path of a file or folder in the test data; skips the calling test if it is absent."""
    path = (REPOSITORY / os.environ.get("CONVROUTE_TEST_DATA", "../shared") / relative).resolve()
    if not path.exists():
        pytest.skip(f"{relative} is absent; set CONVROUTE_TEST_DATA to the test data folder")
    return path
