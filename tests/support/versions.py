"""Plans by periods, written out by hand, for what is made of them afterwards."""

from dataclasses import replace
from datetime import UTC, datetime

from planner.days.basis import Basis
from planner.days.bookings import stays_by_periods
from planner.days.docks import in_docks
from planner.days.versions import PlanVersion
from planner.model.plan import AircraftPlan, Plan
from planner.snapshot.instance import next_instance
from tests.support.ledger import RULES, figures, fold


def planned(tail="501", hours=(), entries=(), exits=(), work=()):
    """Twelve periods, with nothing in those not given."""

    def tenths(amounts):
        return tuple(round(10 * amount) for amount in (*amounts, *[0] * 12)[:12])

    return AircraftPlan(tail, "Red", tenths(hours), tenths(work), entries, exits, {})


def version(entries, day, *rows):
    state = fold([*figures(15), *entries], day)
    plan = Plan("afh1", 100, None, 0, 0, 0, rows, (), ())
    basis = replace(Basis.of(state, RULES, 12, {}), daily_limits=None)
    instance = next_instance(state, RULES)
    stays = in_docks(stays_by_periods(rows, basis), basis, instance)
    return PlanVersion(1, datetime.now(UTC), basis, instance, plan, None, stays=stays)
