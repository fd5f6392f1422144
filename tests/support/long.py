"""Long runs are left out of `python run.py test`. `.ci/run` runs all but the soak among them."""

import pytest

SOAK = pytest.mark.long, pytest.mark.soak


def long_after(count: int, cases, *, soak_after: int | None = None) -> list:
    """These cases, of which all but the first few are long runs, and the last may be a soak."""
    cases = list(cases)
    end = len(cases) if soak_after is None else soak_after
    return [
        *cases[:count],
        *(pytest.param(each, marks=pytest.mark.long) for each in cases[count:end]),
        *(pytest.param(each, marks=SOAK) for each in cases[end:]),
    ]
