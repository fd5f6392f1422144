"""The missions that a what-if takes on, changes or drops, and the problem that they make."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from planner.errors import InputError
from planner.ledger.entries import MissionOrder, one_to_a_line
from planner.model.instance import Instance, Mission
from planner.remedies import Option
from planner.reports.missions.cover import too_few_suit, too_many_hours
from planner.reports.wording import describe, share_text
from planner.snapshot.missions import with_stay_that_fits
from planner.study.problems import Problem
from planner.study.scenario import with_missions
from planner.units import Seconds, tenths_up
from planner.words import no_such, one_of
from saved_tables.values.names import LONGEST_NAME
from service.parsing import (
    parse_capabilities,
    parse_count,
    parse_day,
    parse_least_stay,
    parse_period,
)
from service.studies.subject import NO_DATES, LiveWing, Subject, live_problem


@dataclass(frozen=True, slots=True)
class TrialMission:
    """As it was typed. What is None stays as the mission of that name has it, if there is one."""

    name: str
    aircraft: int | None = None
    # For each aircraft, in a period.
    hours: Seconds | None = None
    first: str | None = None
    last: str | None = None
    least_stay: str | None = None
    needs: str | None = None
    squadron: str | None = None


@dataclass(frozen=True, slots=True)
class MissionChange:
    problem: Problem
    # Those that are new or changed, and those that go.
    tried: list[str]
    dropped: list[str]
    # How each was understood, and whether too few aircraft suit it.
    notes: list[str]
    # On the live wing: what would go on record.
    orders: tuple[MissionOrder, ...] = ()


def changed_missions(
    subject: Subject, typed: TrialMission | None, table: Path | None, drop: Sequence[str]
) -> MissionChange:
    """Raises InputError for a mission that makes no sense, or lies outside the plan."""
    if subject.live is None:
        if table:
            raise InputError.asking(Option("missions"), NO_DATES)
        assert isinstance(subject.problem, Instance)
        known = [mission.name for mission in subject.problem.missions]
        added = [_in_periods(typed, subject, subject.problem)] if typed else []
        dropped = [one_of(known, name, "mission") for name in drop]
        instance = with_missions(subject.problem, added, dropped)
        return MissionChange(instance, [each.name for each in added], dropped, [])
    state, rules = subject.live.state, subject.live.rules
    wanted = {name: order for name, order in state.missions.items() if order.aircraft}
    orders = [*(_read(table, subject.live) if table else ())]
    orders += [_in_days(typed, subject, subject.live)] if typed else []
    orders += [replace(wanted[one_of(wanted, name, "mission")], aircraft=0) for name in drop]
    new = {
        o.mission: o for o in orders if o != state.missions.get(o.mission) and o.end >= state.day
    }
    state = replace(state, missions={**state.missions, **new})
    problem = live_problem(state, rules, subject.live.held)
    tried = [mission.name for mission in problem.missions if mission.name in new]
    dropped = [name for name, order in new.items() if name in wanted and not order.aircraft]
    if problem == subject.problem:
        span = f"{subject.period_label(1)} to {subject.period_label(subject.horizon)}"
        raise InputError(f"That changes no mission within the plan, which runs from {span}.")
    fleet, notes = state.aircraft.values(), list[str]()
    for order in (new[name] for name in tried):
        notes.append(f"{describe(order, rules.period)}{share_text(order, rules.period)}.")
        notes += filter(None, [too_few_suit(order, fleet) or too_many_hours(order, fleet, rules)])
    return MissionChange(problem, tried, dropped, notes, tuple(new.values()))


def _read(path: Path, live: LiveWing) -> list[MissionOrder]:
    from saved_tables.reader import read_tables

    state, orders = live.state, dict[str, MissionOrder]()
    known = replace(
        live.options,
        tails=set(state.aircraft),
        squadrons=set(state.squadrons),
        missions=set(state.missions),
    )
    tables = [table for table in read_tables(path, known) if table.kind.name == "missions"]
    if not tables:
        raise InputError(f"{path.name}: it has no table of mission, from, to, aircraft and hours.")
    for table in tables:
        for number, order in table.rows:
            assert isinstance(order, MissionOrder)
            for name in set(order.squadrons.splitlines()) - state.squadrons.keys():
                table.refuse(number, "squadrons", no_such("squadron", name, state.squadrons))
            if orders.setdefault(order.mission, order) != order:
                table.refuse(number, "mission", f'"{order.mission}" is listed twice. Keep one.')
    if problems := [problem for table in tables for problem in table.problems]:
        raise InputError(*problems)
    return list(orders.values())


def _in_days(typed: TrialMission, subject: Subject, live: LiveWing) -> MissionOrder:
    state, name = live.state, _spelled(typed.name, live.state.missions)
    known = state.missions.get(name)
    _require_figures(typed, is_new=not (known and known.aircraft))
    order = known or MissionOrder(state.day, name, None, 0, 0)

    def days(given: str) -> tuple[date, date]:
        with suppress(InputError):
            if re.fullmatch(r"\d{4}-\d\d-\d\d", given):
                return parse_day(given), parse_day(given)
        period = parse_period(given, state.period)
        return period.start, period.last_day

    squadron = typed.squadron and one_of(state.squadrons, typed.squadron, "squadron")
    least = typed.least_stay and parse_least_stay(typed.least_stay, state.period.length)
    order = MissionOrder(
        day=days(typed.first)[0] if typed.first else order.day,
        mission=name,
        last_day=days(typed.last)[1] if typed.last else order.last_day,
        aircraft=typed.aircraft or order.aircraft,
        duration=typed.hours or order.duration,
        least_periods=least or order.least_periods,
        needs=one_to_a_line(parse_capabilities(typed.needs)) if typed.needs else order.needs,
        squadrons=squadron or order.squadrons,
    )
    if order.end < order.day:
        raise InputError(f"{name} would end on {order.last_day}, before it begins on {order.day}.")
    return order


def _in_periods(typed: TrialMission, subject: Subject, instance: Instance) -> Mission:
    missions = {mission.name: mission for mission in instance.missions}
    name = _spelled(typed.name, missions)
    _require_figures(typed, is_new=name not in missions)
    old = missions.get(name) or Mission(name, 1, subject.horizon, 0, 0)
    span = subject.span(
        typed.first or str(old.first), typed.last or str(min(old.last, subject.horizon))
    )
    assert span
    names = [each.name for each in subject.problem.squadrons]
    mission = replace(
        old,
        first=span[0],
        last=span[-1],
        aircraft=typed.aircraft or old.aircraft,
        hours=tenths_up(typed.hours) if typed.hours else old.hours,
        least_periods=max(1, parse_count(typed.least_stay))
        if typed.least_stay
        else old.least_periods,
        needs=tuple(parse_capabilities(typed.needs)) if typed.needs else old.needs,
        squadrons=(one_of(names, typed.squadron, "squadron"),) if typed.squadron else old.squadrons,
    )
    return with_stay_that_fits(mission)


def _spelled(given: str, known: Iterable[str]) -> str:
    name = " ".join(given.split())
    if not 0 < len(name) <= LONGEST_NAME:
        raise InputError(f"A mission needs a name, of at most {LONGEST_NAME} characters.")
    return next((each for each in known if each.casefold() == name.casefold()), name)


def _require_figures(typed: TrialMission, *, is_new: bool) -> None:
    if typed.aircraft == 0 or typed.hours == 0:
        raise InputError("A mission's aircraft and hours must be above zero. To try none, drop it.")
    if is_new and not (typed.aircraft and typed.hours):
        raise InputError.asking(
            f'"{typed.name}" is a new mission, so give ',
            Option("aircraft"),
            ", and ",
            Option("mission-hours"),
            " for what each flies in a period.",
        )
