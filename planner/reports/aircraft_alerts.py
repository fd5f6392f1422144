"""The alerts about single aircraft: their hours, their dates, their stays and their pins."""

from collections.abc import Iterator
from datetime import date
from itertools import groupby
from operator import attrgetter

from planner.calendar.periods import DAY
from planner.ledger.aircraft import AircraftState, FlownPast
from planner.ledger.flown_past import flown_past_limits
from planner.ledger.rules import WingRules
from planner.model.instance import PHASE
from planner.remedies import Command, RemedyPart
from planner.reports.alert import Alert, AlertKind
from planner.reports.figures.standing import check_name
from planner.reports.figures.wing_view import WingView
from planner.reports.wording import pins_text
from planner.snapshot.pins import pin_runs, why_overtaken
from planner.units import SECONDS_PER_TENTH
from planner.words import counted, hours_text, some

# Nothing on record ever settles a stray row that was simply a slip, so its alert lapses.
STRAY_ROW_DAYS = 30
# The alert on a sortie past a limit lapses so many days after the check is done.
FLOWN_PAST_DAYS = 30


def aircraft_alerts(view: WingView, rules: WingRules) -> Iterator[Alert]:
    """Yield every alert that names one tail, but those of its named checks and its missions."""
    for aircraft in view.aircraft.values():
        yield from _in_hours(aircraft, view)
        yield from _flown_past(aircraft, view)
        yield from _stray_rows(aircraft, view)
        yield from _in_dates(aircraft, view, rules)
        yield from _in_stays(aircraft, view)
    yield from _in_pins(view)


def _alert(kind: AlertKind, aircraft: AircraftState, what: str, *remedy: RemedyPart) -> Alert:
    tail = aircraft.tail
    return Alert(kind, f"{tail} {what}", aircraft.squadron, tail, remedy=remedy)


def _order(name: str, aircraft: AircraftState, **options: object) -> Command:
    return Command(f"aircraft {name}", aircraft.tail, **options)


def _in_hours(aircraft: AircraftState, view: WingView) -> Iterator[Alert]:
    tolerance = view.programme.phase_terms(aircraft.squadron).tolerance_hours
    if aircraft.overflown > tolerance * SECONDS_PER_TENTH:
        what = f"is overflown by {hours_text(aircraft.overflown)}."
        check = "Check its records before it flies again. Record any extension with "
        yield _alert("overflown", aircraft, what, check, _order("extend", aircraft), ".")
    if aircraft.charged:
        flown = f"flew {hours_text(aircraft.charged)} with no release on record"
        what = f"{flown}. That comes off its next interval."
        remedy = "If its check was over by then, record that with ", _order("release", aircraft)
        yield _alert("no_release", aircraft, what, *remedy, ".")
    if aircraft.away_since and (aircraft.last_flown_on or date.min) > aircraft.away_since:
        flown = f"flew on {view.day_text(aircraft.last_flown_on or view.day)}"
        what = f"{flown}, with no release from {aircraft.away} on record."
        yield _alert("no_release", aircraft, what, *_record_the_release(aircraft))
    if (meter := aircraft.meter) and meter.gap:
        gained = f"has {hours_text(meter.gap)} on its meter that no sortie explains"
        what = f"{gained}, by {view.day_text(meter.gap_seen_on or view.day)}."
        send = "Send the missing sorties with ", Command("ingest"), ". "
        correct = "If there are none, correct its hours with ", _order("set", aircraft), "."
        yield _alert("meter_gap", aircraft, what, *send, *correct)
    if (extra := aircraft.beyond_estimate) is not None:
        work = f"{hours_text(extra)} of work beyond the estimate" if extra else "all its work"
        more = " If work is left, give it with ", _order("set", aircraft), "."
        release = _record_the_release(aircraft)
        yield _alert("work_overrun", aircraft, f"has had {work}.", *release, *more)


def _flown_past(aircraft: AircraftState, view: WingView) -> Iterator[Alert]:
    """Alert on each sortie past a limit and its tolerance, also once the check has been done."""
    found = [
        each
        for each in flown_past_limits(aircraft, view.programme, view.overdue[aircraft.tail])
        if (view.day - (each.done_on or view.day)).days <= FLOWN_PAST_DAYS
        # Its hours have an alert of their own until its release.
        if each.done_on or each.check != PHASE or not aircraft.overflown
    ]
    when = attrgetter("flown_on", "done_on", "is_taken_off")
    for (flown_on, done_on, is_taken_off), alike in groupby(found, when):
        checks = some([_whose_check(each, view) for each in alike])
        since = "came off" if is_taken_off else "was done"
        done = f", which {since} on {view.day_text(done_on)}" if done_on else ""
        what = f"flew on {view.day_text(flown_on)} past {checks}{done}."
        correct = "If a date or a log is wrong, correct it from ", Command("log"), "."
        lapses = ""
        if done_on:
            lapses = f" This note lapses after {view.day_text(done_on + FLOWN_PAST_DAYS * DAY)}."
        yield _alert(
            "flown_past", aircraft, what, "Report it as your rules require. ", *correct, lapses
        )


