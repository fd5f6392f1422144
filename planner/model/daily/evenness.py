"""What even flying means by days, and how near a plan comes to it."""

import numpy as np

from planner.model.arrays import AT_HOME, Flags, Ints
from planner.model.daily.fleet import PHASE_CHECK, DayFleet
from planner.model.daily.judge import DayVerdict
from planner.model.evenness import IDLE_SHARE, SCRAP
from planner.model.plan import Flyability

# An aircraft is parked in a period if it is at home for so many flying days, and flies no sortie.
PARKED_DAYS = 5
# It is starved if it flies less than this part of an even share.
STARVED_SHARE = 0.3


def days_at_home(plan: DayVerdict) -> Flags:
    """By day and aircraft: it is a flying day, and it is not down, deployed, docked or worn out."""
    fleet, replay = plan.fleet, plan.replay
    has_life = fleet.life - (replay.flown.cumsum(axis=0) - replay.flown) > fleet.spent
    at_home: Flags = (fleet.day_cap > 0) & (replay.serves == AT_HOME) & ~replay.docked[:-1]
    flyable: Flags = at_home & has_life
    return flyable


def day_shares(plan: DayVerdict) -> np.ndarray:
    """By day and aircraft: its even share of what its squadron flies in that period."""
    fleet, at_home = plan.fleet, days_at_home(plan)
    days = fleet.by_squadron(fleet.horizon.by_period(at_home))
    a_day = fleet.by_squadron(plan.at_home) / np.maximum(1, days)
    shares: np.ndarray = a_day[fleet.horizon.period_of][:, fleet.squadron] * at_home
    return shares


class Evenness:
    """A whole plan's hours beside its even shares. Arrays are by period and aircraft."""

    def __init__(self, plan: DayVerdict) -> None:
        self.plan, self.fleet = plan, plan.fleet
        fleet, horizon = plan.fleet, plan.fleet.horizon
        self.shares: np.ndarray = horizon.by_period(day_shares(plan))
        self.days: Ints = horizon.by_period(days_at_home(plan))
        # An aircraft's last period before a stay is not measured, nor one that it is mostly away.
        self.is_measured: Flags = (self.shares > 0) & (
            2 * self.days >= horizon.by_period(horizon.flies)[:, None]
        )
        for stay in plan.replay.stays:
            last_flown = plan.replay.flown[: stay.time.first, stay.aircraft].nonzero()[0][-1:]
            self.is_measured[horizon.period_of[last_flown], stay.aircraft] = False
        self.so_far: Ints = plan.at_home.copy()
        self.so_far[0] += fleet.flown_before

    @property
    def idle(self) -> Flags:
        """Flag where an aircraft is hardly flown, or flies less than the least for a tail."""
        least = np.maximum(IDLE_SHARE * self.shares, self.fleet.problem.min_flight_hours)
        idle: Flags = self.is_measured & (self.so_far < least)
        return idle

    @property
    def parked(self) -> int:
        """How many periods an aircraft spends at home without a sortie, though its share is one."""
        is_home = (self.days >= PARKED_DAYS) & (self.shares >= SCRAP)
        return int((is_home & (self.plan.flown < SCRAP)).sum())

    @property
    def starved(self) -> int:
        """How many periods an aircraft flies far below its share, to make its hours last."""
        is_home = (self.days >= PARKED_DAYS) & (self.shares >= SCRAP)
        return int((is_home & (self.so_far < STARVED_SHARE * self.shares)).sum())

    @property
    def cost(self) -> float:
        """The squared distances from an even share, each over that share, summed."""
        distance = self.plan.at_home - self.shares
        return float((distance**2 / np.maximum(SCRAP, self.shares)).sum())

    def flyability(self) -> Flyability:
        """Measure how fully and how evenly the plan flies."""
        fleet, flown, measured = self.fleet, self.plan.at_home, self.is_measured
        pace = flown / np.maximum(1e-9, self.shares)
        swings = np.abs(np.diff(pace, axis=0))[measured[1:] & measured[:-1]]
        asked = fleet.full.sum()
        is_inside = [each.under_way is not None for each in fleet.aircraft]
        first = np.where(is_inside, 0, fleet.first_hours[:, PHASE_CHECK])
        last = self.plan.replay.last_hours[-1]
        return Flyability(
            flown=_rounded(flown.sum() / asked if asked else 1),
            idle=_rounded((measured & (pace < IDLE_SHARE)).sum() / max(1, measured.sum())),
            scraps=int((measured & (flown > 0) & (flown < SCRAP)).sum()),
            swing=_rounded(swings.sum() / max(1, swings.size)),
            stagger_before=_rounded(_stagger(fleet, first)),
            stagger=_rounded(_stagger(fleet, last)),
            surplus=_rounded(2 * last.sum() / fleet.interval[:, PHASE_CHECK].sum()),
        )


def _stagger(fleet: DayFleet, hours: Ints) -> float:
    """The root mean square distance from each squadron's diagonal, as a share of the interval."""
    parts = hours / fleet.interval[:, PHASE_CHECK]
    charts = (
        np.sort(parts[(fleet.squadron == each) & (hours > 0)]) for each in set(fleet.squadron)
    )
    distances = np.concatenate([c - np.arange(1, len(c) + 1) / max(1, len(c)) for c in charts])
    return float(np.sqrt((distances**2).sum() / max(1, len(distances))))


def _rounded(measure: float) -> float:
    """Round a measure to three places."""
    return round(float(measure), 3)
