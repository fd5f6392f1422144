"""What the officer should know or decide today."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from planner.days.basis import Caution
from planner.days.versions import PlanVersion
from planner.ledger.aircraft import AircraftState
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.reports.alert import ADVISORY as ADVISORY
from planner.reports.alert import Alert as Alert
from planner.reports.alert import AlertKind as AlertKind
from planner.reports.alert import by_urgency
from planner.reports.due.alerts import check_alerts, close_items, shelf_alerts
from planner.reports.due.items import DueItem
from planner.reports.figures.wing_view import WingView
from planner.reports.missions.alerts import mission_alerts
from planner.reports.outlook.behind import behind_alerts
from planner.reports.outlook.night import NightOutlook
from planner.reports.stale import why_stale
from planner.reports.wording import pins_text
from planner.snapshot.horizon import missing_figures, planned_periods
from planner.snapshot.pins import pin_runs, why_overtaken
from planner.snapshot.visits import last_day_away
from planner.units import SECONDS_PER_TENTH
from planner.words import counted, hours_text, listed

# Those that whoever flies the aircraft must know too.
FOR_THE_SQUADRON = {"overflown", "no_release", "meter_gap", "overdue", "pin", "due_soon"}

# Nothing on record ever settles a stray row that was simply a slip, so its alert lapses.
STRAY_ROW_DAYS = 30


@dataclass(frozen=True, slots=True)
class RefusedFile:
    """A file from the inbox that nothing has made up for since."""

    import_id: int
    file: str
    # Whose hours it may hold, and from which day. Empty for a table that holds no hours.
    squadron: str
    since: date

    @property
    def advice(self) -> str:
        return (
            f"{self.file} was refused, and `planner inbox` says why. Have it sent again, record it "
            f"with `planner accept {self.import_id}`, or dismiss it with "
            f"`planner undo {self.import_id}`."
        )


def unconfirmed_since(
    state: WingState, rules: WingRules, refused: Iterable[RefusedFile]
) -> dict[str, date]:
    """The squadrons whose log was refused or has gone quiet, and from when."""
    doubts = [(log.squadron, log.since) for log in refused if log.since <= state.day]
    doubts += _quiet(state, rules).items()
    # Latest first, so that a squadron keeps its earliest.
    return {name: day for name, day in sorted(doubts, reverse=True) if name in state.squadrons}


def wing_alerts(
    state: WingState,
    rules: WingRules,
    refused: Iterable[RefusedFile] = (),
    version: PlanVersion | None = None,
    undone: Sequence[str] = (),
    close: Sequence[DueItem] | None = None,
    outlook: NightOutlook | None = None,
) -> list[Alert]:
    """Every alert, with airworthiness first. `undone` are mistakes that the plan rests on.

    `close` are the wing's `close_items`, where they have been worked out already.
    """
    view = WingView.live(state, rules, version)
    if close is None:
        close = close_items(view, None, rules.due_warning_days)
    alerts = [
        *(
            Alert(kind, f"{aircraft.tail} {message}", aircraft.squadron, aircraft.tail)
            for aircraft in state.aircraft.values()
            for kind, message in (
                *_in_hours(aircraft, state),
                *_in_dates(aircraft, state, rules),
                *_in_visit(aircraft, state, rules),
            )
        ),
        *check_alerts(view, close),
        *shelf_alerts(view, state.shelf),
        *(Alert(*alert) for alert in mission_alerts(view, rules)),
        *_above_interval(state, rules),
        *_in_logs(state, rules, list(refused)),
        *_in_pins(state, rules),
        *_in_stations(view),
        *(_late_releases(version, state) if version else ()),
        *_in_tables(state, rules),
        *_in_config(state, rules),
        *behind_alerts(state, rules, outlook),
        *(_in_plan(version) if version else ()),
        *(_stale(version, why_stale(version, state, rules, undone)) if version else ()),
    ]
    return by_urgency(alerts)


def cautions(alerts: Iterable[Alert]) -> tuple[Caution, ...]:
    """What a plan's pages repeat of the alerts of its day."""
    kept = (alert for alert in alerts if alert.tail and alert.kind in FOR_THE_SQUADRON)
    return tuple(Caution(alert.squadron, alert.what) for alert in kept)


