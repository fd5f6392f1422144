"""The goes of the coming days come from the tasking or, with none, from the requirement."""

import math
from collections.abc import Iterator, Sequence
from datetime import date
from statistics import median_low

from planner.calendar.periods import DAY, Period
from planner.ledger.entries import Flight, TaskedGo
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState, natural
from planner.ledger.tasking import TaskingBook
from planner.model.sorties.problem import Go
from planner.units import SECONDS_PER_TENTH, Seconds

# A made-up sortie is this long where neither the settings nor the record say.
USUAL_SORTIE: Seconds = 15 * SECONDS_PER_TENTH
# A made-up day begins at this minute, and each of its goes takes up to this share of a squadron.
_FIRST_START, _SHARE_IN_A_GO = 8 * 60, 0.5
_DAY_MINUTES = 24 * 60


def goes_of(
    state: WingState,
    rules: WingRules,
    tasking: Sequence[TaskedGo],
    flights: Sequence[Flight],
    days: int,
) -> tuple[Go, ...]:
    """Return every go of so many days from today, by day and time. `flights` are recent ones."""
    book, goes = TaskingBook(tasking, rules), list[Go]()
    dates = [state.day + offset * DAY for offset in range(days)]
    for squadron in sorted({*state.squadrons, *(row.squadron for row in tasking)}):
        for offset, day in enumerate(dates):
            goes += [_as_go(row, offset) for row in book.on(squadron, day)]
        for period in sorted(set(map(rules.period_of, dates))):
            if squadron in state.squadrons and not book.covers(squadron, period):
                made_up = _made_up(state, rules, squadron, period, flights)
                goes += [go for go in made_up if go.day < days]
    return tuple(sorted(goes, key=lambda go: (go.day, go.start, go.squadron, natural(go.name))))


def _as_go(row: TaskedGo, day: int) -> Go:
    figures = row.takeoff // 60, row.duration, row.landings, row.aircraft
    return Go(day, row.squadron, row.name, *figures, tuple(row.needs.splitlines()), row.priority)


def _made_up(
    state: WingState, rules: WingRules, squadron: str, period: Period, flights: Sequence[Flight]
) -> Iterator[Go]:
    """Spread what is left of a period's requirement evenly over its flying days, as sorties."""
    tails = {each.tail for each in state.squadrons[squadron] if not each.deployment}
    own = [flight for flight in flights if flight.tail in tails and flight.duration]
    earlier = [flight for flight in own if flight.day < state.day]
    duration, landings = _usual_sortie(rules, squadron, earlier)
    left = required = state.requirements.get((squadron, period), 0)
    if period == state.period:
        # Today's own flights fill today's goes, so they must not shrink them too.
        today = sum(flight.duration for flight in own if flight.day == state.day)
        left = state.asked(squadron) - state.flown_by_squadron[squadron] + today
    days = rules.flying_days.among(period.days_from(state.day))
    if not days or left <= 0:
        return
    most = rules.catch_up * required / len(rules.flying_days.among(period.days_from(period.start)))
    if own_most := rules.squadron_hours_per_day.get(squadron):
        most = own_most * SECONDS_PER_TENTH
    a_day = min(left / len(days), most) / duration
    for place, day in enumerate(days):
        sorties = round(a_day * (place + 1)) - round(a_day * place)
        yield from _in_goes(state, rules, squadron, day, sorties, duration, landings)


def _usual_sortie(rules: WingRules, squadron: str, flights: list[Flight]) -> tuple[Seconds, int]:
    """Return a made-up sortie's length and landings: as set, or else the median on record."""
    tenths = rules.line.day_of(squadron).sortie_hours
    if not tenths and flights:
        tenths = max(1, round(median_low(each.duration for each in flights) / SECONDS_PER_TENTH))
    landings = median_low(each.landings_counted for each in flights) if flights else 1
    duration = tenths * SECONDS_PER_TENTH if tenths else USUAL_SORTIE
    return min(duration, rules.max_hours_per_day * SECONDS_PER_TENTH), max(1, landings)


def _in_goes(
    state: WingState,
    rules: WingRules,
    squadron: str,
    day: date,
    sorties: int,
    duration: Seconds,
    landings: int,
) -> Iterator[Go]:
    """Split a day's sorties into goes, far enough apart for one aircraft to fly each in turn."""
    step = 15 * math.ceil((duration / 60 + rules.line.day_of(squadron).turn_minutes) / 15)
    abreast = max(1, int(len(state.squadrons[squadron]) * _SHARE_IN_A_GO))
    count = min(math.ceil(sorties / abreast), math.ceil((_DAY_MINUTES - _FIRST_START) / step))
    for place in range(count):
        aircraft = sorties // count + (place < sorties % count)
        when = (day - state.day).days, squadron, f"Go {place + 1}", _FIRST_START + place * step
        yield Go(*when, duration, landings, aircraft, is_made_up=True)
