"""The required hours that a plan does not fly."""

from typing import NamedTuple

from planner.units import Tenths


class Unflown(NamedTuple):
    """These are the hours that a plan leaves. They compare as plans rank: by shortfall first."""

    # Below the band's low end, with what missions, reserves and overdue aircraft add.
    shortfall: Tenths = 0
    # Between that and the full requirement. Only a rolling plan counts it.
    dip: Tenths = 0

    @property
    def total(self) -> Tenths:
        """Add the shortfall and the dip."""
        return self.shortfall + self.dip

    def within(self, allowed: "Unflown") -> bool:
        """Say whether neither the shortfall nor the dip is above what is `allowed`."""
        return self.shortfall <= allowed.shortfall and self.dip <= allowed.dip


ALL_FLOWN = Unflown()