def _in_hours(aircraft: AircraftState, state: WingState) -> Iterator[tuple[AlertKind, str]]:
    if aircraft.overflown:
        past = hours_text(aircraft.overflown)
        yield "overflown", f"is overflown by {past}. Check its records before it flies again."
    if aircraft.charged:
        flown = f"flew {hours_text(aircraft.charged)} with no release on record"
        yield "no_release", f"{flown}. That comes off its next interval. Record the release."
    if aircraft.meter and aircraft.meter.gap:
        gained = f"has {hours_text(aircraft.meter.gap)} on its meter that no sortie explains"
        advice = "Ingest the missing sorties, or set its hours from its records."
        yield "meter_gap", f"{gained}, by {aircraft.meter.gap_seen_on}. {advice}"
    if aircraft.beyond_estimate is not None:
        extra = aircraft.beyond_estimate
        work = f"{hours_text(extra)} of work beyond the estimate" if extra else "all its work"
        yield "work_overrun", f"has had {work}. Record its release, or set the work that is left."
    for what, day in (("work", aircraft.stray_work_on), ("a release", aircraft.stray_release_on)):
        if day and (state.day - day).days <= STRAY_ROW_DAYS:
            stray = f"has {what} on {day}, when it was not in the station, so that did not count"
            yield "no_induction", f"{stray}. Record its induction, or correct the row."
    if (day := aircraft.stray_visit_on) and (state.day - day).days <= STRAY_ROW_DAYS:
        stray = f"has a release from {aircraft.stray_visit} on {day}, when it was not away for it"
        yield "no_induction", f"{stray}, so that did not count. Record its induction."
    if aircraft.away_since and (aircraft.last_flown_on or date.min) > aircraft.away_since:
        flown = f"flew on {aircraft.last_flown_on}, with no release from {aircraft.away} on record"
        yield "no_release", f"{flown}. Record the release."


def _in_visit(
    aircraft: AircraftState, state: WingState, rules: WingRules
) -> Iterator[tuple[AlertKind, str]]:
    if not (aircraft.away and aircraft.away_since):
        return
    last_day = last_day_away(rules.programme.checks[aircraft.away], aircraft.away_since)
    if aircraft.is_presumed_away and aircraft.away_since < state.day:
        planned = (
            f"was to leave for {aircraft.away} on {aircraft.away_since}, and is planned as away"
        )
        yield "no_induction", f"{planned}. Record its induction, or pin it to another day."
    elif last_day < state.day:
        late = f"was due back from {aircraft.away} on {last_day}"
        yield "work_overrun", f"{late}. Record its release or, if it stays longer, a downtime."


def _above_interval(state: WingState, rules: WingRules) -> Iterator[Alert]:
    """Alert on more hours left than a check gives, unless an extension explains them."""
    for name, members in state.squadrons.items():
        interval = rules.check_of(name).interval_hours * SECONDS_PER_TENTH
        if tails := [a.tail for a in members if a.residual_hours > interval + a.extended]:
            doubt = (
                f"More than the {hours_text(interval)} between checks is left on {listed(tails)}"
            )
            advice = "correct it with `planner aircraft set`, or `interval_hours` in planner.toml"
            yield Alert("above_interval", f"{doubt}. Unless that is an extension, {advice}.", name)


def _in_dates(
    aircraft: AircraftState, state: WingState, rules: WingRules
) -> Iterator[tuple[AlertKind, str]]:
    if aircraft.due is None or aircraft.grounded or aircraft.away:
        return
    days_left = (aircraft.due - state.day).days
    if days_left <= 0:
        yield "overdue", f"fell due for its check on {aircraft.due}, and must not fly. Induct it."
    elif days_left <= rules.due_warning_days:
        yield "due_soon", f"is due for its check on {aircraft.due}, in {counted(days_left, 'day')}."


def _quiet(state: WingState, rules: WingRules) -> Mapping[str, date]:
    last_heard = {
        name: max(day for each in members for day in (each.last_flown_on, each.balance_on) if day)
        for name, members in state.squadrons.items()
        if state.requirements.get((name, state.period))
    }
    return {n: day for n, day in last_heard.items() if (state.day - day).days > rules.quiet_days}


def _in_logs(state: WingState, rules: WingRules, refused: list[RefusedFile]) -> Iterator[Alert]:
    quiet = _quiet(state, rules)
    for name, since in sorted(unconfirmed_since(state, rules, refused).items()):
        causes = [log.advice for log in refused if log.squadron == name][-1:]
        if name in quiet:
            causes.append(f"No flight is logged after {quiet[name]}: ask for its log.")
        message = f"{name}: hours unconfirmed since {since}. {' '.join(causes)}"
        yield Alert("unconfirmed", message, name)
    yield from (Alert("refused", file.advice) for file in refused if not file.squadron)


