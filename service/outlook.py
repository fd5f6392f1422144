"""The outlook of a live wing, and its score on the wing's own past."""

from collections.abc import Callable
from datetime import date

from planner.calendar.periods import AsOf
from planner.days.held import is_followed
from planner.days.outlook import Outlook
from planner.days.versions import PlanVersion
from planner.errors import InputError
from planner.study.outlook.backtest import Backtest, backtest
from planner.study.outlook.forecast import USUAL_PERIODS, outlook_of_wing
from planner.words import one_of
from service.situation import Situation, read_situation
from service.wing import Wing
from storage.beginning import not_begun_text
from storage.database.store import Records
from storage.logbook import experience_of, read_logbook


def read_outlook(
    wing: Wing, day: date | None = None, periods: int | None = None, squadron: str | None = None
) -> Outlook:
    """Look so many periods ahead from a day. Raises InputError if the wing has no aircraft then."""
    as_of, periods = wing.as_of(day), periods or USUAL_PERIODS
    with wing.store.reading() as records:
        situation = read_situation(records, as_of)
        name = _squadron(records, situation, squadron)
        night = situation.outlook
        if night and as_of.whole_day and night.is_in_force and len(night.outlook.fit) == periods:
            outlook = night.outlook
        else:
            experience, version = experience_of(records, as_of), _plan_to_follow(situation)
            outlook = outlook_of_wing(
                experience, situation.rules, situation.state, version, periods
            )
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
        name = _squadron(records, read_situation(records, as_of), squadron)
        logbook = read_logbook(records, AsOf(as_of.day))
        return backtest(logbook, lambda on: records.states.on(AsOf(on)), periods, name, on_progress)


def _squadron(records: Records, situation: Situation, given: str | None) -> str | None:
    """Return the squadron that was meant. Raises InputError if the wing has no aircraft."""
    state = situation.state
    if not state.aircraft:
        raise InputError(not_begun_text(records, state.day) or "The wing has no aircraft.")
    return None if given is None else one_of(state.squadrons, given, "squadron")


def _plan_to_follow(situation: Situation) -> PlanVersion | None:
    """Return the plan in force, unless nobody flies to it or it knew what was still to happen."""
    version, as_of = situation.version, situation.as_of
    if version is None or not is_followed(version, situation.state):
        return None
    made_on = version.made_at.astimezone(situation.rules.zone).date()
    has_hindsight = any(as_of.day <= each.day <= made_on for each in version.basis.downtimes)
    return None if has_hindsight and not as_of.whole_day else version
