"""Each squadron's flowchart: a bar for each aircraft, and the diagonal across them."""

from collections.abc import Iterator, Sequence

from rich.cells import cell_len
from rich.text import Text

from cli.dashboard.look import GUTTER, QUIET, Look, fitted
from cli.terminal import plain
from planner.ledger.figures.standing import Flowchart

HEIGHT = 6
AXIS = 5
WIDEST_BAR = 12
NARROWEST_CHART = 23


def flowcharts(charts: Sequence[Flowchart], look: Look) -> Iterator[Text]:
    """Side by side, as many as have room for a column per aircraft."""
    least = max(NARROWEST_CHART, AXIS + max(len(chart.tails) for chart in charts))
    across = max(1, (look.width + GUTTER) // (least + GUTTER))
    rows = -(-len(charts) // across)
    across = -(-len(charts) // rows)
    width = (look.width + GUTTER) // across - GUTTER
    for first in range(0, len(charts), across):
        if first:
            yield Text()
        drawn = [list(_chart(chart, width, look)) for chart in charts[first : first + across]]
        for parts in zip(*drawn, strict=True):
            for part in parts[:-1]:
                part.align("left", width + GUTTER)
            yield Text().join(parts)


def _chart(chart: Flowchart, width: int, look: Look) -> Iterator[Text]:
    room, count = max(1, width - AXIS), len(chart.tails)
    # With more aircraft than columns, an even sample of them keeps the shape.
    bars = min(count, room)
    places = [-(-count * (bar + 1) // bars) - 1 for bar in range(bars)]
    pitch = min(WIDEST_BAR, room // max(1, bars))
    colour, diagonal = look.colour(chart.squadron), chart.diagonal
    yield Text(" " * AXIS).append(fitted(chart.squadron, room, f"bold {colour}"))
    for row in reversed(range(HEIGHT)):
        scale = {HEIGHT - 1: f"{chart.top:.0f}", 0: "0"}.get(row, "")
        line = Text.assemble((f"{scale:>{AXIS - 1}} ", QUIET))
        for place in places:
            height, goal = (h * HEIGHT / chart.top for h in (chart.hours[place], diagonal[place]))
            line.append(_bar(height, row < round(goal, 6) <= row + 1, row, pitch, colour, look))
        yield line
    yield Text(" " * AXIS).append(_tails(chart, pitch, room))


def _bar(height: float, on_diagonal: bool, row: int, pitch: int, colour: str, look: Look) -> Text:
    thick = max(1, pitch - 1 - pitch // 8)
    block, gap = look.slice_of_bar(height, row), " " * (pitch - thick)
    if not on_diagonal:
        return Text.assemble((block * thick, colour), gap)
    inside = height - row >= 0.75
    left = (thick - 1) // 2
    mark = look.glyphs.diagonal, f"reverse {colour}" if inside else "bold"
    block = look.glyphs.levels[-1] if inside else block
    return Text.assemble((block * left, colour), mark, (block * (thick - left - 1), colour), gap)


def _tails(chart: Flowchart, pitch: int, room: int) -> Text:
    """Under each bar if all fit. Otherwise the first and the last."""
    tails = list(map(plain, chart.tails))
    if not tails:
        return fitted("none has hours", room, QUIET)
    if all(cell_len(tail) <= pitch - 1 for tail in tails):
        thick = max(pitch - 1 - pitch // 8, *map(cell_len, tails))
        gap = " " * (pitch - thick)
        return Text().join(fitted(tail, thick, QUIET, centre=True).append(gap) for tail in tails)
    between = min(room, pitch * len(tails) - (pitch > 1)) - cell_len(tails[0] + tails[-1])
    return Text(tails[0] + " " * between + tails[-1] if between > 0 else "", QUIET)
