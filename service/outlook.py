"""The outlook of a live wing, and its score on the wing's own past."""

from collections.abc import Callable
from datetime import date

from planner.calendar.periods import AsOf
from planner.days.held import is_followed
from planner.days.outlook import Outlook
from planner.days.presumed import with_returns, with_write_offs
from planner.days.versions import PlanVersion
from planner.errors import InputError
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.reports.outlook.night import NightOutlook
from planner.study.outlook.backtest import Backtest, backtest
from planner.study.outlook.forecast import USUAL_PERIODS, outlook_of_wing
from planner.words import one_of
from saved_tables.collector import collector_paused
from service.wing import Wing
from storage.beginning import not_begun_text
from storage.database.store import Records
from storage.logbook import experience_of, read_logbook


def read_outlook(
    wing: Wing, day: date | None = None, periods: int | None = None, squadron: str | None = None
) -> Outlook:
    """Look so many periods ahead from a day. Raises InputError if the wing has no aircraft then."""
    as_of, periods = wing.as_of(day), periods or USUAL_PERIODS
    with collector_paused(), wing.store.reading() as records:
        rules, plan_id = records.rules, records.plans.id_published(as_of.day)
        version = records.plans.get(plan_id) if plan_id else None
        state = records.states.on(as_of)
        name = _squadron(records, state, squadron)
        night = NightOutlook.of(version, state, rules, records.past.last_change())
        if night and night.is_current and as_of.whole_day and len(night.outlook.fit) == periods:
            outlook = night.outlook
        else:
            version = (
                version if version and _is_to_be_followed(version, state, rules, as_of) else None
            )
            state = with_returns(with_write_offs(state, rules, version), version)
            outlook = outlook_of_wing(experience_of(records, as_of), rules, state, version, periods)
    return outlook.only(name) if name else outlook


def own_outlook(wing: Wing, squadron: str, day: date | None, periods: int | None) -> Outlook:
    """Return a squadron's outlook, with nothing of any other."""
    outlook = read_outlook(wing, day, periods).as_seen_by(squadron)
    if outlook is None:
        raise InputError(f"{squadron} has no aircraft.")
    return outlook


def read_backtest(
    wing: Wing,
    day: date | None = None,
    periods: int | None = None,
    squadron: str | None = None,
    on_progress: Callable[[int, int], None] = lambda done, steps: None,
) -> Backtest:
    """Score the outlook on the periods that were over by a day, or on the last so many."""
    as_of = wing.as_of(day)
    with wing.store.reading() as records:
        name = _squadron(records, records.states.on(as_of), squadron)
        logbook = read_logbook(records, AsOf(as_of.day))
        return backtest(logbook, lambda on: records.states.on(AsOf(on)), periods, name, on_progress)


def _squadron(records: Records, state: WingState, given: str | None) -> str | None:
    """Return the squadron that was meant. Raises InputError if the wing has no aircraft."""
    if not state.aircraft:
        raise InputError(not_begun_text(records, state.day) or "The wing has no aircraft.")
    return None if given is None else one_of(state.squadrons, given, "squadron")


def _is_to_be_followed(
    version: PlanVersion, state: WingState, rules: WingRules, as_of: AsOf
) -> bool:
    """Whether a plan is flown to, and was made in ignorance of what happened from `as_of` on."""
    made_on = version.made_at.astimezone(rules.zone).date()
    has_hindsight = any(as_of.end <= each.day <= made_on for each in version.basis.downtimes)
    return is_followed(version, state) and not has_hindsight
