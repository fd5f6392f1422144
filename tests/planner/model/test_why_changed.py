"""Entries that are kept are never said to forgo a gain that should have moved them."""

from types import SimpleNamespace

import pytest

from planner.model.fleet import Fleet
from planner.model.instance_file import instance_from_json
from planner.model.why_changed import stability_event
from planner.solvers.cpsat.stability import published_again
from tests.support.instances import one_squadron, published, solved


@pytest.mark.parametrize(
    ("gain", "why"),
    [
        (0.004, "the best other plan found gains 0.40%"),
        (0.03, "they score within min_gain of the least that evenness_budget allows a new plan"),
    ],
)
def test_a_gain_is_given_as_the_reason_to_hold_still_only_if_it_is_below_min_gain(gain, why):
    data = one_squadron(30, 200, 300) | {"rolling": True}
    fleet = Fleet.of(instance_from_json(data | {"published": published(solved(data, "afh1"))}))
    kept = published_again(fleet)
    other = SimpleNamespace(objective=kept.objective * (1 + gain))
    event = stability_event(fleet, kept, other, "")
    assert event.message == f"The published entries are kept: {why}."
