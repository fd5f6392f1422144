"""What if: a change, planned beside the wing as it is. Nothing is stored."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

from planner.errors import InputError
from planner.model.instance import OWN_STATION
from planner.model.plan import Json, Plan
from planner.study.limits import MostFlying, ideals, most_flying
from planner.study.problems import Problem, for_its_score
from planner.study.scenario import Adjustment, Scenario
from planner.study.solving import planned
from planner.study.summary import Lows, lows
from planner.words import one_of
from service.studies.measures import figures_json
from service.studies.mission_answer import MissionAnswer
from service.studies.subject import Subject
from service.studies.trial_missions import MissionChange, TrialMission, changed_missions


@dataclass(frozen=True, slots=True)
class Question:
    """A change to try, with its names and periods as they were typed."""

    # The time limit of each solve.
    seconds: float
    hours: Adjustment | None = None
    docks: Adjustment | None = None
    station_hours: Adjustment | None = None
    lose: Sequence[str] = ()
    weights: tuple[float, float, float, float] | None = None
    first: str | None = None
    last: str | None = None
    squadron: str | None = None
    most_flying: bool = False
    ideals: bool = False
    station: str | None = None
    # A mission to take on or to change, a table of them, and those to do without.
    mission: TrialMission | None = None
    missions_table: Path | None = None
    drop_missions: Sequence[str] = ()

    @property
    def is_about_missions(self) -> bool:
        return bool(self.mission or self.missions_table or self.drop_missions)

    def missions(self, subject: Subject) -> MissionChange | None:
        """Raises InputError as `scenario` does."""
        if not self.is_about_missions:
            return None
        return changed_missions(subject, self.mission, self.missions_table, self.drop_missions)

    def scenario(self, subject: Subject) -> Scenario:
        """Raises InputError if it names no change, or something that the subject lacks."""
        tails = [aircraft.tail for aircraft in subject.problem.aircraft]
        names = [each.name for each in subject.problem.squadrons]
        change = Scenario(
            hours=self.hours,
            docks=self.docks,
            station_hours=self.station_hours,
            periods=subject.span(self.first, self.last),
            squadron=None if self.squadron is None else one_of(names, self.squadron, "squadron"),
            lost=frozenset(one_of(tails, tail, "aircraft") for tail in self.lose),
            weights=self.weights,
            station=self._station(subject),
        )
        changes = self.hours, self.docks, self.station_hours, self.lose, self.weights
        if not (any(changes) or self.most_flying or self.ideals or self.is_about_missions):
            raise InputError(
                "Name a change, such as --docks +1. `planner whatif --help` lists them."
            )
        if self.squadron and not (self.hours or self.most_flying):
            raise InputError(
                "--squadron goes with --hours or --most-flying: the station is shared."
            )
        return change

    def _station(self, subject: Subject) -> str:
        if self.station is None:
            return OWN_STATION
        if not (self.docks or self.station_hours):
            raise InputError("--station goes with --docks or --station-hours.")
        stations = {each.name: each for each in subject.problem.stations if each.name}
        name = one_of(stations, self.station, "station")
        if self.station_hours and not stations[name].hours:
            raise InputError(f"{name} does no phase checks, so it has no hours to change.")
        return name


@dataclass(frozen=True, slots=True)
class Answer:
    """The most flying and the ideals are those with the change made."""

    subject: Subject
    question: Question
    change: Scenario
    baseline: Plan
    changed: Plan | None
    most_flying: MostFlying | None
    ideals: list[Plan]
    # With the change made.
    problem: Problem
    missions: MissionAnswer | None

    def to_json(self) -> Json:
        version = self.subject.version
        best = {
            field: {"value": lows(plan)[index].value, "proven": plan.proven}
            for index, (field, plan) in enumerate(zip(Lows._fields, self.ideals, strict=False))
        }
        return {
            "plan": version and {"id": version.id} | figures_json(version.plan),
            "afresh": figures_json(self.baseline),
            "changed": self.changed and self.changed.to_json() | figures_json(self.changed),
            "most_flying": self.most_flying and asdict(self.most_flying),
            "ideals": best or None,
            "missions": self.missions and self.missions.to_json(),
        }


def answer(subject: Subject, question: Question) -> Answer:
    change, seconds = question.scenario(subject), question.seconds
    problem = for_its_score(subject.problem)
    missions = question.missions(subject)
    changed = change.applied_to(for_its_score(missions.problem) if missions else problem)
    before = planned(problem, seconds)
    after = None if changed == problem else planned(changed, seconds)
    return Answer(
        subject,
        question,
        change,
        before,
        after,
        most_flying(changed, change, seconds) if question.most_flying else None,
        ideals(changed, seconds) if question.ideals else [],
        changed,
        MissionAnswer(missions, before, after or before) if missions else None,
    )
