"""Who a plan is for."""

from dataclasses import dataclass

from planner.ledger.versions import PlanVersion


@dataclass(frozen=True, slots=True)
class Audience:
    # "wing", "station" or "squadron".
    kind: str
    squadron: str | None = None

    @property
    def name(self) -> str:
        return self.squadron or f"the {self.kind}"

    def covers(self, squadron: str) -> bool:
        return self.squadron in (None, squadron)


WING, STATION = Audience("wing"), Audience("station")


def audiences(version: PlanVersion) -> list[Audience]:
    return [*(Audience("squadron", each.name) for each in version.plan.squadrons), STATION, WING]
