"""These sections and keys of planner.toml are the daily schedule's."""

from typing import Annotated

from pydantic import Field

from planner.ledger.line import MOST_DAYS, USUAL_DAYS
from planner.model.instance_schema import Section, SomeAmount
from planner.units import MAX_TIME_LIMIT
from service.settings.described import setting

TurnMinutes = Annotated[int, Field(ge=0, le=720)]
Spares = Annotated[int, Field(ge=0, le=100)]
SortieHours = Annotated[SomeAmount, Field(le=24)]


class ScheduleSettings(Section):
    days: Annotated[int, Field(ge=1, le=MOST_DAYS)] = setting(
        USUAL_DAYS, "How many days it covers, today included."
    )
    time_limit: Annotated[float, Field(gt=0, le=MAX_TIME_LIMIT)] | None = setting(
        None, "How long its search may take, in seconds. By default, solver.time_limit.", example=20
    )
