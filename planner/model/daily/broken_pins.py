"""The pins that a plan by days does not keep, and what stands in their way, in words."""

from planner.calendar.workdays import day_text
from planner.model.arrays import AT_HOME
from planner.model.daily.hangar import DockTime
from planner.model.daily.judge import DayVerdict
from planner.model.daily.problem import DayPin, DayProblem, HoursPin, StayPin, TourSpan
from planner.model.daily.replay import DayReplay
from planner.model.daily.rules import NO_DOCK, obstacle
from planner.model.instance import PHASE
from planner.model.plan import Event
from planner.units import to_hours
from planner.words import some

NOT_SHOWN = "no way to keep it was found"


def broken_pin_events(plan: DayVerdict) -> list[Event]:
    """Return an event for each pin that the plan does not keep, with what stood in its way."""
    problem, events = plan.fleet.problem, []
    for pin in plan.broken_pins:
        message = f"This plan does not keep the pin: {_describe(pin, problem)}"
        why = why_broken(plan, pin)
        events.append(Event("pin", _period_of(pin, problem), f"{message}, since {why}."))
    return events


def why_broken(plan: DayVerdict, pin: DayPin) -> str:
    """What keeps this plan from meeting a pin. It does not say that no other plan could."""
    if isinstance(pin, HoursPin):
        return _why_not_flown(plan, pin)
    if isinstance(pin, StayPin):
        return _why_not_begun(plan, pin)
    return why_not_served(plan, pin) or NOT_SHOWN


def _describe(pin: DayPin, problem: DayProblem) -> str:
    """Put a pin into words, such as "501 enters on 4 May"."""
    when = problem.period_name(_period_of(pin, problem))
    if isinstance(pin, StayPin):
        does = "enters" if pin.check == PHASE else f"leaves for its {pin.check}"
        return f"{pin.tail} {does} on {day_text(pin.day, problem.today)}"
    does = (
        f"flies {to_hours(pin.hours)} h" if isinstance(pin, HoursPin) else f"serves {pin.mission}"
    )
    return f"{pin.tail} {does} in {when}"


def _period_of(pin: DayPin, problem: DayProblem) -> int:
    """Return the plan's number for the period in which a pin falls or begins."""
    if isinstance(pin, HoursPin):
        return pin.period
    day = pin.day if isinstance(pin, StayPin) else pin.first
    return max(1, sum(problem.period(n + 1).start <= day for n in range(problem.periods)))


def _why_not_flown(plan: DayVerdict, pin: HoursPin) -> str:
    """Say what kept an aircraft from flying its pinned hours."""
    fleet, period = plan.fleet, pin.period - 1
    aircraft, more = fleet.index[pin.tail], "" if period else " more"
    days = slice(*fleet.horizon.edges[period : period + 2])
    if fleet.down[days, aircraft].all():
        return "it is down then"
    most = min(fleet.period_cap[period, aircraft], fleet.day_cap[days, aircraft].sum())
    if most < pin.hours:
        return f"it may fly at most {to_hours(int(most))} h{more} then"
    if (most := fleet.most[period, fleet.squadron[aircraft]]) < pin.hours:
        return f"its squadron may fly at most {to_hours(int(most))} h{more} then"
    if (plan.replay.serves[days, aircraft] != AT_HOME).any():
        return "it is deployed for some of that time"
    flown = to_hours(int(plan.flown[period, aircraft]))
    return f"no way was found to fly it more than {flown} h{more} then"


def _why_not_begun(plan: DayVerdict, pin: StayPin) -> str:
    """Replay the plan up to the pinned day, and ask the rules."""
    fleet, decisions = plan.fleet, plan.replay.plan
    replay, pinned = DayReplay(fleet), fleet.horizon.start_number(pin.day)
    place = fleet.index[pin.tail], fleet.check_names.index(pin.check)
    for day in range(pinned + 1):
        for _, aircraft, check in (start for start in decisions.starts if start[0] == day):
            if day < pinned or day in fleet.pinned_days.get((aircraft, check), ()):
                replay.start(aircraft, check)
        if day < pinned:
            replay.end_day(decisions.flown[day], decisions.serves[day])
    why = obstacle(replay, *place)
    if why == NO_DOCK:
        why += _what_fills_it(replay, *place)
    return f"on that day {why}" if why else NOT_SHOWN


def _what_fills_it(replay: DayReplay, aircraft: int, check: int) -> str:
    """Say what a station's docks are doing on the first day that it has none for a stay."""
    fleet, time = replay.fleet, replay.dock_time(aircraft, check)
    day = time.first + int(replay.hangars.free_docks[time.station, time.days].argmin())
    if not fleet.docks[time.station, day]:
        return f": none is open on {fleet.horizon.day_text(day)}"

    def holds(other: DockTime) -> bool:
        return other.station == time.station and other.first <= day <= other.last

    inside = [fleet.tails[stay.aircraft] for stay in replay.stays if holds(stay.time)]
    pinned = [fleet.tails[other] for (_, other, _), kept in replay.kept.items() if holds(kept)]
    taken = [f"taken by {some(inside)}"] if inside else []
    kept = [f"kept for the pin of {some(pinned)}"] if pinned else []
    return f": on {fleet.horizon.day_text(day)} the docks are {' or '.join([*taken, *kept])}"


def why_not_served(plan: DayVerdict, tour: TourSpan) -> str | None:
    """Say what kept an aircraft off a tour, and on which day, if a rule did."""
    fleet, replay = plan.fleet, plan.replay
    aircraft, mission = fleet.index[tour.tail], fleet.mission_index[tour.mission]
    days = range(fleet.days)[fleet.horizon.span(tour.first, tour.last)]
    missed = (d for d in days if fleet.wanted[d, mission] and replay.serves[d, aircraft] != mission)
    if (day := next(missed, None)) is None:
        return f"{tour.mission} does not run then"
    when = f"on {fleet.horizon.day_text(day)}"
    if not fleet.suits[aircraft, mission]:
        return f"it does not suit {tour.mission}"
    if replay.docked[day, aircraft]:
        return f"it is in a dock {when}"
    if replay.past_due[day, aircraft]:
        return f"it is past a date {when}"
    if fleet.down[day, aircraft]:
        return f"it is down {when}"
    if (other := replay.serves[day, aircraft]) != AT_HOME:
        return f"it is on {fleet.problem.missions[other].name} {when}"
    needed = max(fleet.spent + 1, fleet.mission_hours[day, mission])
    return f"its hours run out {when}" if replay.banks[day, aircraft] < needed else None
