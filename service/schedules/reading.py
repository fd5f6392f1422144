"""The daily schedule in force is read here, for the wing or for one squadron."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date

from planner.days.schedule import DailySchedule
from planner.errors import InputError
from planner.ledger.entries import CheckFix, SortieFix
from planner.model.plan import Json
from planner.remedies import Command
from planner.reports.schedule.overtaken import with_unfit_tails
from planner.words import one_of
from publishing.outbox.formats import MEDIA_TYPES
from publishing.schedule.calendar import with_schedule
from publishing.schedule.files import schedule_file
from service.downloads import Download, Ending
from service.schedules.alerts import why_outdated
from service.situation import read_situation
from service.wing import Wing
from storage.ingest.fixes import standing_fixes


class NoScheduleError(InputError):
    """No schedule has been made for this day, or none that has this squadron."""


@dataclass(frozen=True, slots=True)
class ScheduleInForce:
    """This is the schedule that a reader may see, with what has happened since it was made."""

    schedule: DailySchedule
    today: date
    # Why it is out of date, if it is.
    outdated: list[str]
    fixes: list[SortieFix | CheckFix]

    def to_json(self) -> Json:
        return self.schedule.to_json() | {"out_of_date": self.outdated}


def read_schedule(
    wing: Wing, day: date | None = None, squadron: str | None = None, *, is_own: bool = False
) -> ScheduleInForce:
    """Read the schedule at the start of `day`, or now. Raises NoScheduleError if there is none.

    With `is_own` the reader is of that squadron, and a refusal names no other.
    """
    as_of = wing.as_of(day)
    with wing.store.reading() as records:
        if (outline := records.schedules.in_force(as_of)) is None:
            remedy = () if is_own else ("Make one with ", Command("reschedule"), ".")
            raise NoScheduleError.because(f"There is no schedule for {as_of.day} yet.", *remedy)
        schedule, now = records.schedules.get(outline.id), read_situation(records, as_of)
        schedule = with_unfit_tails(schedule, now.view)
        causes = why_outdated(records, now.state, outline, now.followed)
        fixes = [each.entry for each in standing_fixes(records, as_of.day)]
    if squadron is not None:
        names = [part.name for part in schedule.squadrons]
        if is_own and squadron not in names:
            raise NoScheduleError(f"There is no schedule for {squadron} yet.")
        schedule = schedule.of_squadron(one_of(names, squadron, "squadron"))
    readers = [None, schedule.squadrons[0].name] if squadron else list(causes)
    outdated = dict.fromkeys(cause for name in readers for cause in causes.get(name, ()))
    tails = {each.tail for part in schedule.squadrons for each in part.tails}
    own_fixes = sorted((fix for fix in fixes if fix.tail in tails), key=lambda fix: fix.day)
    return ScheduleInForce(schedule, as_of.day, list(outdated), own_fixes)


def schedule_download(
    wing: Wing, found: ScheduleInForce, ending: Ending, *, for_the_line: bool = False
) -> Download:
    """Make one of a schedule's files, or of the line's job list, as the outbox has them."""
    schedule = found.schedule
    content = schedule_file(schedule, ending, wing.zone, for_the_line, found.outdated)
    name = f"{schedule.as_of}-{'line' if for_the_line else 'schedule'}-{schedule.id:05}.{ending}"
    return Download(name, MEDIA_TYPES[ending], content)


def calendar_with_schedule(wing: Wing, calendar: bytes, squadron: str | None) -> bytes:
    """Add the schedule in force, if there is one, to the wing's calendar or a squadron's own."""
    with suppress(NoScheduleError):
        schedule = read_schedule(wing, squadron=squadron, is_own=squadron is not None).schedule
        return with_schedule(calendar, schedule, wing.zone)
    return calendar
