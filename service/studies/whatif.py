"""What if: a change, planned beside the wing as it is. The wing's records stay as they are."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from planner.errors import InputError
from planner.model.daily.problem import DayProblem
from planner.model.instance import OWN_STATION
from planner.model.plan import Json, Plan
from planner.remedies import Option
from planner.reports.assumed import assumptions
from planner.solvers.progress import OnProgress
from planner.study.limits import MostFlying, ideals, most_flying
from planner.study.problems import Problem, for_its_score
from planner.study.proposal import Proposal, proposal_between
from planner.study.scenario import Adjustment, Scenario
from planner.study.solving import planned
from planner.study.summary import Lows, lows
from planner.words import listed, one_of
from service.studies import STUDY_SECONDS
from service.studies.measures import figures_json
from service.studies.mission_answer import MissionAnswer
from service.studies.subject import Subject
from service.studies.trial_missions import MissionChange, TrialMission, changed_missions
from service.studies.trying import try_again, try_proposal
from storage.what_ifs import WhatIf


@dataclass(frozen=True, slots=True)
class Question:
    """A change to try, with its names and periods as they were typed."""

    # The time limit of each solve. By default the live wing has that of a replan.
    seconds: float | None = None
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

    def title(self, change: Scenario, subject: Subject, missions: MissionChange | None) -> str:
        """Put the question into a few words, such as "Red's hours +10%, from May 2026"."""
        whose = f"{change.squadron}'s" if change.squadron else "flying"
        figures = {
            f"{whose} hours": self.hours,
            f"{change.station or 'station'} hours": self.station_hours,
            f"{change.station or ''} docks".lstrip(): self.docks,
        }
        phrases = [f"{what} {by}" for what, by in figures.items() if by]
        phrases += [f"without {listed(sorted(change.lost))}"] if change.lost else []
        phrases += ["other weights"] if change.weights else []
        if self.most_flying:
            phrases.append(f"the most that {change.squadron or 'the wing'} can fly")
        if phrases and change.periods:
            first, last = (subject.period_label(change.periods[end]) for end in (0, -1))
            phrases.append(f"in {first}" if first == last else f"from {first} to {last}")
        for order in missions.orders if missions else ():
            wanted = f"with {order.aircraft} aircraft on" if order.aircraft else "without"
            phrases.append(f"{wanted} {order.mission}")
        words = ", ".join(phrases) or "the wing as it is"
        return words[0].upper() + words[1:]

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
            raise InputError.asking("Name a change, such as ", Option("docks", "+1"), ".")
        if self.squadron and not (self.hours or self.most_flying):
            raise InputError.asking(
                Option("squadron"),
                " goes with ",
                Option("hours"),
                " or ",
                Option("most-flying"),
                ": the station is shared.",
            )
        return change

    def _station(self, subject: Subject) -> str:
        if self.station is None:
            return OWN_STATION
        if not (self.docks or self.station_hours):
            raise InputError.asking(
                Option("station"),
                " goes with ",
                Option("docks"),
                " or ",
                Option("station-hours"),
                ".",
            )
        stations = {each.name: each for each in subject.problem.stations if each.name}
        name = one_of(stations, self.station, "station")
        if self.station_hours and not stations[name].hours:
            raise InputError(f"{name} does no phase checks, so it has no hours to change.")
        return name


@dataclass(frozen=True, slots=True)
class Answer:
    """The most flying and the ideals are those with the change made, and planned afresh."""

    subject: Subject
    # The subject planned again in the same way, but without the change.
    baseline: Plan
    changed: Plan | None
    # With the change made.
    problem: Problem
    missions: MissionAnswer | None = None
    most_flying: MostFlying | None = None
    # The most flying, in a sentence, if it was asked for.
    findings: Sequence[str] = ()
    ideals: Sequence[Plan] = ()
    # Only the live wing has one.
    what_if: WhatIf | None = None

    def to_json(self) -> Json:
        version, what_if = self.subject.version, self.what_if
        best = {
            field: {"value": lows(plan)[index].value, "proven": plan.proven}
            for index, (field, plan) in enumerate(zip(Lows._fields, self.ideals, strict=False))
        }
        changed = self.changed and self.changed.to_json() | figures_json(self.changed)
        if changed and what_if:
            changed["aircraft"] = what_if.after.to_json()["aircraft"]
        afresh = figures_json(self.baseline)
        if what_if:
            for data, option in ((afresh, what_if.before), (changed or {}, what_if.after)):
                data["outlook"] = option.basis.outlook and option.basis.outlook.to_json()
        return {
            "plan": version and {"id": version.id} | figures_json(version.plan),
            "afresh": afresh,
            "changed": changed,
            "most_flying": self.most_flying and asdict(self.most_flying),
            "ideals": best or None,
            "missions": self.missions and self.missions.to_json(),
            "number": what_if and what_if.number,
            "assumed": what_if and list(what_if.asking.proposal.assumed),
            "moves": what_if and [asdict(each) for each in what_if.asking.moves],
        }


def answer(subject: Subject, question: Question, on_progress: OnProgress | None = None) -> Answer:
    """Plan a question's change. Raises InputError if it makes no sense for the subject."""
    change, missions = question.scenario(subject), question.missions(subject)
    seconds = question.seconds or STUDY_SECONDS
    changed = change.applied_to(for_its_score(missions.problem if missions else subject.problem))
    most = most_flying(changed, change, seconds) if question.most_flying else None
    findings = [_most_flying_text(most, change)] if question.most_flying else []
    if live := subject.live:
        proposal = _proposal(subject, question, change, missions)
        what_if = try_proposal(
            live.wing, live.as_of, proposal, question.seconds, on_progress, findings
        )
        found = _answer_of(subject, what_if, missions.notes if missions else [])
    else:
        problem = for_its_score(subject.problem)
        before = planned(problem, seconds)
        after = None if changed == problem else planned(changed, seconds)
        covered = MissionAnswer(missions, before, after or before) if missions else None
        found = Answer(subject, before, after, changed, covered)
    best = ideals(changed, seconds) if question.ideals else []
    return replace(found, most_flying=most, findings=findings, ideals=best)


