"""How many more times the runner may live through a plan."""

import time

from planner.solvers.daily.parameters import SIZE


class Effort:
    """This allows runs until a deadline, and a few past it where the plan is short enough."""

    def __init__(self, deadline: float) -> None:
        self._deadline, self._spare_days = deadline, SIZE.spare_days

    def allows(self, days: int) -> bool:
        """Say whether a run through so many days may begin, and count it if so."""
        if time.monotonic() < self._deadline:
            return True
        self._spare_days -= days
        return self._spare_days >= 0
