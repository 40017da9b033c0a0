import pytest


@pytest.fixture
def save(tmp_path):
    """Return a function that saves a list, byte for byte, and gives its path."""

    def write(content, encoding="utf-8"):
        path = tmp_path / "list"
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return str(path)

    return write
