"""The schedule's aims have these prices, which put them in order. The lowest cost is best."""

from planner.model.sorties.problem import HELD_DAYS, LineAircraft, LineJob, SortieProblem

# A sortie of the lowest priority with no tail, and how many times dearer each higher one is.
UNCOVERED, PRIORITY_STEP, MOST_STEPS = 200_000, 10, 5
MISSING_SPARE = 40_000
# A sortie or a job that differs from the published one in the days that are held, and after them.
HELD_CHANGE, LATER_CHANGE = 4_000, 10
HELD_SPARE_CHANGE = 1_000
# A minute by which an aircraft is off the plan's pace at one of its milestones.
OFF_PACE = 1
# A working day in a slot, any check that takes days, and each day by which one is early.
LINE_DAY, CHECK, EARLY_DAY = 400, 150, 2
# A day that an aircraft stands past a check's date, even with no sortie to lose.
OVERDUE_DAY = 4


def uncovered_prices(problem: SortieProblem) -> list[int]:
    """Return the price of one sortie with no tail, for each go."""
    lowest_first = sorted({go.priority for go in problem.goes}, reverse=True)
    step = PRIORITY_STEP if len(lowest_first) <= MOST_STEPS + 1 else 2
    prices = {
        priority: UNCOVERED * min(step**rank, PRIORITY_STEP**MOST_STEPS + rank)
        for rank, priority in enumerate(lowest_first)
    }
    return [prices[go.priority] for go in problem.goes]


def broken_fix_price(uncovered: list[int]) -> int:
    """Return the price of a fixed tail that does not fly its go, which is above any sortie's."""
    return PRIORITY_STEP * max(uncovered, default=UNCOVERED)


def change_price(problem: SortieProblem, day: int) -> int:
    """Return the price of a sortie or a job on a day that differs from the published one."""
    if day >= problem.published_days:
        return 0
    return HELD_CHANGE if day <= HELD_DAYS else LATER_CHANGE


def spare_change_price(day: int) -> int:
    """Return the price of a published spare that no longer stands by on a day."""
    return HELD_SPARE_CHANGE if day <= HELD_DAYS else 0


def job_price(problem: SortieProblem, aircraft: LineAircraft, job: LineJob) -> int:
    """Return the price of a job that takes days, apart from its days in a slot."""
    dates = (e.left for e in aircraft.allowances if (e.check, e.unit) == (job.check, "days"))
    renewed_for = max(min(dates, default=problem.days), problem.last_day(job) + 1)
    overdue_days_saved = max(0, problem.days - renewed_for)
    return CHECK + EARLY_DAY * (problem.days - job.start) - OVERDUE_DAY * overdue_days_saved


def imminent_price(problem: SortieProblem, check: str) -> int:
    """Return the price of leaving a check for the day after the last, which saves nothing."""
    line_days = problem.checks[check].line_days if check in problem.checks else 0
    return line_days and CHECK + LINE_DAY * line_days + EARLY_DAY * HELD_DAYS
