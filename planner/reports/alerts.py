"""What the officer should know or decide today."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from planner.calendar.workdays import day_text
from planner.days.basis import Caution
from planner.days.versions import PlanVersion
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.remedies import Command, EditSettings, Remedy
from planner.reports.aircraft_alerts import aircraft_alerts
from planner.reports.alert import AIRWORTHINESS, Alert, by_urgency
from planner.reports.due.alerts import check_alerts, close_items, shelf_alerts
from planner.reports.due.items import DueItem
from planner.reports.figures.wing_view import WingView
from planner.reports.missions.alerts import mission_alerts, uncovered_alerts
from planner.reports.outlook.behind import behind_alerts
from planner.reports.outlook.night import NightOutlook
from planner.reports.shortfall import shortfall_alerts
from planner.snapshot.horizon import missing_figures, planned_periods
from planner.units import SECONDS_PER_TENTH
from planner.words import counted, hours_text, listed

# Those that whoever flies the aircraft must know too.
FOR_THE_SQUADRON = {*AIRWORTHINESS, "pin", "due_soon"}


@dataclass(frozen=True, slots=True)
class RefusedFile:
    """A file from the inbox that nothing has made up for since."""

    import_id: int
    file: str
    # Whose hours it may hold, and from which day. Empty for a table that holds no hours.
    squadron: str
    since: date

    @property
    def remedy(self) -> Remedy:
        return (
            *("See why with ", Command("inbox"), ". Have it sent again, record it with "),
            *(Command("accept", self.import_id), ", or dismiss it with "),
            *(Command("undo", self.import_id), "."),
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
    view: WingView | None = None,
    close: Sequence[DueItem] | None = None,
    outlook: NightOutlook | None = None,
) -> list[Alert]:
    """Every alert on the record, with airworthiness first.

    Pass the wing's `view` beside the plan in force, and its `close_items`, if they are at hand.
    """
    view = view or WingView.live(state, rules, None)
    if close is None:
        close = close_items(view, None, rules.due_warning_days)
    alerts = [
        *aircraft_alerts(view, rules),
        *check_alerts(view, close),
        *shelf_alerts(view, state.shelf),
        *mission_alerts(view, rules),
        *_above_interval(state, rules),
        *_in_logs(state, rules, list(refused)),
        *_in_stations(view),
        *_in_tables(state, rules),
        *_in_config(state, rules),
        *behind_alerts(state, rules, outlook),
    ]
    return by_urgency(alerts)


def plan_alerts(version: PlanVersion) -> Iterator[Alert]:
    """Yield the alerts on what a plan leaves undone, whatever has happened since it was made."""
    yield from shortfall_alerts(version)
    yield from uncovered_alerts(version)
    for note in version.date_notes:
        try_docks = "See what a further dock would do with ", Command("whatif", docks="+1"), ". "
        pin = "Or give it another day with ", Command("pin", note.tail), "."
        yield Alert("dates", note.message, note.squadron, note.tail, remedy=(*try_docks, *pin))
    for event in (each for each in version.plan.events if each.kind == "pin"):
        yield Alert("pin", event.message, remedy=("Free the pin with ", Command("unpin"), "."))


def cautions(alerts: Iterable[Alert]) -> tuple[Caution, ...]:
    """What a plan's pages repeat of the alerts of its day."""
    kept = (alert for alert in alerts if alert.tail and alert.kind in FOR_THE_SQUADRON)
    return tuple(Caution(alert.squadron, alert.what) for alert in kept)


def _above_interval(state: WingState, rules: WingRules) -> Iterator[Alert]:
    """Alert on more hours left than a check gives, unless an extension explains them."""
    for name, members in state.squadrons.items():
        interval = rules.check_of(name).interval_hours * SECONDS_PER_TENTH
        if tails := [a.tail for a in members if a.residual_hours > interval + a.extended]:
            more = f"More than the {hours_text(interval)} between checks"
            edit = EditSettings(("check",), "correct `interval_hours` in planner.toml")
            correct = "Unless that is an extension, correct it with ", _set(tails), ", or "
            what = f"{more} is left on {listed(tails)}."
            yield Alert("above_interval", what, name, remedy=(*correct, edit, "."))


def _set(tails: Sequence[str]) -> Command:
    """Return the order that sets an aircraft's figures, with its tail if there is only one."""
    return Command("aircraft set", *(() if tails[1:] else tails))


