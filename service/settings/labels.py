"""What a form calls each setting, and under which heading it stands.

A setting that is not here is labelled by its key, and stands last in its form.
"""

import re
from typing import NamedTuple

from planner.calendar.periods import PeriodLength
from service.settings.described import Key
from service.settings.reach import split_name


class SettingLabel(NamedTuple):
    text: str
    heading: str = ""
    # In place of the setting's description, where that speaks of how the file is written.
    hint: str | None = None


_OWN_PHASE_CHECK = "Its phase check, where that is not the wing's"
# By heading, and then by the key's path without any name of the wing's own. A hint follows a "|".
_TABLE: dict[str, dict[str, str]] = {
    "": {
        "wing.name": "Name",
        "wing.timezone": "Time zone|It decides what today is, and when the night comes.",
        "wing.period": "It plans by|This cannot change once the wing is started.",
        "wing.horizon": "Periods in a plan|The present one included.",
        "wing.first_month": "Its year of flying begins in|",
        "check.interval_hours": "Flight hours between checks|From a release to the next check.",
        "check.work_hours": "Hours of work in a check|For checks of two sizes in turn: 960; 1440.",
        "check.max_work_per_period": "Most work on one aircraft in a period"
        "|So that a check cannot be planned too short. Empty for no limit.",
        "check.early_hours": "Hours early that it may go in",
        "check.calendar_periods": "Periods between checks|If it also falls due by the calendar.",
        "check.early_periods": "Periods early that it may go in|Whatever hours it has left.",
        "check.tolerance_hours": "Hours that it may be late",
        "check.next_from": "The next one counts from|",
        "check.clears": "It also renews|",
        "check.since": "The change counts from|Only for a new rule that does not begin today.",
        "station.docks": "Docks|Aircraft in it at once, unless a period has its own figure.",
        "station.working_days": "Working days|",
        "station.holidays": "Closed on|One date to a line. The wing's holidays add to these.",
        "station.min_residual_work": "Least work left on a check, in hours",
        "stations.docks": "Docks|Aircraft in it at once, unless a period has its own figure.",
        "reserves.hours": "Hours to hold",
        "reserves.needs": "Only aircraft that have|One capability to a line. Empty for any.",
        "reserves.squadrons": "Only aircraft of|With none ticked, any squadron.",
        "daemon.in_serve": "Make a plan every night|For as long as the planner is running.",
        "daemon.schedule": "Time of the nightly plan|In the wing's time zone, such as 02:30.",
        "delivery.approval": "Each plan needs approval before it goes out|",
    },
    "When it falls due": {
        "checks.hours": "Every so many flight hours|",
        "checks.landings": "Every so many landings|",
        "checks.days": "Every so many days|",
        "checks.months": "Every so many months|",
        "checks.month_end": "Its months run to the end of the last one|",
        "checks.once": "It is done only once|Its limits then come from the due list.",
        "checks.life": "It is a life limit|It is never done. A part's asks for a change of part.",
    },
    "How late it may be": {
        "checks.tolerance_hours": "Hours late|",
        "checks.tolerance_landings": "Landings late|",
        "checks.tolerance_days": "Days late|",
        "checks.next_from": "The next one counts from|",
    },
    "Where it is done": {
        "checks.station": "It is done|At a station it is a visit, which the plan gives a dock.",
        "checks.line_days": "Working days on the line",
        "checks.duration_days": "Days that a visit takes|A part's check needs no station for it.",
        "checks.early_hours": "Hours early that it may leave for a visit|",
        "checks.early_periods": "Periods early that it may leave for a visit|",
    },
    "What it covers": {
        "checks.part": "It belongs to each|A kind of part, such as engine. Empty for the aircraft.",
        "checks.squadrons": "Only for aircraft of|With none ticked, every squadron.",
        "checks.clears": "It also renews|",
        "checks.since": "The change counts from|Only for a new rule that does not begin today.",
    },
    "One aircraft": {
        "flying.max_flight_hours": "Most hours for one aircraft in a period|",
        "flying.max_hours_per_day": "Most hours for one aircraft in a day|",
        "flying.min_flight_hours": "Least hours for one aircraft in a period",
        "flying.write_off_hours": "Hours that may be given up at a check",
        "flying.min_residual_hours": "Hours left that count as none"
        "|With fewer than this, an aircraft is at its limit.",
    },
    "A squadron": {
        "flying.days": "Flying days|With none ticked, the days on which the station works.",
        "flying.holidays": 'No flying on|One date to a line, or "none". Empty for the station\'s.',
        "flying.tolerance": "Least and most of the requirement, in %",
        "flying.catch_up": "Busiest day, in usual days",
        "flying.turn_minutes": "Minutes to turn an aircraft round",
        "flying.spares": "Spares",
        "flying.sortie_hours": "Hours in a sortie",
    },
    "Its flying": {
        "squadrons.hours_per_day": "Most hours in a day|For the whole squadron.",
        "squadrons.turn_minutes": "Minutes to turn an aircraft round|Empty for the wing's.",
        "squadrons.spares": "Spares|Empty for the wing's.",
        "squadrons.sortie_hours": "Hours in a sortie|Empty for the wing's.",
    },
    _OWN_PHASE_CHECK: {"squadrons.station": "It is done|"},
    "The line": {
        "line.slots": "Aircraft in line checks at once|Empty for any number.",
        "line.working_days": "Working days|With none ticked, those of the station.",
    },
    "The daily schedule": {
        "schedule.days": "Days that it covers|Today included.",
        "schedule.time_limit": "Seconds to make it|Empty for as long as a plan may take.",
    },
    "Warnings": {
        "alerts.quiet_days": "Days without a flight log",
        "alerts.due_warning_days": "Days of warning for a phase check or a visit",
        "alerts.check_warning_days": "Days of warning for a check on the line",
        "alerts.dock_window_days": "Days within which a check could share a dock stay",
    },
    "What the outlook assumes, until the wing's own record outweighs it": {
        "outlook.breaks_per_100_hours": "Breakages in 100 flight hours|",
        "outlook.repair_days": "Days of a usual repair",
        "outlook.check_overrun": "How much longer than planned a check takes, in %|",
        "outlook.flown_share": "How much of its requirement a squadron flies, in %|",
        "outlook.daily_spread": "How far a day's flying strays from the usual, in %|",
    },
    "Holding still": {
        "solver.fixed_days": "Days in which inductions are fixed",
        "solver.min_gain": "Least gain for moving an induction, in %"
        "|A published induction moves only if it must, or makes the plan this much better.",
    },
    "The search": {
        "solver.time_limit": "Seconds to make a plan|",
        "solver.method": "Method|",
        "solver.evenness_budget": "What even flying may cost, in %"
        "|How much worse a plan may be, to share the hours evenly.",
        "solver.weights": "What matters most, in %|Aircraft available in the wing, its bank of "
        "hours, and the same two for the weakest squadron. They add up to 100.",
        "solver.overdue_hours": "Cost of waiting past a date, in hours",
    },
    "Its columns": {
        "tables.layouts.columns": "What each holds|",
        "tables.layouts.units": "What the numbers in each are|",
    },
    "Which files it is for": {
        "tables.layouts.headers": "Those with these headers|One to a line.",
        "tables.layouts.squadron": "Sent by|",
        "tables.layouts.exact": "Only files with no other header|",
    },
    "How else they are read": {
        "tables.layouts.table": "The table is|",
        "tables.layouts.date_order": "02/03 is|",
        "tables.layouts.decimal": "The decimal mark is|",
        "tables.layouts.timezone": "Times are in|",
        "tables.layouts.time": "The time that counts|",
        "tables.layouts.states": "What a status word means|One to a line, such as: WX = not flown",
        "tables.layouts.other_tails": "Aircraft to pass over|One to a line.",
        "tables.layouts.skip_new_checks": "Pass over the checks that the wing lacks|",
    },
    "Dates and numbers": {
        "tables.date_order": "02/03 is|",
        "tables.decimal": "The decimal mark is|",
        "tables.timezone": "Times in a log are in|",
        "tables.time": "The time that counts|Where a log has both.",
        "tables.encoding": "Code page of old text files|Such as cp1253.",
    },
    "Your own words": {
        "tables.other_tails": "Aircraft to pass over|Those that are not the wing's, one to a line.",
        "tables.columns": "What a column holds|One to a line, such as: Kennung = tail",
        "tables.units": "What a column's numbers are|One to a line, such as: Air time = minutes",
        "tables.states": "What a status word means|One to a line, such as: WX = not flown",
    },
}


