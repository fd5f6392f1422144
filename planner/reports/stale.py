"""Whether a plan still rests on the facts, and what to tell its readers if it does not."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from planner.calendar.periods import DAY
from planner.days.basis import Caution, DailyLimits
from planner.days.held import missed_inductions
from planner.days.hours_now import Cut
from planner.days.stay import Stay
from planner.days.versions import PlanVersion
from planner.ledger.aircraft import AircraftState
from planner.ledger.checks.programme import Programme
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.model.instance import PHASE
from planner.reports.figures.standing import check_name
from planner.reports.figures.wing_view import WingView
from planner.reports.news import News, orders_since
from planner.snapshot.visits import planned_check, planned_visits
from planner.units import SECONDS_PER_TENTH, Seconds, to_hours
from planner.words import counted, hours_text, some

# An aircraft may be grounded so many days before its stay with no alert.
EARLY_DAYS = 7
# A squadron may log so many usual days' flying that a plan did not expect, with no alert.
UNEXPECTED_DAYS = 2
# A log takes a day or two to come, so a stay is so many days late before that is news.
LATE_DAYS = 3
MOST_NEWS_TOLD = 5


@dataclass(frozen=True, slots=True)
class PlanToday:
    """A plan beside today's record, for the files that are made of it after its own day."""

    view: WingView
    news: Sequence[News]
    # Today's warnings about single aircraft.
    cautions: Sequence[Caution]
    # The number of the last plan that went out.
    in_force: int | None

    def notices(self, squadron: str | None) -> list[str]:
        """Say what a squadron or the wing must know before it works to this plan."""
        version = self.view.version
        assert version
        found = [out_of_date(f"Plan {version.id}", self.news, squadron)]
        if version.id != self.in_force:
            instead = f"Plan {self.in_force} is." if self.in_force else "None is yet."
            found.insert(0, f"Plan {version.id} is not in force. {instead}")
        return list(filter(None, found))


def out_of_date(plan: str, news: Sequence[News], squadron: str | None = None) -> str:
    """Say how a plan is out of date for a squadron or for the wing. It is empty if it is not."""
    told = [each.words for each in news if each.concerns(squadron)]
    if (more := len(told) - MOST_NEWS_TOLD) > 1:
        told[MOST_NEWS_TOLD:] = [f"and {more} more changes"]
    return f"{plan} is out of date: {'; '.join(told)}." if told else ""


def news_since(
    view: WingView, state: WingState, rules: WingRules, undone: Sequence[str] = ()
) -> list[News]:
    """List what makes a view's plan out of date. `undone` are its imports since taken back."""
    version = view.version
    if version is None or version.basis.day > state.day:
        return []
    news = [News(f"{each} was undone", ()) for each in undone]
    if (age := state.period.since(version.basis.period)) > 1 or age >= version.instance.periods:
        news.append(News(f"it is {counted(age, state.period.length)} old", None))
        if missed := [tail for tail, age in missed_inductions(version, state).items() if age]:
            news.append(News(f"{some(missed)} did not enter as planned", ()))
        return [*news, *orders_since(version, state), *_in_hours(view, rules, is_old=True)]
    news += orders_since(version, state)
    news += _in_stays(view, version)
    news += _in_logs(view, version, rules)
    news += _in_hours(view, rules, is_old=False)
    if _settings_differ(version, rules):
        news.append(News("the settings have changed", None))
    return news


def _in_stays(view: WingView, version: PlanVersion) -> Iterator[News]:
    """Yield each induction and release that came on another day than the plan has."""
    for tail, then in version.basis.aircraft.items():
        if now := view.aircraft.get(tail):
            own = *_releases(then, now, view, version), *_inductions(then, now, view)
            yield from (News.of(now, words) for words in own)


def _releases(
    then: AircraftState, now: AircraftState, view: WingView, version: PlanVersion
) -> Iterator[str]:
    # A change of part is told of as that, and is no release.
    for check in (PHASE, *(n for n, c in view.programme.visits.items() if not c.is_life)):
        day = now.released_on if check == PHASE else now.record_of(check).done_on
        if now.times_done(check) < then.times_done(check):
            yield f"has not had its {check_name(check)} after all"
        elif day and _was_done(check, then, now):
            key = now.tail, check, now.times_done(check)
            end = next((s.end for s in version.stays_of(now.tail) if s.key == key), None)
            if not (end and _is_last_day(day, end, version)):
                planned = f", not {view.day_text(end)}" if end else ""
                yield f"came out of its {check_name(check)} on {view.day_text(day)}{planned}"


def _was_done(check: str, then: AircraftState, now: AircraftState) -> bool:
    """Whether a release lies between two states. New hours from a balance are no release."""
    is_released = check != PHASE or now.released_on != then.released_on
    return is_released and now.times_done(check) > then.times_done(check)


