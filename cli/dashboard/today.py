"""The first screen: whether the officer needs to act today."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date, datetime
from itertools import groupby

from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from cli.dashboard.look import GOOD, QUIET, URGENT, WARNING, Look, columns, flowed, labelled
from cli.terminal import plain, text
from planner.calendar.workdays import day_text
from planner.ledger.checks.programme import LINE_STATION
from planner.model.instance import PHASE
from planner.model.plan import Plan
from planner.reports.alert import ADVISORY, Alert
from planner.reports.figures.squadron import squadron_summary
from planner.reports.figures.standing import Standing, in_the_docks, next_in, standings
from planner.reports.figures.station import bunching
from planner.reports.figures.wing_view import WingView
from planner.reports.quality import fell_back, quality, short_hours
from planner.words import counted
from service.situation import DaemonState, Situation

LABEL = 12
MOST_OF_A_KIND = 3
# Named as next in, with any that enter together with the last of them.
NEXT_IN = 4
# A figure below this share of what it should be is picked out.
BEHIND = 0.8
NARROWEST_GAUGE, WIDEST_GAUGE = 4, 48


def alerts(raised: Sequence[Alert], squadron: str | None) -> RenderableType:
    rows = []
    for kind, group in groupby(raised, lambda alert: alert.kind):
        alike = list(group)
        mark = text(" !", f"bold {WARNING}") if kind in ADVISORY else text("!!", URGENT)
        many = kind in ADVISORY and len(alike) > MOST_OF_A_KIND and squadron is None
        shown = alike[: MOST_OF_A_KIND - 1] if many and all(a.squadron for a in alike) else alike
        rows += [(mark, text(alert.message)) for alert in shown]
        if more := len(alike) - len(shown):
            rows.append((mark, text(f"{more} more like these: --squadron lists them.", QUIET)))
    return labelled(rows)


def verdict(view: WingView, raised: Sequence[Alert]) -> Text:
    """Whether to act, in one line."""
    if raised:
        style = f"bold {WARNING}" if all(each.kind in ADVISORY for each in raised) else URGENT
        return text(f"{counted(len(raised), 'alert')}: scroll up to the top.", style)
    if view.version is None or view.period not in view.ahead.values():
        lack = "no plan for today"
    elif view.version.basis.period < view.period:
        lack = "the plan is out of date"
    else:
        return text("No alerts. Nothing needs a decision today.", f"bold {GOOD}")
    return text(f"No alerts, but {lack}. Run `planner replan`.", f"bold {WARNING}")


def squadrons(view: WingView, squadron: str | None, look: Look) -> Table:
    names = [text(name, f"bold {look.colour(name)}") for name in view.names(squadron)]
    rows = [squadron_summary(view, name) for name in view.names(squadron)]
    if len(rows) > 1:
        names.append(text("Wing", "bold"))
        rows.append(squadron_summary(view, None))
    banks = [(row.bank, row.ideal_bank) for row in rows]
    flying = [(row.flown, row.required_so_far) for row in rows]
    figures = [
        _fractions([(row.available, row.aircraft) for row in rows], ".0f", "of", ""),
        _fractions(banks, ",.0f", "/", " h"),
        _fractions(flying, ",.1f", "/", " h"),
    ]
    taken = max(LABEL, *(name.cell_len for name in names))
    taken += sum(max(len("Available"), column[0].cell_len) + 2 for column in figures)
    if (gauge := min(WIDEST_GAUGE, (look.width - taken) // 2 - 1)) >= NARROWEST_GAUGE:
        for cells, pairs in zip(figures[1:], (banks, flying), strict=True):
            for cell, (value, goal) in zip(cells, pairs, strict=True):
                cell.append(" ").append(look.gauge(value, goal, gauge, _tone(value, goal) or GOOD))
    grid = columns("", "Available", "Bank / ideal", "Flown / required so far")
    grid.columns[0].min_width = LABEL
    for column in grid.columns[1:]:
        column.no_wrap = look.width >= 80
    for cells_of_row in zip(names, *figures, strict=True):
        grid.add_row(*cells_of_row)
    return grid


def _fractions(pairs: Sequence[tuple[float, float]], form: str, word: str, unit: str) -> list[Text]:
    """Format pairs as "753 / 900 h", with their figures aligned."""
    left, right = (max(len(f"{n:{form}}") for n in side) for side in zip(*pairs, strict=True))
    return [
        Text.assemble(
            (f"{value:{left}{form}}", f"bold {_tone(value, goal) if unit else ''}"),
            (f" {word} {goal:{right}{form}}{unit}", QUIET),
        )
        for value, goal in pairs
    ]


def _tone(value: float, goal: float) -> str:
    return WARNING if value < BEHIND * goal else ""


def station_and_plan(
    view: WingView,
    squadron: str | None,
    situation: Situation,
    now: datetime,
    look: Look,
) -> Table:
    fleet = standings(view, squadron)
    queue = next_in(fleet)
    soon = {each.next_day for each in queue[:NEXT_IN]}
    coming = _by_day([each for each in queue if each.next_day in soon], view, look)
    late = _by_day(next_in(fleet, late=True), view, look)
    rows = {
        **dict(_docks(in_the_docks(fleet), view, look)),
        "Next in": list(coming) or [text("none planned")],
        "Later": [text(words, WARNING)] if (words := bunching(view, squadron)) else [],
        "Not gone in": list(late),
        "Not flying": list(_not_flying(fleet, look)),
        "Plan": list(_plan(view, situation, now)),
        "Nightly run": list(_nightly(situation.daemon, now)),
    }
    return _headed({heading: parts for heading, parts in rows.items() if parts}, look)


def _docks(docked: list[Standing], view: WingView, look: Look) -> Iterator[tuple[str, list[Text]]]:
    """A row for each station: how full it is, and which of these aircraft are in it."""
    for station, docks in view.station_docks.items():
        grounded = sum(view.station_holding(each) == station for each in view.aircraft.values())
        taken = min(grounded, docks)
        waiting = f", {grounded - taken} waiting" if grounded > taken else ""
        there = [each for each in docked if view.station_holding(each.aircraft) == station]
        heading = f"At {station}" if station else "In the docks"
        # The line has room for every aircraft, so its docks are not counted.
        count = [] if station == LINE_STATION else [text(f"{taken} of {docks} taken{waiting}")]
        yield heading, [*count, *_by_day(there, view, look)]


def limits_table(phrases: Mapping[str, Sequence[str]], look: Look) -> Table:
    return _headed({heading: list(map(text, each)) for heading, each in phrases.items()}, look)


def _headed(rows: Mapping[str, Sequence[Text]], look: Look) -> Table:
    room = look.width - max(LABEL, *map(len, rows), 0) - 2
    return labelled(((name, flowed(parts, room, look)) for name, parts in rows.items()), LABEL + 1)


def _by_day(fleet: list[Standing], view: WingView, look: Look) -> Iterator[Text]:
    """Group tails by their next move: "501, 507 on 4 May", or "503 until 29 May"."""

    def move(each: Standing) -> tuple[date, str]:
        stay = each.stay
        if stay is None:
            return date.max, ""
        word = "from" if each.condition == "grounded" else "on"
        if stay.has_begun:
            word = "until about" if stay.is_off_plan and stay.check == PHASE else "until"
            word = "due out on" if stay.progress == "overrun" else word
        visit = "" if stay.check == PHASE else f"for {stay.check} "
        return each.next_day or date.max, visit + word

    for (day, word), together in groupby(sorted(fleet, key=move), move):
        when = "" if day == date.max else f" {plain(word)} {view.day_text(day)}"
        yield _tails(together, look).append(when)


def _not_flying(fleet: list[Standing], look: Look) -> Iterator[Text]:
    """List the aircraft that are overdue or down."""
    for condition in ("overdue", "down"):
        if alike := [each for each in fleet if each.condition == condition]:
            yield _tails(alike, look).append(f" {condition}")


def _tails(fleet: Iterable[Standing], look: Look) -> Text:
    aircraft = (each.aircraft for each in fleet)
    return Text(", ").join(text(a.tail, f"bold {look.colour(a.squadron)}") for a in aircraft)


def _nightly(daemon: DaemonState, now: datetime) -> Iterator[Text]:
    next_run = daemon.next_run
    if daemon.heartbeat and (condition := daemon.condition(now)) != "running":
        yield text(f"daemon {condition}", URGENT)
        next_run = None
    elif daemon.heartbeat:
        yield text("daemon running", GOOD)
        yield text(f"heartbeat {ago(daemon.heartbeat, now)}")
    elif not daemon.last_cycle:
        yield text("not started: `planner daemon` plans every night", QUIET)
    for name, moment in (("last", daemon.last_cycle), ("next", next_run)):
        if moment:
            local = moment.astimezone(now.tzinfo)
            yield text(f"{name} {day_text(local.date(), now.date())} {local:%H:%M}")


def _plan(view: WingView, situation: Situation, now: datetime) -> Iterator[Text]:
    """Describe the plan in force, and name any that awaits approval."""
    if version := view.version:
        if situation.news and view.ahead:
            yield text(f"out of date; as made: {quality(version.plan)}", WARNING)
        else:
            yield text(quality(version.plan), _quality_style(version.plan))
        yield text(f"no. {version.id}, made {ago(version.made_at, now)}")
        if (decision := version.decision) and decision.at:
            yield text(f"{decision.state} by {decision.who} {ago(decision.at, now)}")
        if not view.ahead:
            yield text("it has run out: run `planner replan`", URGENT)
        elif (behind := (view.day - version.basis.day).days) > 1:
            yield text(f"from the hours of {counted(behind, 'day')} before", WARNING)
        elif behind < 0:
            yield text(f"it starts on {view.day_text(version.basis.day)}", WARNING)
    else:
        none = "none in force" if situation.awaiting else "none yet: run `planner replan`"
        yield text(none, WARNING)
    if situation.awaiting:
        yield text(f"no. {situation.awaiting.id} awaits approval", WARNING)


def _quality_style(plan: Plan) -> str:
    if plan.shortfall_hours:
        return URGENT
    return f"bold {WARNING if short_hours(plan) or fell_back(plan) else GOOD}"


def ago(moment: datetime, now: datetime) -> str:
    minutes = int(now.timestamp() - moment.timestamp()) // 60
    for unit, length, least in (("day", 1440, 2), ("hour", 60, 1), ("minute", 1, 1)):
        if minutes // length >= least:
            return f"{counted(minutes // length, unit)} ago"
    return "just now"