def _label(heading: str, line: str) -> SettingLabel:
    text, bar, hint = line.partition("|")
    return SettingLabel(text, heading, hint if bar else None)


LABELS = {path: _label(h, line) for h, lines in _TABLE.items() for path, line in lines.items()}
LABELS |= {
    f"squadrons.{path}": label._replace(heading=_OWN_PHASE_CHECK, hint="")
    for path, label in LABELS.items()
    if path.startswith("check.")
}

# What a form calls each value of a choice. With "", it is what no choice means.
CHOICE_WORDS: dict[str, dict[str, str]] = {
    "period": {"month": "month", "week": "week"},
    "next_from": {
        "": "the same as the wing's",
        "done": "when it was done",
        "due": "when it was due",
        "earlier": "the earlier of done and due",
    },
    "method": {
        "auto": "the best for the wing",
        "cpsat": "a full search",
        "hsh": "a search in parts",
        "afh1": "a quick rule, by squadron",
        "afh2": "a quick rule, for the whole wing",
    },
    "date_order": {"": "as the file shows", "dmy": "2 March", "mdy": "February 3"},
    "decimal": {"": "as the file shows", ".": "a point", ",": "a comma"},
    "table": {"": "as the file shows"},
    "time": {"": "as for any file", "flight": "flight time", "block": "block time"},
}


def setting_label(key: Key) -> SettingLabel:
    """Return how a form shows a setting."""
    _, path = split_name(key)
    return LABELS.get(path) or SettingLabel(_spelled_out(path), "More")


def label_of(key: Key) -> str:
    """Return what its form calls a setting, such as "Flight hours between checks"."""
    return setting_label(key).text


def in_units(label: str, length: PeriodLength) -> str:
    """Say "month" or "week" in a label or a hint, in place of "period"."""
    return label.replace("period", length).replace("Period", length.capitalize())


def in_form_words(sentence: str) -> str:
    """Reword what is said of settings in the file, so that it names labels and no keys."""
    sentence = re.sub(r"^With true, (.)", lambda found: found[1].upper(), sentence)
    sentence = re.sub(r" \(found .*\)$", "", sentence).replace("[check]", "the phase check")
    sentence = sentence.replace("once = true", "say that it is done once")
    # What is in quotes is a name or a value, and no key.
    return re.sub(r"""["][^"]*["]|'\w+'|\b[a-z]+[._][a-z_]+\b""", _quoted_label, sentence)


def _quoted_label(key: re.Match[str]) -> str:
    labels = (label for path, label in LABELS.items() if f".{path}".endswith(f".{key[0]}"))
    return next((f"“{label.text}”" for label in labels), key[0])


def _spelled_out(path: str) -> str:
    return path.rpartition(".")[2].replace("_", " ").capitalize()
