"""The terminal is told the whole of a failure, and a page all but its paths and commands."""

import pytest

from service.failures import failure_advice
from webui.remedy_words import in_browser

ON_A_PAGE = {
    "The database /srv/our wing/planner.db cannot be used: its disk is full. Make room there.": (
        "The database planner.db cannot be used: its disk is full. Make room there."
    ),
    "The database postgresql://planner@db/wing cannot be used: it is starting up": (
        "The database cannot be used: it is starting up"
    ),
    "Red/log.csv cannot be moved: C:\\wing\\inbox\\archive: Access is denied": (
        "Red/log.csv cannot be moved: archive: Access is denied"
    ),
    "planner failed: KeyError(3). Run it with PLANNER_DEBUG=1 to see where.": (
        "planner failed: KeyError(3)."
    ),
    "/srv/wing/planner.toml, wing.horizon: must be 1 or more. `planner doctor` says more.": (
        "wing.horizon: must be 1 or more."
    ),
}


@pytest.mark.parametrize("failure", ON_A_PAGE)
def test_a_page_keeps_the_cause_of_a_failure_and_names_no_path_or_command(failure):
    assert failure_advice(failure) == failure
    assert in_browser(failure_advice(failure)) == ON_A_PAGE[failure]
