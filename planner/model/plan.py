"""A judged plan, and its JSON form."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from itertools import groupby
from operator import add, ge, sub
from typing import Any, Literal, Self, TypeAlias

from planner.model.instance import Mission, PlannedVisit
from planner.units import Hours, Tenths, to_hours, to_tenths

Json: TypeAlias = dict[str, Any]
Status: TypeAlias = Literal["optimal", "feasible", "shortfall"]
Method: TypeAlias = Literal["auto", "cpsat", "hsh", "afh1", "afh2"]
EventKind: TypeAlias = Literal[
    "backtrack",
    "fallback",
    "solver",
    "shortfall",
    "dip",
    "sliver",
    "pin",
    "stability",
    "postponed",
    "station",
    "evenness",
    "dates",
    "uncovered",
]

# What can hold a squadron's flying back: a key of the settings, a table, or the officer's pins.
FlyingLimit: TypeAlias = Literal[
    "max_flight_hours",
    "max_hours_per_day",
    "catch_up",
    "hours_per_day",
    "docks",
    "station_hours",
    "max_work_per_period",
    "station",
    "downtime",
    "missions",
    "pins",
]

# A plan this close to its bound counts as proven.
OPTIMALITY_GAP = 1e-4


@dataclass(frozen=True, slots=True)
class Event:
    """Something that a solve did or found, in words for the officer."""

    kind: EventKind
    period: int
    message: str


_BECAUSE = " on, because "
# The reason for moving entries where a plan has gained nothing by it.
NONE_KEEPS_THEM = "no plan was found that keeps them all"
# The keys that only an aircraft of a plan by days has.
_BY_DAYS = "mission_hours", "residual_hours", "residual_work"


def entries_move(period: int, name: str, reason: str) -> Event:
    """Make the event that says from when, and why, the published entries change."""
    return Event("stability", period, f"Entries change from {name}{_BECAUSE}{reason}.")


def missions_change(period: int, name: str, reason: str) -> Event:
    """Make the event that says from when, and why, the published tours change."""
    return Event("stability", period, f"Deployed tails change from {name}{_BECAUSE}{reason}.")


@dataclass(frozen=True, slots=True)
class AircraftPlan:
    """Amounts by period, and the periods at whose end it enters or leaves the station."""

    tail: str
    squadron: str
    flown: tuple[Tenths, ...]
    worked: tuple[Tenths, ...]
    entries: tuple[int, ...]
    exits: tuple[int, ...]
    # The hours that it gives up, by period of entry.
    given_up: Mapping[int, Tenths]
    # In a rolling plan: why it is hardly flown, by period.
    idle: Mapping[int, str] = field(default_factory=dict)
    visits: tuple[PlannedVisit, ...] = ()
    # The mission that it serves in each period, or None. Empty if it serves none at all.
    missions: tuple[str | None, ...] = ()
    # These are by period, and only in a plan by days: the part of `flown` that is on missions, and
    # what it has left to its phase check, or of the one that it is in, as the period ends.
    on_missions: tuple[Tenths, ...] = ()
    hours_left: tuple[Tenths, ...] = ()
    work_left: tuple[Tenths, ...] = ()

    def flown_on_missions(self, period: int) -> Tenths:
        """The part of a period's hours that it flies on missions, and not for its squadron."""
        if self.on_missions:
            return self.on_missions[period - 1]
        return self.flown[period - 1] if self.mission_in(period) else 0

    def mission_in(self, period: int) -> str | None:
        """Name the mission that the aircraft serves in a period, or spends most of its days on."""
        return self.missions[period - 1] if self.missions else None

    @property
    def stays_on_missions(self) -> list[tuple[str, range]]:
        """Each run of periods on one mission."""
        runs = groupby(enumerate(self.missions, 1), key=lambda pair: pair[1])
        numbers = ((name, [number for number, _ in run]) for name, run in runs)
        return [(name, range(run[0], run[-1] + 1)) for name, run in numbers if name]

    @property
    def _by_days(self) -> dict[str, tuple[Tenths, ...]]:
        return dict(zip(_BY_DAYS, (self.on_missions, self.hours_left, self.work_left), strict=True))

    def to_json(self) -> Json:
        return {
            "tail": self.tail,
            "squadron": self.squadron,
            "flight_hours": _hours(self.flown),
            "work_hours": _hours(self.worked),
            "entries": list(self.entries),
            "exits": list(self.exits),
            "early_entries": list(self.given_up),
            "given_up_hours": _hours(self.given_up.values()),
            "idle": [{"period": period, "reason": why} for period, why in self.idle.items()],
            "visits": [visit._asdict() for visit in self.visits],
            "missions": list(self.missions) or [None] * len(self.flown),
            **{key: _hours(amounts) for key, amounts in self._by_days.items() if amounts},
        }

    @classmethod
    def from_json(cls, row: Json) -> Self:
        return cls(
            row["tail"],
            row["squadron"],
            _tenths(row["flight_hours"]),
            _tenths(row["work_hours"]),
            tuple(row["entries"]),
            tuple(row["exits"]),
            dict(zip(row["early_entries"], _tenths(row["given_up_hours"]), strict=True)),
            {each["period"]: each["reason"] for each in row.get("idle", ())},
            tuple(PlannedVisit(**visit) for visit in row.get("visits", ())),
            tuple(row["missions"]) if any(row.get("missions", ())) else (),
            *(_tenths(row.get(key, ())) for key in _BY_DAYS),
        )