def _whose_check(found: FlownPast, view: WingView) -> str:
    """Name a check that was flown past, such as "its annual" or "the wash of E-12"."""
    if found.serial:
        return f"the {view.programme.setting_of(found.check)} of {found.serial}"
    return f"its {check_name(found.check)}"


def _record_the_release(aircraft: AircraftState) -> tuple[RemedyPart, ...]:
    return "Record the release with ", _order("release", aircraft), "."


def _stray_rows(aircraft: AircraftState, view: WingView) -> Iterator[Alert]:
    """Alert on work or a release that did not count, since the aircraft was in no dock for it."""
    visit = aircraft.stray_visit
    strays = (
        ("work", aircraft.stray_work_on, "in the station", None),
        ("a release", aircraft.stray_release_on, "in the station", None),
        (f"a release from {visit}", aircraft.stray_visit_on, "away for it", visit),
    )
    for row, day, where, check in strays:
        if day and (view.day - day).days <= STRAY_ROW_DAYS:
            stray = f"has {row} on {view.day_text(day)}, when it was not {where}"
            induct = _order("induct", aircraft, check=check)
            remedy = "Record its induction with ", induct, ", or correct the row."
            yield _alert("no_induction", aircraft, f"{stray}, so that did not count.", *remedy)


def _in_dates(aircraft: AircraftState, view: WingView, rules: WingRules) -> Iterator[Alert]:
    if aircraft.due is None or aircraft.grounded or aircraft.away:
        return
    days_left, due = (aircraft.due - view.day).days, view.day_text(aircraft.due)
    if days_left <= 0:
        what = f"fell due for its check on {due}, and must not fly."
        yield _alert("overdue", aircraft, what, "Induct it with ", _order("induct", aircraft), ".")
    elif days_left <= rules.due_warning_days:
        what = f"is due for its check on {due}, in {counted(days_left, 'day')}."
        stay = next((each for each in view.stays_of(aircraft.tail) if each.start >= view.day), None)
        if stay and stay.start <= aircraft.due:
            remedy = f"It goes in on {view.day_text(stay.start)}. ", "Move that with "
        else:
            remedy = "No plan has it in a dock by then. ", "Give it a day with "
        yield _alert("due_soon", aircraft, what, *remedy, Command("pin", aircraft.tail), ".")


def _in_stays(aircraft: AircraftState, view: WingView) -> Iterator[Alert]:
    """Alert on a stay that has run past its last day, and on a visit with no induction."""
    for stay in view.stays_of(aircraft.tail):
        if stay.check == aircraft.away and aircraft.is_presumed_away and stay.has_begun:
            planned = f"was to leave for {stay.check} on {view.day_text(stay.start)}"
            induct = _order("induct", aircraft, check=stay.check, as_of=stay.start)
            record = "Record its induction with ", induct, ". "
            move = "If it has not left, give it another day with ", Command("pin", stay.tail), "."
            what = f"{planned}, and is planned as away."
            yield _alert("no_induction", aircraft, what, *record, *move)
        elif stay.progress == "late" and stay.number == aircraft.times_done(stay.check) + 1:
            what = f"was to go in for its {check_name(stay.check)} on {view.day_text(stay.start)}."
            induct = _order("induct", aircraft, check=None if stay.check == PHASE else stay.check)
            yield _alert(
                "no_induction", aircraft, what, "If it has, record that with ", induct, "."
            )
        elif stay.progress == "overrun" and stay.end and aircraft.beyond_estimate is None:
            end = view.day_text(stay.end)
            what, later = f"was to be released on {end}.", Command("replan")
            if stay.check != PHASE:
                what, later = f"was due back from {stay.check} on {end}.", _order("down", aircraft)
            remedy = *_record_the_release(aircraft), " If it stays longer, use ", later, "."
            yield _alert("work_overrun", aircraft, what, *remedy)


def _in_pins(view: WingView) -> Iterator[Alert]:
    causes, length = (
        {p: why_overtaken(p, view, view.programme) for p in view.pins},
        view.period.length,
    )
    for run in pin_runs(filter(causes.get, causes), length):
        tail, aircraft = run[0].tail, view.aircraft.get(run[0].tail)
        pinned = f"{tail} is {pins_text(run, length)}, but {causes[run[0]]}"
        yield Alert(
            "pin",
            f"{pinned}. The plan ignores that pin.",
            aircraft.squadron if aircraft else None,
            tail,
            remedy=("Free it with ", Command("unpin", tail), "."),
        )