def _is_last_day(day: date, end: date, version: PlanVersion) -> bool:
    """Whether a release is the planned one: on that day, or as the next working day begins."""
    return end <= day <= version.basis.working_days.first_from(end + DAY)


def _inductions(then: AircraftState, now: AircraftState, view: WingView) -> Iterator[str]:
    stays = view.stays_of(now.tail)
    for stay in (each for each in stays if each.is_off_plan):
        if stay.planned or not _was_in(stay, then):
            planned = f", not {view.day_text(stay.planned.start)}" if stay.planned else ""
            day = view.day_text(stay.start)
            yield f"went in for its {check_name(stay.check)} on {day}{planned}"
    for stay in (each for each in stays if each.progress in ("late", "overrun")):
        missed, what = (stay.start, "go in") if stay.progress == "late" else (stay.end, "come out")
        if missed and (view.day - missed).days >= LATE_DAYS:
            yield f"was to {what} on {view.day_text(missed)}, and has not"
    is_near = stays and (stays[0].start - view.day).days <= EARLY_DAYS
    if now.grounded and now.in_phase_check and then.available and not (then.away or is_near):
        until = f"until {view.day_text(stays[0].start)}" if stays else "in the plan"
        yield f"has no hours left, and no dock {until}"


def _was_in(stay: Stay, then: AircraftState) -> bool:
    is_in = then.in_station if stay.check == PHASE else then.away == stay.check
    return is_in and stay.number == then.times_done(stay.check) + 1


def _in_logs(view: WingView, version: PlanVersion, rules: WingRules) -> Iterator[News]:
    """Yield each squadron's corrections, and what it has logged beyond all that was expected."""
    basis, toured = version.basis, {tour.tail for tour in version.tours if tour.start <= view.day}
    for name in view.checks:
        members = [each for each in view.members(name) if each.tail in basis.aircraft]
        since = {each.tail: each.flown - basis.aircraft[each.tail].flown for each in members}
        if corrected := [tail for tail, flown in since.items() if flown < 0]:
            yield News(f"the log of {some(corrected)} was corrected", (name,))
        at_home = [each for each in members if not (each.mission or each.tail in toured)]
        logged = sum(max(0, since[each.tail]) for each in at_home)
        last = max((each.last_flown_on or date.min for each in at_home), default=date.min)
        days = (basis.day + n * DAY for n in range((last - basis.day).days + 1))
        expected = UNEXPECTED_DAYS + rules.catch_up * len(view.flying_days.among(days))
        least = rules.write_off_hours * SECONDS_PER_TENTH
        if logged > max(least, expected * _usual_day(view, name)):
            yield News(
                f"{name} has logged {hours_text(logged)} that the plan did not know", (name,)
            )


def _usual_day(view: WingView, squadron: str) -> Seconds:
    """Return a squadron's requirement for one flying day of the present period."""
    days = view.flying_days.among(view.period.days_from(view.period.start))
    return view.requirements.get((squadron, view.period), 0) // max(1, len(days))


def _in_hours(view: WingView, rules: WingRules, *, is_old: bool) -> Iterator[News]:
    """Yield each aircraft's first loss of planned hours.

    A later period's last hours before a stay are no loss: the next plan shares them out again.
    Nor are those that an old plan has lost to the stays that it missed.
    """

    def is_a_loss(cut: Cut) -> bool:
        is_sizeable = cut.planned - cut.allowed > rules.write_off_hours
        return cut.cause == "down" or (is_sizeable and cut.period == view.period and not is_old)

    for tail, hours in view.hours.items():
        if cut := next(filter(is_a_loss, hours.cuts), None):
            can = f"only {to_hours(cut.allowed)} h" if cut.allowed else "none"
            planned = f"its {to_hours(cut.planned)} h in {cut.period.name}"
            yield News.of(view.aircraft[tail], f"can fly {can} of {planned}", rules_out=True)


def planning_settings(programme: Programme) -> object:
    """What a plan depends on of a programme, to compare with another's."""
    return programme.planned, programme.stations, programme.squadron_stations


def _settings_differ(version: PlanVersion, rules: WingRules) -> bool:
    instance, basis = version.instance, version.basis
    shared = (
        "max_flight_hours",
        "min_flight_hours",
        "min_residual_hours",
        "tolerance",
        "overdue_hours",
    )
    return (
        any(getattr(instance, name) != getattr(rules, name) for name in shared)
        or any(each.check != planned_check(rules, each.name) for each in instance.squadrons)
        or instance.visits != planned_visits(rules, [each.name for each in instance.squadrons])
        or planning_settings(basis.programme) != planning_settings(rules.programme)
        or basis.reserves != rules.reserves
        or basis.daily_limits not in (None, DailyLimits.of(rules))
        or basis.usual_docks not in (None, rules.docks)
        or (basis.working_days, basis.flying_days) != (rules.working_days, rules.flying_days)
    )
