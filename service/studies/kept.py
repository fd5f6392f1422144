"""The what-ifs that are kept: reading them, dropping one, and adopting one as the wing's plan."""

from collections.abc import Callable
from datetime import date

from planner.calendar.periods import AsOf
from planner.errors import InputError
from planner.remedies import Command
from service.draft import Draft
from service.replanning import Replanned, delivered, publish, shown_for, with_its_brief
from service.situation import read_situation
from service.wing import Wing
from storage.database.locks import lock
from storage.ingest.proposals import check_adoptable, record_proposal
from storage.what_ifs import WhatIf as WhatIf
from storage.what_ifs import WhatIfs


def kept_what_ifs(wing: Wing) -> list[WhatIf]:
    """Return the kept what-ifs, oldest first."""
    return WhatIfs(wing.home).all()


def kept_what_if(wing: Wing, number: int) -> WhatIf:
    """Return a kept what-if. Raises InputError if there is none with that number."""
    return WhatIfs(wing.home).get(number)


def drop(wing: Wing, number: int) -> WhatIf:
    """Forget a what-if, and return it. Raises InputError if it is not kept."""
    dropped = kept_what_if(wing, number)
    WhatIfs(wing.home).drop(number)
    return dropped


def is_overtaken(wing: Wing, what_if: WhatIf, as_of: AsOf) -> bool:
    """Whether a new day, import or plan has come since a what-if was planned."""
    with wing.store.reading() as records:
        now = as_of.day, records.imports.newest_id(), records.plans.id_published(as_of.day)
    return now != (what_if.after.basis.day, what_if.asking.last_import, what_if.asking.starts_from)


def adopt(
    wing: Wing, number: int, warn: Callable[[str], None], day: date | None = None
) -> tuple[Replanned, int]:
    """Record a what-if's change, and make the plan that it showed the wing's newest.

    Return that plan and the import that holds the change. Raises InputError, with nothing
    recorded, unless the wing is still as the what-if found it.
    """
    as_of = wing.as_of(day)
    with lock(wing.store.database, "replan"):
        what_if = kept_what_if(wing, number)
        with wing.store.writing() as records:
            check_adoptable(records, what_if.asking.proposal)
            import_id = record_proposal(records, wing.signature(), what_if.asking.proposal)
            draft = Draft.of(records, read_situation(records, as_of))
            if (shown := shown_for(draft, what_if)) is None:
                raise InputError.because(
                    f"The wing has changed since what-if {number}, so its plan may not hold.",
                    "See it as things stand with ",
                    Command("whatif", again=number),
                    ".",
                )
            run_id = records.runs.start(wing.signature(), as_of.day, what_if.asking.method)
            new = draft.with_outlook(shown)
            version = publish(wing, records, run_id, new, new.plan.events, as_of)
        WhatIfs(wing.home).drop(number)
        version = with_its_brief(wing, version)
    return delivered(wing, version, as_of, warn), import_id
