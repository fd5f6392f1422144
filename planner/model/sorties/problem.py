"""The daily schedule's problem counts days from today, as 0, and flying in whole minutes."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from planner.calendar.periods import DAY
from planner.units import Seconds

MINUTES_PER_TENTH = 6
# This is more than any limit has left, and stands for one that is unknown or gone.
ENDLESS = 10**9
# Today and so many days after it stay as they were published, unless that costs a sortie.
HELD_DAYS = 3

Counted: TypeAlias = Literal["minutes", "landings", "days"]
# An aircraft is in a stay of the plan, down, or away on a mission.
Absence: TypeAlias = Literal["stay", "down", "away"]


class Need(NamedTuple):
    """This is what a day's flying takes of each kind of limit."""

    minutes: int = 0
    landings: int = 0
    # An aircraft flies only before a check's date, so any flying needs one day of it.
    days: int = 1


@dataclass(frozen=True, slots=True)
class Go:
    """A go is one row of the tasking on one day: so many aircraft that take off together."""

    day: int
    squadron: str
    name: str
    # In minutes after midnight.
    start: int
    # This and `landings` are for each aircraft.
    duration: Seconds
    landings: int
    aircraft: int
    needs: tuple[str, ...] = ()
    # Priority 1 is covered first.
    priority: int = 1
    is_made_up: bool = False

    @property
    def minutes(self) -> int:
        return -(-self.duration // 60)


@dataclass(frozen=True, slots=True)
class LineCheck:
    """This is a check that the schedule may give a day."""

    name: str
    # With none it is a quick check, which is done before a day's first sortie.
    line_days: int
    # It names itself, and all that it clears.
    renews: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class LimitLeft:
    """This is what an aircraft has left of one limit of one check."""

    check: str
    unit: Counted
    left: int
    # What it has once the check is done.
    interval: int = ENDLESS
    # Whether an overrun comes off the next interval.
    repays_overrun: bool = False


class LineJob(NamedTuple):
    """A job is a check on the line with its first day, which is below 0 if it is under way."""

    start: int
    check: str


@dataclass(frozen=True, slots=True)
class Duties:
    """This is one aircraft's part of a schedule. Its goes are indexes into the problem's."""

    goes: frozenset[int] = frozenset()
    spare_days: frozenset[int] = frozenset()
    jobs: frozenset[LineJob] = frozenset()


# A whole schedule has the duties of each aircraft, in the order of the problem's.
Assignment: TypeAlias = tuple[Duties, ...]


@dataclass(frozen=True, slots=True)
class LineAircraft:
    """This is all that the schedule knows of one aircraft."""

    tail: str
    squadron: str
    allowances: tuple[LimitLeft, ...] = ()
    # The names of the checks on the line that it has.
    checks: tuple[str, ...] = ()
    # Of what any go needs, this is what it has.
    has: tuple[str, ...] = ()
    absences: Mapping[int, Absence] = field(default_factory=dict)
    # By the last day of each stay: the checks that it renews.
    renewals: Mapping[int, tuple[str, ...]] = field(default_factory=dict)
    # For each day, the minutes that the plan has it fly from now to that day's end.
    pace: tuple[int, ...] = ()
    # The days at whose end it should be on that pace: the eve of each stay, and the last.
    milestones: tuple[int, ...] = ()
    # Today's goes that it has flown, and all its minutes today. Its allowances are after those.
    flown_goes: frozenset[int] = frozenset()
    flown_minutes: int = 0
    # The jobs that are under way or fixed by hand, and the goes that it is fixed to.
    fixed_jobs: frozenset[LineJob] = frozenset()
    fixed_goes: frozenset[int] = frozenset()


@dataclass(frozen=True)
class SortieProblem:
    """This asks which aircraft flies each go, which are the spares, and when checks are done."""

    today: date
    days: int
    # By day and time.
    goes: tuple[Go, ...]
    aircraft: tuple[LineAircraft, ...]
    checks: Mapping[str, LineCheck]
    # The line's working days, in order, for as far back and ahead as any job reaches.
    line_calendar: tuple[int, ...]
    slots: int
    most_minutes: int
    # These two are by squadron.
    turn_minutes: Mapping[str, int]
    spares: Mapping[str, int]
    # What is left of the last schedule, and how many days from today that covers.
    published: Assignment = ()
    published_days: int = 0

    def date_of(self, day: int) -> date:
        return self.today + day * DAY

    @cached_property
    def goes_on(self) -> Mapping[tuple[str, int], list[int]]:
        """Return the indexes of the goes of each squadron and day that has any."""
        found = defaultdict(list)
        for index, go in enumerate(self.goes):
            found[go.squadron, go.day].append(index)
        return dict(found)

    @cached_property
    def members(self) -> Mapping[str, list[int]]:
        """Return the indexes of each squadron's aircraft."""
        found: dict[str, list[int]] = {go.squadron: [] for go in self.goes}
        for index, aircraft in enumerate(self.aircraft):
            found.setdefault(aircraft.squadron, []).append(index)
        return found

    @cached_property
    def spare_needs(self) -> Mapping[tuple[str, int], Need]:
        """Return what a spare must have left, for each squadron and day with sorties."""
        return {key: self._longest(indexes) for key, indexes in self.goes_on.items()}

    @cached_property
    def reserves(self) -> Mapping[str, Need]:
        """Return two of each squadron's longest sorties. With less left, a check is imminent."""
        found = dict.fromkeys(self.members, Need())
        for (name, _), need in self.spare_needs.items():
            most = found[name]
            found[name] = Need(
                max(most.minutes, 2 * need.minutes), max(most.landings, 2 * need.landings)
            )
        return found

    @cached_property
    def line_places(self) -> Mapping[int, int]:
        """Return the place in `line_calendar` of each of the line's working days."""
        return {day: place for place, day in enumerate(self.line_calendar)}

    def last_day(self, job: LineJob) -> int:
        """Return the last day of a job. One that takes days must start on a working day."""
        line_days = self.checks[job.check].line_days
        if not line_days:
            return job.start
        return self.line_calendar[self.line_places[job.start] + line_days - 1]

    def days_held(self, job: LineJob) -> range:
        """Return the days from today on which a job keeps its aircraft from flying."""
        takes_days = self.checks[job.check].line_days > 0
        return range(max(0, job.start), self.last_day(job) + takes_days)

    def slot_days(self, aircraft: LineAircraft, jobs: frozenset[LineJob]) -> set[int]:
        """Return the days on which these jobs hold a slot, which they do not inside a stay."""
        held = (day for job in jobs for day in self.days_held(job))
        return {day for day in held if aircraft.absences.get(day) != "stay"}

    def ready_at(self, go: Go) -> int:
        """Return when an aircraft is turned round after a go, in minutes from its day's start."""
        return go.start + go.minutes + self.turn_minutes[go.squadron]

    def clash(self, first: Go, second: Go) -> bool:
        """Whether two goes, of any days, are too close for one aircraft to fly both."""
        gap = (second.day - first.day) * 24 * 60
        return first.start < gap + self.ready_at(second) and (
            gap + second.start < self.ready_at(first)
        )

    def _longest(self, indexes: list[int]) -> Need:
        goes = [self.goes[index] for index in indexes]
        return Need(max(go.minutes for go in goes), max(go.landings for go in goes))
