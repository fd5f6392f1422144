import pytest

from storage.atomic import replacing, write_whole


def test_a_write_that_fails_half_way_leaves_the_old_file_and_no_draft(tmp_path):
    write_whole(path := tmp_path / "plan.csv", b"old")
    with pytest.raises(OSError, match=r"plan\.csv"), replacing(path) as draft:
        draft.write_bytes(b"half")
        raise OSError(28, "No space left on device")
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], b"old")