def _in_pins(state: WingState, rules: WingRules) -> Iterator[Alert]:
    causes = {pin: why_overtaken(pin, state, rules.programme) for pin in state.pins}
    for run in pin_runs(filter(causes.get, causes), rules.period):
        tail, aircraft = run[0].tail, state.aircraft.get(run[0].tail)
        message = (
            f"{tail} is {pins_text(run, rules.period)}, but {causes[run[0]]}. "
            f"The plan ignores that pin: free it with `planner unpin {tail}`."
        )
        yield Alert("pin", message, aircraft.squadron if aircraft else None, tail)


def _late_releases(version: PlanVersion, state: WingState) -> Iterator[Alert]:
    """Alert on each aircraft that is still in a phase check which the plan had ended by today."""
    for aircraft in state.aircraft.values():
        stay = version.next_stay(aircraft) if aircraft.in_phase_check else None
        if stay and stay.end and stay.end < state.day and aircraft.beyond_estimate is None:
            tail = aircraft.tail
            message = (
                f"{tail} was to be released on {stay.end}. Record that with "
                f"`planner aircraft release {tail}` or, if it is late, replan."
            )
            yield Alert("work_overrun", message, aircraft.squadron, tail)


def _in_stations(view: WingView) -> Iterator[Alert]:
    # One that is only planned to leave in the next days takes no dock yet.
    there = [a for a in view.aircraft.values() if (a.away_since or view.day) <= view.day]
    for station, docks in view.station_docks.items():
        grounded = [each.tail for each in there if view.station_holding(each) == station]
        if len(grounded) > docks:
            crowd = f"{len(grounded)} aircraft ({listed(grounded)}) are grounded"
            has = f"{station or 'the station'} has {counted(docks, 'dock')}"
            yield Alert("docks", f"{crowd}, and {has}.")


def _in_tables(state: WingState, rules: WingRules) -> Iterator[Alert]:
    periods = planned_periods(state, rules)
    if state.aircraft and len(periods) < rules.horizon:
        gap = state.period + len(periods)
        reach = f"The plan ends with {periods[-1].name}" if periods else "There can be no new plan"
        lack = f"{gap.name} has no {listed(missing_figures(state, rules, gap))}"
        yield Alert("tables_end", f"{reach}: {lack}. Ingest tables that cover the horizon.")
    for name in state.squadrons if periods else ():
        if (name, state.period) not in state.requirements:
            lack = f"{name} has no requirement for {state.period.name}"
            yield Alert("tables_end", f"{lack}, so it is planned not to fly. Ingest one.", name)
    for (name, period), required in state.requirements.items():
        if period == state.period and required and state.aircraft and name not in state.squadrons:
            yield Alert("shortfall", f"{name} must fly {hours_text(required)} but has no aircraft.")


def _in_config(state: WingState, rules: WingRules) -> Iterator[Alert]:
    undated = [
        aircraft.tail
        for aircraft in state.aircraft.values()
        if rules.check_of(aircraft.squadron).calendar_periods
        and not (aircraft.due or aircraft.grounded)
    ]
    if undated:
        advice = "Give it with `planner aircraft set`, or in a dated fleet table."
        yield Alert(
            "no_due_date", f"No due date is on record for {listed(sorted(undated))}. {advice}"
        )
    squadrons = state.squadrons
    for name in sorted(rules.squadron_checks.keys() - squadrons.keys()):
        yield Alert("config", f'planner.toml gives "{name}" a check, but it has no aircraft.')
    for check in rules.programme.checks.values() if state.aircraft else ():
        for name in check.squadrons:
            if name not in squadrons:
                given = f'planner.toml gives "{check.name}" to "{name}", which has no aircraft'
                yield Alert("config", f"{given}. The squadrons are {listed(squadrons)}.")


def _stale(version: PlanVersion, causes: Sequence[str]) -> Iterator[Alert]:
    if causes:
        message = f"Plan {version.id} is out of date: {'; '.join(causes)}. Run `planner replan`."
        yield Alert("stale", message)


def _in_plan(version: PlanVersion) -> Iterator[Alert]:
    for squadron in version.plan.squadrons:
        if message := version.shortfall_text(squadron.name):
            yield Alert("shortfall", f"{message} `planner explain` says why.", squadron.name)
        if any(squadron.dip) and (message := version.dip_text(squadron.name)):
            yield Alert("dip", f"{message} `planner plan` says why.", squadron.name)
    yield from (Alert("dates", n.message, n.squadron, n.tail) for n in version.date_notes)
    yield from (Alert("pin", event.message) for event in version.plan.events if event.kind == "pin")
