"""The variables of a wing whose squadrons are all modelled by their stints."""

from planner.model.fleet import Fleet
from planner.model.unflown import Unflown
from planner.solvers.cpsat.counts.expressions import Amount, RunningTotal
from planner.solvers.cpsat.counts.stint_squadron import Circuit, add_stint_squadron
from planner.solvers.cpsat.counts.wing import WingModel


class StintWing(WingModel):
    """This is the model of a wing in which every squadron is counted by its stints."""

    def __init__(self, fleet: Fleet, allowed: Unflown | None) -> None:
        super().__init__(fleet, allowed, exact=False)
        self.circuits: list[Circuit] = []
        # For each squadron: how hard its stints must be flown, as `Endings.haste` counts it.
        self.haste: list[Amount] = []
        # The running totals of all entries, and of all exits.
        self._moves: list[RunningTotal] = []

    def add_squadron(self, alike: list[list[int]]) -> None:
        """Add the next squadron. `alike` has the members of each of its circuits."""
        self.squadrons.append([])
        if alike:
            squadron = add_stint_squadron(self.model, self.fleet, alike)
            self.squadrons[-1].append(squadron)
            self.groups.append(squadron)
            self.circuits += squadron.circuits
            self.haste.append(squadron.haste)

    def count_all_moves(self) -> None:
        """Add variables for the whole wing's entries and exits, once every squadron is added."""
        model, most = self.model, self.fleet.size * self.fleet.periods
        self._moves = [
            RunningTotal.joint(model, "entries[wing]", [g.entries for g in self.groups], most),
            RunningTotal.joint(model, "exits[wing]", [g.exits for g in self.groups], most),
        ]

    def moves_by_level(self) -> list[list[RunningTotal]]:
        """Return the entries and exits of the wing, of each squadron, and of each circuit."""
        return [
            self._moves,
            [each.entries for each in self.groups] + [each.exits for each in self.groups],
            [each.entries for each in self.circuits] + [each.exits for each in self.circuits],
        ]
