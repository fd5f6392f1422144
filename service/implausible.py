"""An order's figure may be possible, and yet more likely a slip of the finger."""

from collections.abc import Iterator

from planner.ledger.aircraft import AircraftState
from planner.ledger.entries import Balance, CheckBalance, Entry, Extension, Totals, Work
from planner.ledger.rules import WingRules
from planner.units import SECONDS_PER_TENTH
from planner.words import counted, hours_text

# Extensions are seldom granted for more than a tenth of the interval, so twice that is doubted.
_DOUBTED_SHARE = 0.2


def doubts_of(entry: Entry, before: AircraftState | None, rules: WingRules) -> Iterator[str]:
    """Yield a sentence for each figure of an entry that is hard to believe of this aircraft."""
    check = rules.check_of(before.squadron if before else getattr(entry, "squadron", ""))
    interval, work = (SECONDS_PER_TENTH * n for n in (check.interval_hours, max(check.sizes)))
    between = f"the {hours_text(interval)} between checks"
    match entry:
        case Extension() if before:
            if (total := before.extended + entry.duration) > _DOUBTED_SHARE * interval:
                in_all = ", with those granted before," if before.extended else ""
                share = f"{total / interval:,.0%} of {between}"
                yield f"An extension of {hours_text(total)}{in_all} is {share}."
        case Balance() if entry.residual_hours > interval:
            yield f"{hours_text(entry.residual_hours)} left is more than {between}."
        case Balance(residual_work=hours) | Work(duration=hours, check=None) if hours > work:
            yield f"{hours_text(hours)} of work is more than a whole check, of {hours_text(work)}."
        case CheckBalance() if named := rules.programme.checks.get(entry.check):
            gives, terms = f'left is more than "{named.name}" gives', named.terms
            if terms.hours and (entry.hours_left or 0) > (most := terms.hours * SECONDS_PER_TENTH):
                yield f"{hours_text(entry.hours_left or 0)} {gives}: {hours_text(most)}."
            if terms.landings and (landings := entry.landings_left or 0) > terms.landings:
                yield f"{counted(landings, 'landing')} {gives}: {terms.landings:,}."
        case Totals(total_hours=int(hours)) if before and before.hours_before is not None:
            if abs(hours - (known := before.hours_before + before.flown)) > interval:
                yield f"{hours_text(hours)} in all is far from its {hours_text(known)} on record."
