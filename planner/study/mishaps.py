"""What a simulation of the live wing takes from the outlook: breakages, and hours left unflown."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from planner.ledger.repairs import RepairTimes
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.study.outlook.experience import Experience, repair_days
from planner.study.outlook.forecast import shares_flown

_RUNS = 400


@dataclass(frozen=True, slots=True)
class Mishaps:
    """The arrays are by squadron, and then by equally likely outcomes."""

    breaks_an_hour: np.ndarray
    repairs: RepairTimes
    # The share of its requirement that it flies in the present period, and in any later one.
    flown_first: np.ndarray
    flown_later: np.ndarray

    @classmethod
    def of(cls, experience: Experience, rules: WingRules, state: WingState) -> Self:
        random = np.random.default_rng(0)
        rates = [experience.break_rates(name, random, _RUNS) for name in state.squadrons]
        return cls(
            np.array(rates), experience.repairs, *shares_flown(experience, rules, state, _RUNS)
        )

    def flown(self, period: int, random: np.random.Generator) -> np.ndarray:
        """Draw the share of its requirement that each squadron flies in a period of a run."""
        shares = self.flown_later if period else self.flown_first
        drawn: np.ndarray = shares[:, random.integers(_RUNS)]
        return drawn

    def rates(self, random: np.random.Generator) -> np.ndarray:
        """Draw each squadron's breaks for an hour flown."""
        drawn: np.ndarray = self.breaks_an_hour[:, random.integers(_RUNS)]
        return drawn

    def repair_days(self, draws: np.ndarray) -> np.ndarray:
        """Turn draws from 0 to 1 into the days of repairs."""
        return repair_days(self.repairs, draws)
