"""How to read one file: the wing's settings, under what the officer says of this file."""

from dataclasses import replace

from planner.errors import InputError
from planner.remedies import Option
from planner.words import one_of
from saved_tables.options import SavedLayout, TableOptions
from saved_tables.structure.known_layouts import BUILT_IN
from service.settings.wing import time_zone


def with_flags(
    options: TableOptions,
    flags: SavedLayout,
    layout: str | None,
    tail: str | None,
    *,
    add_checks: bool = False,
) -> TableOptions:
    if add_checks and flags.skip_new_checks:
        raise InputError.asking(
            "Give ", Option("add-checks"), " or ", Option("skip-new-checks"), ", not both."
        )
    try:
        if flags.timezone is not None:
            time_zone(flags.timezone)
    except ValueError as error:
        raise InputError.asking(Option("timezone"), f' "{flags.timezone}" {error}.') from None
    name = one_of({*options.layouts, *BUILT_IN}, layout, "layout") if layout else None
    return replace(options, flags=flags, layout=name, tail=tail, add_checks=add_checks)
