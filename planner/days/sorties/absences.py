"""An aircraft is not there to fly while the record or the plan has it down, away or in a dock."""

from datetime import date

from planner.days.stays_now import stays_now
from planner.days.versions import PlanVersion
from planner.ledger.aircraft import AircraftState
from planner.ledger.checks.programme import Programme
from planner.ledger.missions import last_day_out
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.model.sorties.problem import Absence


def absences_of(
    aircraft: AircraftState, state: WingState, programme: Programme, version: PlanVersion, days: int
) -> dict[int, Absence]:
    """Return why an aircraft is absent on each of so many days from today on which it is."""
    spans: list[tuple[date, date | None, Absence]] = [
        (each.day, each.last_day, "down") for each in state.downtimes if each.tail == aircraft.tail
    ]
    tours = [t for t in version.tours if t.tail == aircraft.tail and t.mission in state.missions]
    tours = [tour for tour in tours if state.missions[tour.mission].aircraft]
    spans += [(tour.start, tour.end, "away") for tour in tours]
    if (out := aircraft.deployment) and not aircraft.is_presumed_home:
        is_planned = any(tour.mission == out.mission and tour.covers(state.day) for tour in tours)
        if out.last_day or not is_planned:
            spans.append((out.day, last_day_out(out, state.missions), "away"))
    for stay in stays_now(aircraft, version, state.day, programme):
        # If the record has it in a dock past its last day, no day is known for its release.
        is_stuck = stay.progress == "overrun" and (aircraft.in_station or aircraft.away)
        spans.append((stay.start, None if is_stuck else stay.end, "stay"))
    return {
        day: absence
        for first, last, absence in spans
        for day in range(
            max(0, (first - state.day).days), min(days, ((last or date.max) - state.day).days + 1)
        )
    }


def renewals_of(
    aircraft: AircraftState, state: WingState, rules: WingRules, version: PlanVersion, days: int
) -> dict[int, tuple[str, ...]]:
    """Return the checks that an aircraft's stays renew, by each last day within so many."""
    found: dict[int, tuple[str, ...]] = {}
    phase_clears = rules.check_of(aircraft.squadron).clears
    for stay in stays_now(aircraft, version, state.day, rules.programme):
        if stay.end and 0 <= (day := (stay.end - state.day).days) < days:
            cleared = rules.programme.cleared_by(stay.check, phase_clears)
            found[day] = (*found.get(day, ()), stay.check, *cleared)
    return found