def _quiet(state: WingState, rules: WingRules) -> Mapping[str, date]:
    last_heard = {
        # The balance of an aircraft that has only just joined says nothing of the others' logs.
        name: max(
            [min(each.balance_on or date.min for each in members)]
            + [max(day, each.balance_on or day) for each in members if (day := each.last_flown_on)]
        )
        for name, members in state.squadrons.items()
        if state.requirements.get((name, state.period))
    }
    return {n: day for n, day in last_heard.items() if (state.day - day).days > rules.quiet_days}


def _in_logs(state: WingState, rules: WingRules, refused: list[RefusedFile]) -> Iterator[Alert]:
    quiet = _quiet(state, rules)
    for name, since in sorted(unconfirmed_since(state, rules, refused).items()):
        what = f"{name}: hours unconfirmed since {since}."
        remedy: Remedy = ("Ask for its log, and send it with ", Command("ingest"), ".")
        if name in quiet:
            what += f" No flight is logged after {day_text(quiet[name], state.day)}."
        for log in [each for each in refused if each.squadron == name][-1:]:
            what, remedy = f"{what} {log.file} was refused.", log.remedy
        yield Alert("unconfirmed", what, name, remedy=remedy)
    for file in (each for each in refused if not each.squadron):
        yield Alert("refused", f"{file.file} was refused.", remedy=file.remedy)


def _in_stations(view: WingView) -> Iterator[Alert]:
    for station, docks in view.station_docks.items():
        grounded = [a.tail for a in view.aircraft.values() if view.station_holding(a) == station]
        if len(grounded) > docks:
            crowd = f"{len(grounded)} aircraft ({listed(grounded)}) are grounded"
            has = f"{station or 'the station'} has {counted(docks, 'dock')}"
            release = "If one has left, record that with ", Command("aircraft release"), ". "
            more = "If it has more docks, give them with ", Command("ingest", table="station"), "."
            yield Alert("docks", f"{crowd}, and {has}.", remedy=(*release, *more))


def _in_tables(state: WingState, rules: WingRules) -> Iterator[Alert]:
    periods = planned_periods(state, rules)
    requirement = Command("ingest", table="requirements")
    if state.aircraft and len(periods) < rules.horizon:
        gap = state.period + len(periods)
        reach = f"The plan ends with {periods[-1].name}" if periods else "There can be no new plan"
        lack = f"{gap.name} has no {listed(missing_figures(state, rules, gap))}"
        is_required = any(period == gap for _, period in state.requirements)
        table = Command("ingest", table="station") if is_required else requirement
        yield Alert("tables_end", f"{reach}: {lack}.", remedy=("Give more with ", table, "."))
    for name in state.squadrons if periods else ():
        if (name, state.period) not in state.requirements:
            lack = f"{name} has no requirement for {state.period.name}"
            what = f"{lack}, so it is planned not to fly."
            yield Alert("tables_end", what, name, remedy=("Give it one with ", requirement, "."))
    for (name, period), required in state.requirements.items():
        if period == state.period and required and state.aircraft and name not in state.squadrons:
            what = f"{name} must fly {hours_text(required)} but has no aircraft."
            add = "Give it one with ", Command("aircraft add"), ". "
            drop = "Or take its hours away with ", requirement, "."
            yield Alert("shortfall", what, remedy=(*add, *drop))


def _in_config(state: WingState, rules: WingRules) -> Iterator[Alert]:
    undated = sorted(
        aircraft.tail
        for aircraft in state.aircraft.values()
        if rules.check_of(aircraft.squadron).calendar_periods
        and not (aircraft.due or aircraft.grounded)
    )
    if undated:
        remedy = "Give it with ", _set(undated), ", or in a dated fleet table."
        yield Alert(
            "no_due_date", f"No due date is on record for {listed(undated)}.", remedy=remedy
        )
    squadrons = state.squadrons
    for name in sorted(rules.squadron_checks.keys() - squadrons.keys()):
        what = f'The settings give "{name}" a check, but it has no aircraft.'
        edit = EditSettings(("squadrons", name), "Correct the name in planner.toml")
        yield Alert("config", what, remedy=(edit, "."))
    for check in rules.programme.checks.values() if state.aircraft else ():
        for name in check.squadrons:
            if name not in squadrons:
                given = f'The settings give "{check.name}" to "{name}", which has no aircraft'
                what = f"{given}. The squadrons are {listed(squadrons)}."
                edit = EditSettings(("checks", check.name), "Correct the name in planner.toml")
                yield Alert("config", what, remedy=(edit, "."))
