"""An audience is who a plan is for: the wing, a station or a squadron."""

from dataclasses import dataclass

from planner.days.versions import PlanVersion


@dataclass(frozen=True, slots=True)
class Audience:
    # "wing", "station" or "squadron".
    kind: str
    squadron: str | None = None
    # Of a station that is not the wing's own.
    station: str = ""

    @property
    def is_station(self) -> bool:
        return self.kind == "station"

    @property
    def name(self) -> str:
        return self.squadron or self.station or f"the {self.kind}"

    def covers(self, squadron: str) -> bool:
        """Whether a squadron's part of the plan is for this audience."""
        return self.squadron in (None, squadron)

    def is_told_of(self, station: str) -> bool:
        """Whether the stays at a station concern it. A station is told only of its own."""
        return not self.is_station or self.station == station


WING, STATION = Audience("wing"), Audience("station")


def audiences(version: PlanVersion) -> list[Audience]:
    """List all who get a plan: each squadron, each station and the wing."""
    squadrons = (Audience("squadron", each.name) for each in version.plan.squadrons)
    stations = (Audience("station", station=name) for name in version.basis.stations)
    return [*squadrons, *stations, WING]
