"""The first screen: whether the officer needs to act today."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import groupby

from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from cli.dashboard.look import GOOD, QUIET, URGENT, WARNING, Look, flowed, labelled
from cli.picture import Picture
from cli.terminal import plain, text
from planner.ledger.alerts import Alert
from planner.ledger.figures.prospects import Prospect, in_the_docks, next_in, prospects
from planner.ledger.figures.scene import Scene
from planner.ledger.figures.standing import Standing, standing
from planner.ledger.words import counted, quality

LABEL = 12
# These can wait for a day. Any other alert is always shown in full.
ADVISORY = {"due_soon", "no_due_date", "no_induction", "work_overrun", "tables_end", "config"}
MOST_OF_A_KIND = 3
MOST_NEXT_IN = 4
# A figure below this share of what it should be is picked out.
BEHIND = 0.85


def alerts(raised: Sequence[Alert], squadron: str | None) -> RenderableType:
    if not raised:
        return text("No alerts. Nothing needs a decision today.", GOOD)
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


def squadrons(scene: Scene, squadron: str | None, look: Look) -> Table:
    names = scene.names(squadron)
    rows = [(text(name, f"bold {look.colour(name)}"), standing(scene, name)) for name in names]
    if len(names) > 1:
        rows.append((text("Wing", "bold"), standing(scene, None)))
    longest = max(name.cell_len for name, _ in rows)
    gauge = min(28, (look.width - max(LABEL, longest) - 51) // 2)
    grid = Table(box=None, pad_edge=False, padding=(0, 1, 0, 0), header_style=QUIET)
    grid.add_column(min_width=LABEL, overflow="fold")
    for header in ("Available", "  Bank / ideal", "", "  Flown / due so far", ""):
        grid.add_column(header, justify="right", overflow="fold")
    for name, figures in rows:
        grid.add_row(name, *_figures(figures, gauge if gauge >= 4 else 0, look))
    return grid


def _figures(figures: Standing, gauge: int, look: Look) -> Iterator[Text]:
    yield Text.assemble((str(figures.available), "bold"), (f" of {figures.aircraft}", QUIET))
    for value, goal, digits in (
        (figures.bank, figures.ideal_bank, 0),
        (figures.flown, figures.required_so_far, 1),
    ):
        behind = value < BEHIND * goal
        amount = f"{value:,.{digits}f}", f"bold {WARNING}" if behind else "bold"
        yield Text.assemble("  ", amount, (f" / {goal:,.{digits}f} h", QUIET))
        yield look.gauge(value, goal, gauge, WARNING if behind else GOOD)


def station_and_plan(
    scene: Scene, squadron: str | None, picture: Picture, now: datetime, look: Look
) -> Table:
    fleet, room = prospects(scene, squadron), look.width - LABEL - 1
    taken = sum(not each.available for each in scene.aircraft.values())
    docked = [_move(each, scene, look) for each in in_the_docks(fleet)]
    coming = [_move(each, scene, look) for each in next_in(fleet)[:MOST_NEXT_IN]]
    rows = {
        "In the docks": [text(f"{taken} of {scene.docks} taken"), *docked],
        "Next in": coming or [text("none planned")],
        "Plan": list(_plan(scene, now)),
    }
    return labelled(((name, flowed(parts, room, look)) for name, parts in rows.items()), LABEL)


def _move(prospect: Prospect, scene: Scene, look: Look) -> Text:
    tail = plain(prospect.aircraft.tail), f"bold {look.colour(prospect.aircraft.squadron)}"
    return Text.assemble(tail, f" {prospect.next_move(scene)}".rstrip())


def _plan(scene: Scene, now: datetime) -> Iterator[Text]:
    version = scene.version
    if version is None:
        yield text("There is none yet. Run `planner replan`.", f"bold {WARNING}")
        return
    yield text(
        quality(version.plan), f"bold {GOOD if version.plan.status == 'optimal' else WARNING}"
    )
    yield text(f"no. {version.id}, made {ago(version.made_at, now)}")
    if not scene.ahead:
        yield text("it has run out: run `planner replan`", URGENT)
    elif (behind := (scene.day - version.basis.day).days) > 1:
        yield text(f"from the hours of {counted(behind, 'day')} before", WARNING)
    elif behind < 0:
        yield text(f"it starts on {version.basis.day}", WARNING)


def ago(moment: datetime, now: datetime) -> str:
    minutes = int(now.timestamp() - moment.timestamp()) // 60
    for unit, length, least in (("day", 1440, 2), ("hour", 60, 1), ("minute", 1, 1)):
        if minutes // length >= least:
            return f"{counted(minutes // length, unit)} ago"
    return "just now"
