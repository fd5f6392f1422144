"""CP-SAT schedules some aircraft over some days again, while all the rest stays as it is."""

import time
from collections import defaultdict
from typing import NamedTuple

from ortools.sat.python import cp_model

from planner.model.sorties import costs
from planner.model.sorties.judge import SortieJudge, SortieVerdict
from planner.model.sorties.problem import Assignment, Duties
from planner.model.sorties.walk import with_quick_checks
from planner.solvers.sorties.tail_model import Room, TailModel
from planner.solvers.sorties.terms import Term, TermModel, total


class SortieWindow(NamedTuple):
    """A window names the aircraft, by index, and the days whose duties may change."""

    aircraft: list[int]
    days: range
    # In CP-SAT's deterministic time.
    effort: float


class WindowResult(NamedTuple):
    """This is the whole schedule after a window, with the measures of the work that it took."""

    duties: Assignment
    deterministic_time: float
    variables: int


def solve_window(
    judge: SortieJudge, now: SortieVerdict, window: SortieWindow, deadline: float
) -> WindowResult:
    """Search a window from the present schedule, which the result is if nothing is found."""
    problem, terms, room = judge.problem, TermModel(), _room(judge, now, window)
    tails = {i: TailModel(terms, judge, i, now.duties[i], room) for i in window.aircraft}
    shared = _share(terms, judge, room, list(tails.values()))
    terms.minimise(total([shared, *(tail.cost for tail in tails.values())]))
    solver = _solver(window.effort, deadline)
    status = solver.solve(terms.model)
    duties = list(now.duties)
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        for index, tail in tails.items():
            found = Duties(
                frozenset(go for go, term in tail.flies.items() if terms.value(solver, term)),
                frozenset(day for day, term in tail.stands_by.items() if terms.value(solver, term)),
                frozenset(job for job, term in tail.jobs.items() if terms.value(solver, term)),
            )
            duties[index] = with_quick_checks(problem, tail.aircraft, found)
    spent = solver.response_proto.deterministic_time
    return WindowResult(tuple(duties), spent, len(terms.variables))


def _room(judge: SortieJudge, now: SortieVerdict, window: SortieWindow) -> Room:
    """Return the seats, spares and slots that the other aircraft leave to a window."""
    problem, seats, spares = judge.problem, list(now.open_seats), dict(now.missing_spares)
    slots = {day: judge.slots_on(day) - count for day, count in now.on_line.items()}
    for index in window.aircraft:
        aircraft, duties = problem.aircraft[index], now.duties[index]
        for go in duties.goes:
            seats[go] += 1
        for day in duties.spare_days:
            spares[aircraft.squadron, day] += 1
        for day in problem.slot_days(aircraft, duties.jobs):
            slots[day] += 1
    return Room(window.days, seats, spares, slots)


def _share(terms: TermModel, judge: SortieJudge, room: Room, tails: list[TailModel]) -> Term:
    """Share out the seats, the spares and the slots, and return the gain from the first two."""
    seats, spares, slots = defaultdict(list), defaultdict(list), defaultdict(list)
    for tail in tails:
        for go, term in tail.flies.items():
            seats[go].append(term)
        for day, term in tail.stands_by.items():
            spares[tail.aircraft.squadron, day].append(term)
        for day, term in tail.slot.items():
            slots[day].append(term)
    for day, held in slots.items():
        terms.at_most(total(held), room.slots.get(day, judge.problem.slots))
    wanted = [(seats[go], room.seats[go], judge.prices[go]) for go in seats]
    wanted += [(spares[key], room.spares[key], costs.MISSING_SPARE) for key in spares]
    return total(_lacking(terms, total(each), most) * price for each, most, price in wanted)


def _lacking(terms: TermModel, taken: Term, most: int) -> Term:
    """Let no more than `most` be taken, and return how many are not."""
    if not taken.parts or taken.high <= most:
        return taken * -1
    # With a variable of its own, the solver sees at once that nothing is better than none lacking.
    lacking = terms.new(most - taken.now, 0, most)
    terms.at_most(taken + lacking, most)
    terms.at_most((taken + lacking) * -1, -most)
    return lacking


def _solver(effort: float, deadline: float) -> cp_model.CpSolver:
    """Set up CP-SAT to spend so much effort, and to stop by the deadline."""
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    # One worker and an effort in deterministic time make the search repeat.
    parameters.num_workers = 1
    parameters.max_deterministic_time = effort
    parameters.max_time_in_seconds = max(0.0, deadline - time.monotonic())
    parameters.catch_sigint_signal = False
    parameters.search_branching = cp_model.LP_SEARCH
    parameters.linearization_level = 2
    parameters.cp_model_presolve = False
    parameters.cut_level = 0
    parameters.add_lp_constraints_lazily = False
    parameters.symmetry_level = 0
    parameters.cp_model_probing_level = 0
    parameters.use_sat_inprocessing = False
    return solver
