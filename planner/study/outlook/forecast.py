"""The outlook: what was learnt, replayed over the days ahead and summed up in ranges."""

import zlib
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from planner.days.basis import Basis
from planner.days.outlook import LikelyRange, Outlook, PeriodOutlook, Return, SquadronOutlook
from planner.days.stay import Stay
from planner.days.tours import Tour
from planner.days.versions import PlanVersion
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.study.outlook.course import NEVER, Course
from planner.study.outlook.experience import Experience
from planner.study.outlook.flying_runs import FlyingRuns
from planner.study.outlook.replay import FleetRuns
from planner.units import SECONDS_PER_HOUR, Hours, to_hours
from planner.words import in_hours

USUAL_PERIODS, RUNS = 3, 2000
PERCENTILES = 10, 50, 90
# A release is near if its stay begins within so many days.
NEAR_DAYS = 30
_SEED = 1


def outlook_of_plan(
    experience: Experience, rules: WingRules, version: PlanVersion, periods: int = USUAL_PERIODS
) -> Outlook:
    """Replay a plan from the day and the facts that it was made from."""
    periods = min(periods, version.instance.periods)
    return _outlook(experience, rules, version.basis, periods, version.stays, version.tours, RUNS)


def outlook_of_wing(
    experience: Experience,
    rules: WingRules,
    state: WingState,
    version: PlanVersion | None,
    periods: int = USUAL_PERIODS,
    runs: int = RUNS,
) -> Outlook:
    """Replay the wing as it stands, with what is still to come of a plan if it has one.

    From the start of a day, no downtime is known that begins on it or later.
    """
    if not experience.as_of.whole_day:
        state = replace(state, downtimes=tuple(d for d in state.downtimes if d.day < state.day))
    basis = Basis.of(state, rules, periods, {})
    if version is None:
        return _outlook(experience, rules, basis, periods, (), (), runs)
    stays = [stay for each in state.aircraft.values() for stay in version.stays_to_come(each)]
    return _outlook(experience, rules, basis, periods, stays, version.tours, runs)


def shares_flown(
    experience: Experience, rules: WingRules, state: WingState, runs: int
) -> tuple[np.ndarray, np.ndarray]:
    """Return, by squadron and run, the share of its requirement flown in this period and the next.

    Its aircraft are as fit as usual, so this is how it flies and not what its fleet allows.
    """
    basis = Basis.of(state, rules, 2, {})
    course, shares = Course(basis, rules, [basis.period, basis.period + 1], (), ()), []
    for name in course.names:
        flying = _flying(course, experience, name, runs)
        for day in range(flying.today, len(flying.usual)):
            flying.flown[course.period_of[day - flying.today]] += flying.wanted(day)
        required = np.array(_required(course, name))[:, None]
        shares.append(np.divide(flying.flown, required, np.ones((2, runs)), where=required > 0))
    first, later = np.array(shares).swapaxes(0, 1)
    return first, later


def _outlook(
    experience: Experience,
    rules: WingRules,
    basis: Basis,
    periods: int,
    stays: Iterable[Stay],
    tours: Iterable[Tour],
    runs: int,
) -> Outlook:
    """Replay these stays and tours for so many periods, and sum up each squadron's runs."""
    course = Course(basis, rules, [basis.period + n for n in range(periods)], stays, tours)
    flying = [_flying(course, experience, name, runs) for name in course.names]
    logged = [_logged(basis, name) for name in course.names]
    unlogged = [each.flown[0] - hours for each, hours in zip(flying, logged, strict=True)]
    before_today = [experience.squadrons[name].flown_hours for name in course.names]
    logged_today = np.maximum(0, np.subtract(logged, before_today)).tolist()
    replay = FleetRuns(course, experience, flying, np.random.default_rng(_SEED), runs)
    replay.live_through(logged_today)

    squadrons = []
    for at, (name, own) in enumerate(zip(course.names, flying, strict=True)):
        is_late = own.is_late.mean() > 0.5
        log = experience.squadrons[name].flying.log
        today = own.today + (logged_today[at] > 0.05)
        flies = own.flies[: basis.period.days]
        outlook = SquadronOutlook(
            name=name,
            aircraft=int((course.squadron == at).sum()),
            periods=tuple(_periods(course, name, own.flown, replay.fit[:, :, at])),
            flown_hours=round(logged[at], 2),
            days_gone=int(flies[:today].sum()),
            days_left=int(flies[today:].sum()),
            days_unlogged=len(own.silent_days) if is_late else 0,
            unlogged_hours=round(float(np.median(unlogged[at][own.is_late])), 1) if is_late else 0,
            returns=tuple(sorted(_returns(course, replay, at), key=lambda each: each.likely)),
            history=experience.squadrons[name].counts,
            days_not_flown=int((log.flown[log.period == 0] == 0).sum()),
        )
        squadrons.append(outlook)
    fit = tuple(_counted(each.sum(axis=1)) for each in replay.fit)
    return Outlook(
        basis.day, experience.counts, tuple(squadrons), fit, rules.tolerance[0], rules.assumed
    )


