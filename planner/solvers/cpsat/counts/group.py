"""Aircraft of one squadron as the wing's constraints see them: one aircraft, or a pool."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from planner.solvers.cpsat.counts.expressions import Amount, RunningTotal


@dataclass(frozen=True, slots=True)
class Group:
    """A group is some aircraft of one squadron, as the wing's constraints see them.

    Lists run over periods. Counts and the bank are those that the period ends with.
    """

    squadron: int
    members: list[int]
    entries: RunningTotal
    exits: RunningTotal
    flown: list[Amount]
    worked: list[Amount]
    grounded: list[Amount]
    available: list[Amount]
    bank: list[Amount]
    # By visit: how many have left for it since the plan began.
    starts: Sequence[RunningTotal] = field(default=(), kw_only=True)

    @property
    def name(self) -> str:
        """Name the group by its first aircraft, for the names of its variables."""
        return f"group{self.members[0]}"
