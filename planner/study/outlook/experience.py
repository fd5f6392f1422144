"""All that the outlook learns from the wing's record before one day."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from statistics import fmean
from typing import NamedTuple

import numpy as np

from planner.calendar.periods import AsOf
from planner.days.outlook import Assumed, RecordCounts
from planner.ledger.assumptions import Assumptions
from planner.ledger.entries import Downtime
from planner.ledger.repairs import ASSUMED_REPAIRS, LEARNT_DAYS, RepairTimes, days_out
from planner.model.instance import PHASE
from planner.study.outlook.flying_fit import LEVEL_DAYS, FlyingFit, fit_flying
from planner.study.outlook.flying_log import FlyingLog
from planner.study.outlook.logbook import WingLogbook
from planner.study.outlook.overruns import ASSUMED_CHECKS, PastStay, likely_overruns
from planner.units import Hours

# The assumed rate counts as so many breaks of the wing, and the wing's as so many of a squadron.
_ASSUMED_BREAKS, _WINGS_BREAKS = 1.5, 10


class Exposure(NamedTuple):
    """This is how often aircraft broke, in how many hours of flying."""

    breaks: float
    hours: Hours


@dataclass(frozen=True, slots=True)
class SquadronExperience:
    """This is what was learnt of one squadron."""

    flying: FlyingFit
    exposure: Exposure
    # At home in the present period, before today.
    flown_hours: Hours
    counts: RecordCounts


@dataclass(frozen=True, slots=True)
class Experience:
    """This is what was learnt of the wing."""

    as_of: AsOf
    squadrons: Mapping[str, SquadronExperience]
    # With the assumed rate counted in.
    exposure: Exposure
    repairs: RepairTimes
    # Equally likely multiples of an estimate, in rising order.
    phase_overruns: np.ndarray
    visit_overruns: np.ndarray
    counts: RecordCounts

    def break_rates(self, squadron: str, random: np.random.Generator, runs: int) -> np.ndarray:
        """Draw a squadron's true breaks for each hour flown, once for each run."""
        own = self.squadrons[squadron].exposure
        wing = random.gamma(self.exposure.breaks, 1 / self.exposure.hours, runs) + 1e-9
        return random.gamma(_WINGS_BREAKS + own.breaks, 1 / (_WINGS_BREAKS / wing + own.hours))


def repair_days(times: RepairTimes, draws: np.ndarray, so_far: int = 0) -> np.ndarray:
    """Turn draws from 0 to 1 into the days left of repairs that have lasted so many."""
    still_out = np.asarray(times.still_out)
    age = min(so_far, len(still_out) // 2)
    days: np.ndarray = np.maximum(1, np.searchsorted(-still_out, -draws * still_out[age]) - age)
    return days


def learn(logbook: WingLogbook, as_of: AsOf) -> Experience:
    """Learn from the days before `as_of`. A downtime that began by then keeps its end."""
    today, assumed, end = as_of.day, logbook.rules.assumed, logbook.number(as_of.end)
    breaks = [each for each in logbook.breaks if each.day < as_of.end]
    stays = [each for each in logbook.stays if each.overrun and each.end and each.end < as_of.end]
    own_breaks, own_stays = defaultdict(list), defaultdict(list)
    for each in breaks:
        own_breaks[logbook.squadron_on(each.tail, each.day)].append(each)
    for stay in stays:
        own_stays[logbook.squadron_on(stay.tail, stay.start)].append(stay)

    logs = [FlyingLog.of(logbook, name, today) for name in logbook.squadrons]
    so_far = slice(*map(logbook.number, (logbook.rules.period_of(today).start, today)))
    squadrons = {}
    for column, fit in enumerate(fit_flying(logs, assumed)):
        name, hours = logbook.squadrons[column], logbook.hours[:end, column]
        days = int(logbook.aircraft[: so_far.stop, column].astype(bool).sum())
        squadrons[name] = SquadronExperience(
            flying=fit,
            exposure=_exposure([logbook.number(each.day) for each in own_breaks[name]], hours),
            flown_hours=float(logbook.hours_at_home[so_far, column].sum()),
            counts=_counts(days, hours, [fit.log], own_breaks[name], own_stays[name], assumed),
        )
    broken, flown = (sum(s.exposure[field] for s in squadrons.values()) for field in (0, 1))
    phase, visits = (
        [each.overrun or 1 for each in stays if (each.check == PHASE) == is_phase]
        for is_phase in (True, False)
    )
    return Experience(
        as_of=as_of,
        squadrons=squadrons,
        exposure=Exposure(broken + _ASSUMED_BREAKS, flown + _assumed_hours(assumed)),
        repairs=RepairTimes.learnt(breaks, today, assumed.repair_days),
        phase_overruns=likely_overruns(phase, assumed.check_overrun),
        visit_overruns=likely_overruns(visits, assumed.check_overrun),
        counts=_counts(so_far.stop, logbook.hours[:end], logs, breaks, stays, assumed),
    )


def _assumed_hours(assumed: Assumptions) -> Hours:
    """Return the flying that the assumed rate of breaks is worth."""
    return _ASSUMED_BREAKS * 100 / max(1e-6, assumed.breaks_per_100_hours)


def _exposure(broke_on: Sequence[int], hours: np.ndarray) -> Exposure:
    """Count the breaks and hours of the latest years, on the days that the flight log reaches."""
    [logged] = hours.nonzero()
    if not logged.size:
        return Exposure(0, 0)
    first = max(logged[0], logged[-1] - LEARNT_DAYS)
    breaks = sum(first <= day <= logged[-1] + 1 for day in broke_on)
    return Exposure(breaks, float(hours[first:].sum()))


def _counts(
    days: int,
    flown: np.ndarray,
    logs: Sequence[FlyingLog],
    breaks: Sequence[Downtime],
    stays: Sequence[PastStay],
    assumed: Assumptions,
) -> RecordCounts:
    """Count a squadron's record or the wing's, and say how much is assumed beside it."""
    hours = float(flown.sum())
    repairs = [days_out(each, date.max) for each in breaks if each.last_day]
    overruns = [each.overrun - 1 for each in stays if each.overrun]
    weights = (
        (LEVEL_DAYS, sum(len(log.flown) for log in logs)),
        (_assumed_hours(assumed), hours),
        (ASSUMED_REPAIRS, len(repairs)),
        (ASSUMED_CHECKS, len(overruns)),
    )
    rate = 100 * len(breaks) / hours if hours else assumed.breaks_per_100_hours
    return RecordCounts(
        days=days,
        hours=round(hours, 1),
        breaks=len(breaks),
        breaks_per_100_hours=round(rate, 3),
        repairs=len(repairs),
        mean_repair_days=round(fmean(repairs or [assumed.repair_days]), 2),
        checks=len(overruns),
        check_overrun=round(fmean(overruns or [assumed.check_overrun]), 3),
        assumed=Assumed(*(round(worth / (worth + seen), 2) for worth, seen in weights)),
    )