def answer_again(subject: Subject, number: int, time_limit: float | None = None) -> Answer:
    """Plan a kept what-if on the live wing as it is now. Raises InputError if it is not kept."""
    if (live := subject.live) is None:
        raise InputError.asking(Option("again"), " is for the live wing, not an instance file.")
    return _answer_of(subject, try_again(live.wing, number, live.as_of, time_limit), [])


def _answer_of(subject: Subject, what_if: WhatIf, mission_notes: list[str]) -> Answer:
    """Return the answer that a what-if on the live wing gives."""
    changed = None if what_if.asking.proposal.changes_nothing else what_if.after.plan
    missions = MissionAnswer.of(what_if, mission_notes)
    return Answer(subject, what_if.before.plan, changed, subject.problem, missions, what_if=what_if)


def _proposal(
    subject: Subject, question: Question, change: Scenario, missions: MissionChange | None
) -> Proposal:
    """Return a change to the live wing as entries of its ledger, with their words."""
    live, before, after = subject.live, subject.problem, change.applied_to(subject.problem)
    assert live and isinstance(before, DayProblem) and isinstance(after, DayProblem)
    proposal = proposal_between(before, after, live.state, live.rules)
    assumed = list(assumptions(proposal, before, after, live.state))
    if missions:
        assumed += [*missions.notes, *(f"{name} is cancelled." for name in missions.dropped)]
    return replace(
        proposal,
        title=question.title(change, subject, missions),
        assumed=tuple(assumed),
        missions=missions.orders if missions else (),
    )


def _most_flying_text(most: MostFlying | None, change: Scenario) -> str:
    """Say how much of its requirement a squadron or the wing could fly."""
    if most is None:
        return "No most flying was found: nothing is required there, or a shortfall lies elsewhere."
    who, reach = change.squadron or "The wing", "at most" if most.proven else "at least"
    base = "changed requirement" if change.hours else "requirement"
    return f"{who} could fly {reach} {most.percent}% of its {base}: {most.hours:,} h."
