"""Finding which pins and fixed entries can all hold, and setting aside the others."""

from collections.abc import Sequence

from planner.model.fleet import Fleet
from planner.model.instance import Pin
from planner.model.judge import Verdict
from planner.model.pins import describe_pin
from planner.model.plan import Event
from planner.solvers.cpsat.optimise import Optimum, least_shortfall
from planner.solvers.cpsat.search import Search
from planner.solvers.starts import flyable_start


class PinCheck:
    """This tries sets of pins on a fleet that has none yet, each with the `effort`."""

    def __init__(self, fleet: Fleet, deadline: float, effort: float) -> None:
        self.fleet, self.deadline, self.effort = fleet, deadline, effort
        self.events: list[Event] = []
        self._trials: dict[tuple[Pin, ...], Optimum] = {}

    def settle(self) -> tuple[tuple[Pin, ...], Verdict | None]:
        """Return the pins in force, and a plan that keeps them if one was found on the way."""
        instance = self.fleet.instance
        pins = list(instance.pins)
        while conflict := self._conflict(pins):
            *others, newest = conflict
            pins.remove(newest)
            company = " and ".join(describe_pin(instance, pin) for pin in others)
            cause = f"it cannot hold together with: {company}" if others else "it cannot be flown"
            message = f"The pin is set aside: {describe_pin(instance, newest)}; {cause}."
            self.events.append(Event("pin", newest.period, message))

        pinned = {(pin.tail, pin.visit) for pin in pins if pin.is_departure}
        fixed = [
            entry
            for entry in instance.fixed_entries
            if not (entry.is_departure and (entry.tail, entry.visit) in pinned)
        ]
        if not self._costs_nothing(pins, fixed):
            for entry in fixed:
                if self._costs_nothing(pins, [entry]):
                    pins.append(entry)
                else:
                    message = (
                        f"No longer fixed, as it cannot be flown: {describe_pin(instance, entry)}."
                    )
                    self.events.append(Event("stability", entry.period, message))
        else:
            pins += fixed
        return tuple(pins), self._trial(pins).plan if pins else None

    def _conflict(self, pins: Sequence[Pin]) -> tuple[Pin, ...]:
        """Return pins that cannot all hold though any fewer can, or none if all can."""
        if not self._impossible(pins):
            return ()
        needed = list(pins)
        for pin in reversed(pins):
            if self._impossible(rest := [other for other in needed if other is not pin]):
                needed = rest
        return tuple(needed)

    def _impossible(self, pins: Sequence[Pin]) -> bool:
        """Say whether these pins are proven not to hold together."""
        asked = {pin for pin in pins if not pin.is_departure}
        kinds = {(pin.tail, pin.period, pin.hours is None) for pin in asked}
        if len(asked) > len(kinds):
            return True
        return bool(pins) and (trial := self._trial(pins)).proven and not trial.plan

    def _costs_nothing(self, pins: list[Pin], fixed: list[Pin]) -> bool:
        """Say whether the `fixed` entries can be flown beside the pins, with no more shortfall."""
        if not fixed:
            return True
        trial = self._trial(pins + fixed)
        if not (plan := trial.plan):
            # That none was found in time is no reason to move a check that is days away.
            return not trial.proven
        if not plan.shortfall:
            return True
        free = self._trial(pins).plan
        return not free or plan.shortfall <= free.shortfall

    def _trial(self, pins: Sequence[Pin]) -> Optimum:
        """Seek the least shortfall under these pins, once for each set."""
        if (key := tuple(pins)) not in self._trials:
            fleet = self.fleet.pinned(pins)
            search = Search(fleet, self.deadline)
            start = flyable_start(fleet, self.deadline, self.effort)
            self._trials[key] = least_shortfall(search, self.effort, start)
        return self._trials[key]
