"""A set of ids is stored as runs, such as "3-9 12", since a log's entries are mostly in a row."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence


def as_runs(ids: Iterable[int]) -> str:
    """Write a set of ids as runs."""
    runs: list[list[int]] = []
    for each in sorted(set(ids)):
        if runs and runs[-1][1] == each - 1:
            runs[-1][1] = each
        else:
            runs.append([each, each])
    return " ".join(f"{first}-{last}" if first < last else str(first) for first, last in runs)


def ids_in(runs: str) -> set[int]:
    """Return every id of some runs."""
    return {each for first, last in _ends(runs) for each in range(first, last + 1)}


def ids_among(runs: str, sorted_ids: Sequence[int]) -> Iterator[int]:
    """Yield those of the sorted ids that are in some runs."""
    for first, last in _ends(runs):
        for place in range(bisect_left(sorted_ids, first), bisect_right(sorted_ids, last)):
            yield sorted_ids[place]


def _ends(runs: str) -> Iterator[tuple[int, int]]:
    """Yield the first and the last id of each run."""
    for run in runs.split():
        first, _, last = run.partition("-")
        yield int(first), int(last or first)