def _logged(basis: Basis, name: str) -> Hours:
    """Return what a squadron has on record for the present period."""
    return basis.flown_by_squadron.get(name, 0) / SECONDS_PER_HOUR


def _required(course: Course, name: str) -> list[Hours]:
    """Return what a squadron is asked for in each period."""
    return list(map(in_hours, course.basis.asked(name)[: len(course.periods)]))


def _flying(course: Course, experience: Experience, name: str, runs: int) -> FlyingRuns:
    """Start a squadron's runs, from a stream of its own so that no other's luck moves them."""
    basis, fit = course.basis, experience.squadrons[name].flying
    aircraft = sum(each.squadron == name for each in course.fleet)
    # What it has been asked for before, the record speaks of. Past that, the settings' limit holds.
    most = max(aircraft * to_hours(course.rules.max_flight_hours), fit.log.most_required)
    aims = [min(most, hours) for hours in _required(course, name)]
    late = basis.late_starts.get(name)
    first_day = (late.day - basis.period.start).days if late else 0
    random = np.random.default_rng([_SEED, zlib.crc32(name.encode(errors="replace"))])
    flying = FlyingRuns(fit, course.periods, aims, first_day, experience.as_of, random, runs)
    flying.catch_up_with_the_log(_logged(basis, name))
    return flying


def _periods(
    course: Course, name: str, flown: np.ndarray, fit: np.ndarray
) -> Iterator[PeriodOutlook]:
    """Sum up one squadron's hours and fit aircraft, which are by period and run."""
    rows = zip(course.periods, _required(course, name), flown, fit, strict=True)
    for period, required, hours, aircraft in rows:
        chance = float((hours >= course.rules.tolerance[0] * required - 1e-6).mean())
        span = LikelyRange(*np.percentile(hours, PERCENTILES).round(1).tolist())
        yield PeriodOutlook(period, required, span, round(chance, 3), _counted(aircraft))


def _counted(counts: np.ndarray) -> LikelyRange:
    """Return the range of a whole number."""
    return LikelyRange(
        *np.percentile(counts, PERCENTILES, method="inverted_cdf").astype(int).tolist()
    )


def _returns(course: Course, replay: FleetRuns, squadron: int) -> Iterator[Return]:
    """Yield the range of each aircraft's next release if it is near, and of each open repair."""
    last_days: dict[int, tuple[str, np.ndarray]] = {}
    for booking in replay.bookings:
        if booking.stay.first <= NEAR_DAYS:
            last_days.setdefault(booking.stay.aircraft, (booking.stay.check, booking.last_day))
    repairs = ((aircraft, (None, days)) for aircraft, days in replay.repairs.items())
    for aircraft, (check, days) in (*last_days.items(), *repairs):
        span = _counted(days)
        if course.squadron[aircraft] == squadron and span.high < NEVER:
            dates = (course.date_of(int(day)) for day in (span.low, span.likely, span.high))
            yield Return(course.fleet[aircraft].tail, check, *dates)
