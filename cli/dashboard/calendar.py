"""The forecast and the docks, drawn over one row of periods so that they read together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rich.cells import cell_len
from rich.text import Text

from cli.dashboard.look import QUIET, WARNING, Look, fitted
from cli.terminal import plain, text
from planner.calendar.periods import Period
from planner.reports.figures.forecast import Forecast, Series
from planner.reports.figures.timeline import Slot, Stretch, Timeline

NARROWEST_MARGIN, WIDEST_MARGIN = 8, 16
WIDEST_CELL = 12
HEIGHT = 2


@dataclass(frozen=True, slots=True)
class Calendar:
    """Periods as columns. Those that do not fit go on in another band below."""

    periods: Sequence[Period]
    cell: int
    bands: list[range]
    look: Look
    # For the names of the rows.
    margin: int

    @classmethod
    def fitting(cls, forecast: Forecast, docks: Timeline, look: Look) -> "Calendar":
        names = (cell_len(plain(lane.name)) + 1 for lane in docks.lanes)
        margin = min(WIDEST_MARGIN, max(NARROWEST_MARGIN, *names, 0))
        room = max(2, look.width - margin)
        tails = [cell_len(plain(slot.label)) for lane in docks.lanes for slot in lane.slots]
        least = min(room, 1 + max(3, len(f"{max(forecast.bank.values):.0f}"), *tails))
        bands = docks.bands(room // least)
        return cls(
            docks.periods, max(least, min(WIDEST_CELL, room // len(bands[0]))), bands, look, margin
        )

    def forecast(self, forecast: Forecast, colour: str) -> Iterator[Text]:
        for band in self.bands:
            if band.start:
                yield Text()
            yield self._dates(band)
            yield from self._series("Avail.", forecast.available, band, colour)
            yield from self._series("Bank, h", forecast.bank, band, colour)

    def docks(self, docks: Timeline, squadron: str | None) -> Iterator[Text]:
        for band in self.bands:
            if band.start:
                yield Text()
            yield self._dates(band)
            for lane in docks.lanes:
                stretches, room = docks.stretches(lane, band), len(band) * self.cell - 1
                line = self._lane(stretches, room, squadron, lane.closed_word)
                yield fitted(lane.name, self.margin - 1, QUIET).append(" ").append(line)

    def _dates(self, band: range) -> Text:
        periods = [self.periods[column] for column in band]
        roomy = self.cell > len("2026-W19")
        labels = (
            f"{p.short} {p.start.year}" if roomy and p.length == "month" else p.short
            for p in periods
        )
        return self._row("", [(label, QUIET) for label in labels])

    def _series(self, name: str, series: Series, band: range, colour: str) -> Iterator[Text]:
        """Draw bars from the lowest value to the highest, with the exact figures under them."""
        values, lowest = [series.values[column] for column in band], series.lowest
        spread = max(series.values) - lowest
        heights = [
            0.5 + (HEIGHT - 0.75) * ((value - lowest) / spread if spread else 0.4) if value else 0
            for value in values
        ]
        worst = [bool(spread) and self.periods[column] == series.worst for column in band]
        for row in reversed(range(HEIGHT)):
            bars = [self.look.slice_of_bar(height, row) * (self.cell - 1) for height in heights]
            yield self._row(
                "", list(zip(bars, (WARNING if w else colour for w in worst), strict=True))
            )
        figures = (f"{value:.0f}" for value in values)
        styles = (f"bold {WARNING}" if is_worst else "" for is_worst in worst)
        yield self._row(name, list(zip(figures, styles, strict=True)))
        if any(worst):
            yield self._pointer(worst.index(True))
        if ranges := series.ranges[band.start : band.stop]:
            whole = [(f"{each.low}-{each.high}", QUIET) for each in ranges]
            if all(len(words) < self.cell for words, _ in whole):
                yield self._row("Outlook", whole)
            else:
                yield self._row("Outlook", [(str(each.low), QUIET) for each in ranges])
                yield self._row("up to", [(str(each.high), QUIET) for each in ranges])

    def _pointer(self, column: int) -> Text:
        at, pointer = (
            self.margin + column * self.cell + (self.cell - 2) // 2,
            self.look.glyphs.pointer,
        )
        if at + len(" lowest") < self.look.width:
            return Text(f"{' ' * at}{pointer} lowest", WARNING)
        return Text(f"lowest {pointer}".rjust(at + 1), WARNING)

    def _row(self, name: str, cells: Sequence[tuple[str, str]]) -> Text:
        parts = (fitted(words, self.cell - 1, style, centre=True) for words, style in cells)
        return fitted(name, self.margin, QUIET).append(Text(" ").join(parts))

    def _lane(
        self, stretches: Sequence[Stretch], room: int, squadron: str | None, closed: str
    ) -> Text:
        """Draw one dock. A stay too short for its tail pushes the next one along, but not far."""
        line = Text()
        for stretch in stretches:
            label = cell_len(plain(stretch.slot.label)) if stretch.slot else 1
            begin = min(round(stretch.begin * self.cell), room - label)
            begin = max(begin, line.cell_len + 1 if line else 0)
            width = max(label, min(room, round(stretch.end * self.cell) - 1) - begin)
            if begin + width > room or begin > (stretch.begin + 1) * self.cell:
                return self._crowded_lane(stretches, room)
            line.append(" " * (begin - line.cell_len))
            line.append(self._bar(stretch.slot, width, squadron, closed))
        return line

    def _crowded_lane(self, stretches: Sequence[Stretch], room: int) -> Text:
        """Draw a dock whose stays are too many to name: each is a bar in its own place."""
        cells = [" "] * room
        for stretch in stretches:
            first = min(room - 1, int(stretch.begin * self.cell))
            for cell in range(first, min(room, max(first + 1, round(stretch.end * self.cell)))):
                cells[cell] = self.look.glyphs.full if stretch.slot else self.look.glyphs.closed
        return Text("".join(cells))

    def _bar(self, slot: Slot | None, width: int, squadron: str | None, closed: str) -> Text:
        glyphs = self.look.glyphs
        if slot is None:
            word = f" {closed} " if width >= len(closed) + 4 else ""
            return Text(word.center(width, glyphs.closed), QUIET)
        ours = squadron in (None, slot.squadron)
        name = text(slot.label, "bold" if ours else "")
        bar = glyphs.full * (width - name.cell_len)
        return Text.assemble(name, bar, style=self.look.colour(slot.squadron) if ours else QUIET)
