"""This section of planner.toml is what the outlook assumes until the record says otherwise."""

from typing import Annotated

from pydantic import Field

from planner.ledger.assumptions import Assumptions
from planner.model.instance_schema import Section
from service.settings.described import setting

_USUAL = Assumptions()


class OutlookSettings(Section):
    breaks_per_100_hours: Annotated[float, Field(ge=0, le=100)] = setting(
        _USUAL.breaks_per_100_hours, "How often an aircraft breaks, for every 100 h that it flies."
    )
    repair_days: Annotated[int, Field(ge=1, le=365)] = setting(
        _USUAL.repair_days, "The calendar days of a usual repair. Half of them take longer."
    )
    check_overrun: Annotated[float, Field(ge=-0.5, le=5)] = setting(
        _USUAL.check_overrun, "How much longer than its estimate a check takes, as a share."
    )
    flown_share: Annotated[float, Field(gt=0, le=3)] = setting(
        _USUAL.flown_share, "The share of its requirement that a squadron flies."
    )
    daily_spread: Annotated[float, Field(ge=0.01, le=3)] = setting(
        _USUAL.daily_spread, "How far a day's flying usually strays, as a share of a usual day."
    )

    @property
    def assumptions(self) -> Assumptions:
        return Assumptions(**self.model_dump())
