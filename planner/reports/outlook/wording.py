"""The outlook in an officer's words."""

from collections.abc import Iterator
from datetime import date

from planner.calendar.workdays import day_text
from planner.days.outlook import (
    LikelyRange,
    Outlook,
    PeriodOutlook,
    RecordCounts,
    Return,
    SquadronOutlook,
)
from planner.model.instance import PHASE
from planner.units import Hours
from planner.words import counted, listed

# A chance below the first of these is poor, and one below the second is doubtful.
POOR_CHANCE, FAIR_CHANCE = 0.25, 0.6
# What is assumed for less than the first share is not worth a word, and the second needs one.
_WORTH_SAYING, _MOSTLY = 0.1, 0.5


def figure(hours: Hours) -> str:
    """Write hours no more exactly than a forecast knows them: "166", or "7.5" below ten."""
    return f"{hours:,.0f}" if hours >= 10 else f"{hours:.1f}".removesuffix(".0")


def range_text(span: LikelyRange) -> str:
    """Write the ends of a range, such as "155 to 178", or its one figure."""
    low, high = figure(span.low), figure(span.high)
    return low if low == high else f"{low} to {high}"


def chance_text(chance: float) -> str:
    """Write a chance to the nearest 5%, and never as a certainty."""
    if not 0.05 <= chance <= 0.95:
        return "under 5%" if chance < 0.05 else "over 95%"
    return f"{round(chance * 20) * 5}%"


def chance_grade(chance: float) -> str:
    """Grade a chance as "bad", "warn" or "good"."""
    return "bad" if chance < POOR_CHANCE else "warn" if chance < FAIR_CHANCE else "good"


def chance_meaning(outlook: Outlook) -> str:
    """Say what a range and a chance are."""
    return f"A range holds 8 outcomes in 10. {chance_of_text(outlook)}"


def chance_of_text(outlook: Outlook) -> str:
    """Say what a chance is the chance of."""
    return f"The chance is of flying {100 * outlook.lower_tolerance:g}% of the requirement."


def likely_text(period: PeriodOutlook) -> str:
    """Such as "Likely 166 h of 190, between 155 and 178."."""
    hours = period.hours
    if not period.required_hours:
        return f"No flying is required in {period.period.name}."
    likely = f"Likely {figure(hours.likely)} h of {figure(period.required_hours)}"
    low, high = figure(hours.low), figure(hours.high)
    return f"{likely}." if low == high else f"{likely}, between {low} and {high}."


def pace_text(squadron: SquadronOutlook) -> str:
    """Such as "You need 12 h a day, and have averaged 7.", or nothing with no requirement."""
    needed, average = squadron.needed_per_day, squadron.average_per_day
    if not (required := squadron.periods[0].required_hours):
        return ""
    if squadron.flown_hours >= required:
        return "The requirement is flown."
    if needed is None:
        return "No flying day is left."
    so_far = "" if average is None else f", and have averaged {figure(average)}"
    return f"You need {figure(needed)} h a day{so_far}."


def late_log_text(squadron: SquadronOutlook) -> str:
    """Say what was assumed for the days that are not logged, if there are any."""
    if not (squadron.days_unlogged and squadron.unlogged_hours):
        return ""
    days = counted(squadron.days_unlogged, "flying day")
    return f"The log lacks {days}, for which {figure(squadron.unlogged_hours)} h are assumed."


def gaps_text(squadron: SquadronOutlook) -> str:
    """Point out the days with no flight, where they help to explain a doubtful chance."""
    if not squadron.days_not_flown or squadron.periods[0].chance >= FAIR_CHANCE:
        return ""
    return f"It takes {counted(squadron.days_not_flown, 'earlier day')} with no log as not flown."


def summary_text(squadron: SquadronOutlook) -> str:
    """Say how the present period is likely to end, and what it would take to fly it."""
    parts = likely_text(squadron.periods[0]), pace_text(squadron), late_log_text(squadron)
    return " ".join(filter(None, (*parts, gaps_text(squadron))))


def fit_text(fit: LikelyRange) -> str:
    """Such as "9 (7 to 10)"."""
    return figure(fit.likely) + ("" if fit.low == fit.high else f" ({range_text(fit)})")


def return_text(each: Return, today: date) -> str:
    """Say when an aircraft is likely to have its last day in a dock or under repair."""
    low, likely, high = (day_text(day, today) for day in (each.low, each.likely, each.high))
    check = "its phase check" if each.check == PHASE else each.check
    what = f"released from {check}" if check else "repaired"
    between = "" if low == high else f", between {low} and {high}"
    return f"{each.tail} is likely to be {what} on {likely}{between}."


def history_texts(history: RecordCounts) -> Iterator[str]:
    """Say what the record holds, and how much is assumed beside it."""
    if history.hours:
        record = f"{counted(history.days, 'day')} on record: {history.hours:,.0f} h flown"
        rate = f", or {history.breaks_per_100_hours:.2g} in 100 h" if history.breaks else ""
        yield f"{record} and {counted(history.breaks, 'breakage')}{rate}."
    else:
        yield "No flying is on record yet."
    if history.repairs:
        days = f"{history.mean_repair_days:.1f} days"
        yield f"Repairs average {days}, with any under way counted at its estimate."
    if history.checks:
        percent = round(100 * history.check_overrun)
        length = (
            f"{abs(percent)}% {'longer' if percent > 0 else 'less time'} than"
            if percent
            else "as long as"
        )
        yield f"{counted(history.checks, 'check')} took {length} estimated."
    yield assumed_text(history)


def assumed_text(history: RecordCounts) -> str:
    """Say how much of the outlook comes from the settings, and not from the record."""
    assumed = history.assumed
    shares = {
        "how the squadrons fly": assumed.flying,
        "how often aircraft break": assumed.breaks,
        "how long repairs take": assumed.repairs,
        "how far checks overrun": assumed.checks,
    }
    if min(shares.values()) == 1:
        return "All of this outlook is assumed from the settings."
    parts = [f"{share:.0%} of {what}" for what, share in shares.items() if share >= _WORTH_SAYING]
    return f"Assumed from the settings: {listed(parts)}." if parts else "Little is assumed."


def caveat_text(history: RecordCounts) -> str:
    """Say in a few words that the record is too short to be relied on, if it is."""
    if history.assumed.flying >= _MOSTLY:
        return "The record is still short, so this is mostly assumed."
    is_assumed = max(history.assumed.breaks, history.assumed.repairs) >= _MOSTLY
    return "Few breakages are on record, so they are mostly assumed." if is_assumed else ""


def poor_chance_texts(outlook: Outlook) -> Iterator[str]:
    """Name each squadron's first period that it is likelier to miss than to make."""
    for squadron in sorted(outlook.squadrons, key=lambda each: each.periods[0].chance):
        if period := next((each for each in squadron.periods if each.chance < 0.5), None):
            yield (
                f"{squadron.name} will probably miss its hours in {period.period.name}: "
                f"the chance of making them is {chance_text(period.chance)}."
            )
