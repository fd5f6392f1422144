"""The due list in the terminal: as a table, and as a section of `status`."""

from collections.abc import Iterator, Sequence

from rich.cells import cell_len
from rich.console import RenderableType
from rich.text import Text

from cli.dashboard.look import QUIET, URGENT, WARNING, Look, labelled
from cli.terminal import plain, text
from planner.reports.due.items import DueItem, DueState
from planner.reports.due.wording import dock_lines, left_cells, note_text, when_text
from planner.reports.figures.wing_view import WingView
from planner.words import counted

# How much of the list `status` has room for.
MOST_ITEMS, MOST_STAYS = 8, 4
_STYLES: dict[DueState, str] = {
    "overdue": URGENT,
    "due": f"bold {WARNING}",
    "unknown": WARNING,
    "under_way": QUIET,
    "ahead": "",
}
_HEADERS = "Tail", "Check", "Falls due", "By", "Hours left", "Landings", "Due date", ""
_FIGURES = "Hours left", "Landings"


def due_section(items: Sequence[DueItem], view: WingView, look: Look) -> Iterator[RenderableType]:
    """From the `close_items`. Those that are wholly unknown are left to the alerts."""
    last_day = view.day.toordinal() + view.programme.warning_days
    dated = [
        item
        for item in items
        if item.forecast_date
        if item.forecast_date.toordinal() <= last_day
        or not (item.kind == "line" or item.left.unknown)
    ]
    yield from due_table(dated[:MOST_ITEMS], view, look)
    if not dated:
        days = counted(view.programme.warning_days, "day")
        yield text(f"No check that is on record falls due within {days}.", QUIET)
    if more := len(dated[MOST_ITEMS:]):
        yield text(f"`planner due` has {more} more as close, and all the rest.", QUIET)
    if lines := list(dock_lines(items, view)):
        more_stays = (
            [f"and on {len(lines) - MOST_STAYS} more aircraft"] if lines[MOST_STAYS:] else []
        )
        words = Text("\n").join(map(text, [*lines[:MOST_STAYS], *more_stays]))
        yield from ("", labelled([("Could be done in a dock:", words)]))


def due_table(
    items: Sequence[DueItem], view: WingView, look: Look, *, with_tails: bool = True
) -> Iterator[Text]:
    """Laid out here, since Rich takes seconds over a table of thousands of rows."""
    rows = [
        (
            item.tail if with_tails else "",
            item.title,
            when_text(item, view),
            item.decided_by or "",
            *left_cells(item, view.day),
            note_text(item, view),
        )
        for item in items
    ]
    cells = [[plain(cell) for cell in row] for row in rows]
    shown = [index for index in range(len(_HEADERS) - 1) if any(row[index] for row in cells)]
    widths = {i: max(len(_HEADERS[i]), *(cell_len(row[i]) for row in cells)) for i in shown}

    def line(row: Sequence[str], styles: Sequence[str]) -> Text:
        parts = []
        for index, width in widths.items():
            room = " " * (width - cell_len(row[index]))
            padded = room + row[index] if _HEADERS[index] in _FIGURES else row[index] + room
            parts.append((f"{padded}  ", styles[index]))
        return Text.assemble(*parts)

    if items:
        yield line(_HEADERS, [QUIET] * len(_HEADERS))
    for item, row in zip(items, cells, strict=True):
        tail = f"bold {look.colour(item.squadron)}"
        words = line(row, [tail, "", _STYLES[item.state], QUIET, "", "", ""])
        if note := row[-1]:
            fits = words.cell_len + cell_len(note) <= look.width
            indent = " " * (widths.get(0, 0) + 4)
            words.append(note if fits else f"\n{indent}{note}", QUIET)
        yield words
