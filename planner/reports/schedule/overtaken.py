"""A daily schedule marks each duty that the record has since ruled out."""

from dataclasses import replace
from datetime import date

from planner.days.schedule import DailySchedule, ScheduledTail, SquadronSchedule, TailAbsence
from planner.reports.figures.wing_view import WingView
from planner.words import some

_WORDS = {"stay": "in a dock", "down": "down", "overdue": "overdue"}


def with_unfit_tails(schedule: DailySchedule, view: WingView) -> DailySchedule:
    """Return a schedule with a mark and a note wherever a tail must not fly what it is given."""
    return replace(schedule, squadrons=tuple(_marked(part, view) for part in schedule.squadrons))


def _marked(part: SquadronSchedule, view: WingView) -> SquadronSchedule:
    duties = {(each.tail, each.day) for each in part.sorties if not each.is_flown}
    duties |= {(each.tail, each.day) for each in part.spares}
    tails: list[ScheduledTail] = []
    notes = list(part.notes)
    for each in part.tails:
        days = sorted(day for tail, day in duties if tail == each.tail and day >= view.day)
        unfit = [(day, why) for day in days if (why := _why_unfit(each.tail, day, part, view))]
        tails.append(replace(each, absences=(*each.absences, *unfit)))
        if unfit:
            when = some([view.day_text(day) for day, _ in unfit], 3)
            notes.append(f"{each.tail} is {_WORDS[unfit[0][1]]}: it must not fly on {when}.")
    return replace(part, tails=tuple(tails), notes=tuple(notes))


def _why_unfit(tail: str, day: date, part: SquadronSchedule, view: WingView) -> TailAbsence | None:
    """Say what keeps an aircraft from flying on a day, by the record as it now stands."""
    if (aircraft := view.aircraft.get(tail)) is None:
        return None
    begun = [stay for stay in view.stays_of(tail) if stay.has_begun]
    if any(day <= (stay.soonest_end(view.day) or date.max) for stay in begun):
        return "stay"
    if view.is_down(aircraft, day):
        return "down"
    clears = view.checks[aircraft.squadron].clears
    done = [job.check for job in part.checks if job.tail == tail and view.day <= job.end <= day]
    done += [stay.check for stay in view.stays_of(tail) if stay.end and stay.end < day]
    renewed = {name for check in done for name in view.programme.renewed_by(check, clears)}
    is_overdue = any(check.name not in renewed for check, _ in view.overdue[tail])
    return "overdue" if is_overdue else None