@dataclass(frozen=True, slots=True)
class SquadronPlan:
    """Totals by period, without its missions' hours. Availability and bank are at its end."""

    name: str
    flown: tuple[Tenths, ...]
    shortfall: tuple[Tenths, ...]
    available: tuple[int, ...]
    bank: tuple[Tenths, ...]
    # In a rolling plan: what it leaves of its requirement within its band.
    dip: tuple[Tenths, ...]
    # Only in a live plan: what was left to fly of each period's whole requirement, and how much of
    # that the limits on flying would allow with no aircraft in a dock.
    required: tuple[Tenths, ...] = ()
    reach: tuple[Tenths, ...] = ()
    # Each limit whose lifting was tried and flew more, with how much more. The most comes first.
    held_back_by: Mapping[FlyingLimit, Tenths] = field(default_factory=dict)

    @property
    def unflown(self) -> tuple[Tenths, ...]:
        """By period: what it leaves of the whole requirement, within its band and below it."""
        if not self.required:
            return tuple(map(add, self.shortfall, self.dip))
        return tuple(max(0, each) for each in map(sub, self.required, self.flown))

    @property
    def flies_all_it_can(self) -> bool:
        """Whether it is proven that no plan flies more of its requirement in any period."""
        return not any(self.unflown) or (bool(self.reach) and all(map(ge, self.flown, self.reach)))

    def to_json(self) -> Json:
        live = {
            "required_hours": _hours(self.required),
            "reach_hours": _hours(self.reach),
            "held_back_by": {name: to_hours(more) for name, more in self.held_back_by.items()},
        }
        return {
            "name": self.name,
            "flight_hours": _hours(self.flown),
            "shortfall_hours": _hours(self.shortfall),
            "dip_hours": _hours(self.dip),
            "available": list(self.available),
            "bank_hours": _hours(self.bank),
            **(live if self.required else {}),
        }

    @classmethod
    def from_json(cls, row: Json) -> Self:
        return cls(
            row["name"],
            _tenths(row["flight_hours"]),
            _tenths(row["shortfall_hours"]),
            tuple(row["available"]),
            _tenths(row["bank_hours"]),
            _tenths(row.get("dip_hours", [0] * len(row["bank_hours"]))),
            _tenths(row.get("required_hours", ())),
            _tenths(row.get("reach_hours", ())),
            {name: to_tenths(more) for name, more in row.get("held_back_by", {}).items()},
        )


@dataclass(frozen=True, slots=True)
class MissionPlan:
    """Tails by period. In a plan by days they are those of the period's worst day."""

    name: str
    serving: tuple[int, ...]
    missing: tuple[int, ...]
    # Only in a plan by days: what the missing tails add to the shortfall.
    shortfall: tuple[Tenths, ...] = ()

    def to_json(self) -> Json:
        tails = {"name": self.name, "serving": list(self.serving), "missing": list(self.missing)}
        return tails | ({"shortfall_hours": _hours(self.shortfall)} if self.shortfall else {})

    def shortfall_by_period(self, asked: Mission) -> tuple[Tenths, ...]:
        """What its missing tails add to the shortfall, given the mission as its instance has it."""
        by_periods = (count * asked.weight_in(n) for n, count in enumerate(self.missing, 1))
        return self.shortfall or tuple(by_periods)

    @classmethod
    def from_json(cls, row: Json) -> Self:
        shortfall = _tenths(row.get("shortfall_hours", ()))
        return cls(row["name"], tuple(row["serving"]), tuple(row["missing"]), shortfall)


@dataclass(frozen=True, slots=True)
class ReservePlan:
    """Hours by period."""

    name: str
    held: tuple[Tenths, ...]
    lacking: tuple[Tenths, ...]

    def to_json(self) -> Json:
        held, lacking = _hours(self.held), _hours(self.lacking)
        return {"name": self.name, "held_hours": held, "lacking_hours": lacking}

    @classmethod
    def from_json(cls, row: Json) -> Self:
        return cls(row["name"], _tenths(row["held_hours"]), _tenths(row["lacking_hours"]))


@dataclass(frozen=True, slots=True)
class PinCost:
    """How much better the best plan found without the officer's pins is."""

    objective: float
    shortfall_hours: Hours
    # In a plan by days: the further days that aircraft wait past a date.
    days_overdue: int = 0


@dataclass(frozen=True, slots=True)
class Flyability:
    """How fully and how evenly a plan flies. docs/model.md defines each measure."""

    flown: float
    idle: float
    scraps: int
    swing: float
    stagger_before: float
    stagger: float
    surplus: float


