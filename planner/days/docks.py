"""Which dock each stay has. A plan keeps to the number of docks, and this gives them names."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date

from planner.days.basis import Basis
from planner.days.stay import Stay
from planner.model.instance import Instance


def in_docks(
    stays: Iterable[Stay], basis: Basis, instance: Instance, earlier: Iterable[Stay] = ()
) -> tuple[Stay, ...]:
    """The stays with their docks, by first day. Each keeps its dock from `earlier` if that is free.

    Where docks are closed, the same ones stay empty for the whole period.
    """
    had = {stay.key: stay.dock for stay in earlier}
    hangars = {name: _Docks(name, basis, instance) for name in basis.stations}

    def turn(stay: Stay) -> tuple[date, bool]:
        return max(stay.start, basis.day), stay.key not in had

    docked = [
        hangars[stay.station].give(stay, had.get(stay.key)) for stay in sorted(stays, key=turn)
    ]
    return tuple(sorted(docked, key=lambda stay: (stay.start, stay.station, stay.dock)))


class _Docks:
    """The docks of one station, which are given out in the order of the stays' first days."""

    def __init__(self, station: str, basis: Basis, instance: Instance) -> None:
        self._basis, numbers = basis, range(1, instance.periods + 2)
        self._open = {number: basis.docks_open(number, instance, station) for number in numbers}
        # By dock: the last day on which it is taken. By period: the docks that it has used.
        self._taken_through: dict[int, date] = {}
        self._used: dict[int, set[int]] = defaultdict(set)

    def give(self, stay: Stay, earlier: int | None) -> Stay:
        """Return the stay in the best dock that is free, its `earlier` one if it can be."""
        periods, first = list(self._periods_of(stay)), max(stay.start, self._basis.day)
        known = {*self._taken_through, *filter(None, [earlier])}
        docks = {*known, *range(1, len(known) + 2)}
        free = (dock for dock in docks if self._taken_through.get(dock, date.min) < first)

        def fit(dock: int) -> tuple[bool, bool, bool, bool, int]:
            reopens = any(len(self._used[n] | {dock}) > self._open[n] for n in periods)
            is_extra = dock > max(self._open.values())
            return is_extra, reopens, dock != earlier, dock > self._open[periods[0]], dock

        dock = min(free, key=fit)
        self._taken_through[dock] = stay.end or date.max
        for number in periods:
            self._used[number].add(dock)
        return replace(stay, dock=dock)

    def _periods_of(self, stay: Stay) -> Iterator[int]:
        """Yield the plan's numbers for the periods that a stay has days in."""
        last = len(self._open)
        first = min(last, max(1, self._basis.number_of(stay.start)))
        through = min(last, self._basis.number_of(stay.end)) if stay.end else last
        return iter(range(first, max(first, through) + 1))
