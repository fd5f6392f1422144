import pytest


@pytest.fixture
def saved(tmp_path):
    """Saves lines as log.csv."""

    def save(*lines, encoding="utf-8", newline="\n"):
        path = tmp_path / "log.csv"
        path.write_bytes((newline.join(lines) + newline).encode(encoding))
        return path

    return save