@dataclass(frozen=True, slots=True)
class Plan:
    """What `solve` returns. Its figures come from the judge, never from a solver."""

    method: str
    objective: float
    bound: float | None
    shortfall_hours: Hours
    shortfall_bound: Hours
    seconds: float
    aircraft: tuple[AircraftPlan, ...]
    squadrons: tuple[SquadronPlan, ...]
    events: tuple[Event, ...]
    pin_cost: PinCost | None = None
    # None in a plan that was stored before it was measured.
    flyability: Flyability | None = None
    missions: tuple[MissionPlan, ...] = ()
    reserves: tuple[ReservePlan, ...] = ()
    # The parts of the shortfall that are not the squadrons' flying: missions, reserves, overdue.
    uncovered: Mapping[str, Hours] = field(default_factory=dict)

    @property
    def shortfall_by_cause(self) -> dict[str, Hours]:
        """The parts of the shortfall that are above zero, by their causes."""
        flying = to_hours(to_tenths(self.shortfall_hours - sum(self.uncovered.values())))
        causes = {"flying": flying, **self.uncovered}
        return {cause: hours for cause, hours in causes.items() if hours > 0}

    @property
    def dip_hours(self) -> Hours:
        return to_hours(sum(sum(squadron.dip) for squadron in self.squadrons))

    @property
    def unflown_hours(self) -> Hours:
        """What the squadrons leave of their whole requirements, within their bands and below."""
        return to_hours(sum(sum(squadron.unflown) for squadron in self.squadrons))

    @property
    def is_live(self) -> bool:
        """Whether it is a wing's plan, and not that of an instance file."""
        return any(squadron.required for squadron in self.squadrons)

    @property
    def why_entries_moved(self) -> str | None:
        """The solver's reason for leaving the published entries, if it did."""
        messages = (event.message for event in self.events if event.kind == "stability")
        return next((m.partition(_BECAUSE)[2][:-1] for m in messages if _BECAUSE in m), None)

    @property
    def gap(self) -> float | None:
        """How far the objective may lie below the best possible, as a share of itself."""
        if self.bound is None:
            return None
        return max(0.0, self.bound - self.objective) / max(self.objective, 1.0)

    @property
    def shortfall_proven(self) -> bool:
        """Whether no plan has a smaller shortfall."""
        return self.shortfall_hours <= self.shortfall_bound

    @property
    def proven(self) -> bool:
        """Whether no plan has a smaller shortfall, or a higher score with the same."""
        return self.shortfall_proven and self.gap is not None and self.gap <= OPTIMALITY_GAP

    @property
    def solver_failed(self) -> bool:
        """Whether the solver could not load, crashed or was killed. Running late is no failure."""
        return any(event.kind == "solver" for event in self.events)

    @property
    def status(self) -> Status:
        if self.shortfall_hours:
            return "shortfall"
        return "optimal" if self.proven else "feasible"

    def to_json(self) -> Json:
        """The plan file's content, in hours."""
        return {
            "format": 1,
            "status": self.status,
            "method": self.method,
            "objective": self.objective,
            "bound": self.bound,
            "shortfall_hours": self.shortfall_hours,
            "shortfall_by_cause": self.shortfall_by_cause,
            "shortfall_bound": self.shortfall_bound,
            "dip_hours": self.dip_hours,
            "flyability": asdict(self.flyability) if self.flyability else None,
            "seconds": self.seconds,
            "pin_cost": asdict(self.pin_cost) if self.pin_cost else None,
            "squadrons": [squadron.to_json() for squadron in self.squadrons],
            "aircraft": [aircraft.to_json() for aircraft in self.aircraft],
            "missions": [mission.to_json() for mission in self.missions],
            "reserves": [reserve.to_json() for reserve in self.reserves],
            "events": [asdict(event) for event in self.events],
        }

    @classmethod
    def from_json(cls, data: Json) -> Self:
        """Read back what `to_json` wrote."""
        causes = data.get("shortfall_by_cause", {})
        return cls(
            method=data["method"],
            objective=data["objective"],
            bound=data["bound"],
            shortfall_hours=data["shortfall_hours"],
            shortfall_bound=data["shortfall_bound"],
            seconds=data["seconds"],
            aircraft=tuple(map(AircraftPlan.from_json, data["aircraft"])),
            squadrons=tuple(map(SquadronPlan.from_json, data["squadrons"])),
            events=tuple(Event(**event) for event in data["events"]),
            pin_cost=PinCost(**data["pin_cost"]) if data["pin_cost"] else None,
            flyability=Flyability(**data["flyability"]) if data.get("flyability") else None,
            missions=tuple(map(MissionPlan.from_json, data.get("missions", ()))),
            reserves=tuple(map(ReservePlan.from_json, data.get("reserves", ()))),
            uncovered={cause: hours for cause, hours in causes.items() if cause != "flying"},
        )


def _hours(amounts: Iterable[Tenths]) -> list[Hours]:
    return list(map(to_hours, amounts))


def _tenths(amounts: Iterable[Hours]) -> tuple[Tenths, ...]:
    return tuple(map(to_tenths, amounts))
