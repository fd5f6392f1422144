"""Some columns name one of the wing's checks or stations."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cache

from planner.ledger.checks.programme import OWN_STATION_NAME
from planner.model.instance import PHASE
from planner.remedies import EditSettings
from planner.words import no_such
from saved_tables.cells import Cell, CellError, is_blank, quoted
from saved_tables.records.grid import Grid
from saved_tables.values.names import name_key, parse_name

# Such as "Phase 2" or "phase check".
_A_PHASE = re.compile(r"phase(?:\d\d?|check|inspection)?")
# Such as "2011-10-09", "AD 76-07-12 R1" or "SB 52-1".
_DIRECTIVE = re.compile(r"(?:[A-Z]{1,4}[ -])?\d+(?:[-./]\d+)+[A-Z]?(?: ?R\d+)?(?= |$)")


def directive_number(name: str) -> str | None:
    """Return the number that a name begins with, if it is a directive's or a task card's."""
    found = _DIRECTIVE.match(name)
    return found[0] if found else None


def read_checks(grid: Grid, needed: str = "") -> list[str | None]:
    """Read each row's check, spelled as in the settings."""
    known = check_speller(grid)
    spell = _speller(grid, "check", [PHASE, *grid.options.programme.checks], "checks")

    def parse(cell: Cell) -> str:
        return known(parse_name(cell, grid.from_csv)) or spell(cell)

    return grid.read(grid.column("check"), parse, needed)


def check_speller(grid: Grid) -> Callable[[str], str | None]:
    """Make a function that gives the check which a name means, or None if the wing has none.

    "Phase 2" and the like are the phase check, and "Annual inspection" is the check "annual".
    A directive's number alone is the one check whose name begins with it.
    """
    by_key = {name_key(name): name for name in grid.options.programme.checks}
    by_number = defaultdict(list)
    for check in grid.options.programme.own_checks:
        if number := directive_number(check):
            by_number[name_key(number)].append(check)
    by_key = {key: names[0] for key, names in by_number.items() if len(names) == 1} | by_key

    def spell(name: str) -> str | None:
        key = name_key(name)
        short = by_key.get(re.sub(r"(?:inspection|insp|check)$", "", key))
        return by_key.get(key) or (PHASE if _A_PHASE.fullmatch(key) else short)

    return cache(spell)


def read_stations(grid: Grid) -> list[str | None]:
    """Read each row's station. None is the wing's own, by any name if it has no other."""
    column, stations = grid.column("station"), grid.options.programme.stations
    if column and not stations:
        cells = [cell for cell in dict.fromkeys(grid.cells(column)) if not is_blank(cell)]
        others = [cell for cell in cells if name_key(str(cell)) != name_key(OWN_STATION_NAME)]
        if len(set(grid.cells(column))) <= 1 or not others:
            for cell in others:
                grid.warn(
                    0,
                    f"{quoted(cell)} was taken for the wing's own station.",
                    "If it is another, undo this, and ",
                    EditSettings(
                        ("stations", str(cell)), "give it a [stations.NAME] section in planner.toml"
                    ),
                    ".",
                )
            return [None] * len(grid.numbers)
    spell = _speller(grid, "station", [OWN_STATION_NAME, *stations], "stations")
    return [None if name == OWN_STATION_NAME else name for name in grid.read(column, spell)]


def _speller(grid: Grid, what: str, known: Iterable[str], section: str) -> Callable[[Cell], str]:
    """Make a parser that gives a name its `known` spelling, and refuses any other."""
    by_key = {name_key(name): name for name in known}

    def spell(cell: Cell) -> str:
        name = parse_name(cell, grid.from_csv)
        if found := by_key.get(name_key(name)):
            return found
        hint = no_such(what, name, by_key.values()).removeprefix(f'there is no {what} "{name}".')
        cause = f"is not a {what} of this wing."
        if hint:
            raise CellError(cause, hint.strip())
        add = EditSettings((section, name), f"Give it a [{section}.NAME] section in planner.toml")
        raise CellError(cause, add, ", or delete the row.")

    return spell
