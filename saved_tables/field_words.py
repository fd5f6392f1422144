"""Each field has plain words, for a refusal and for the choice of what a column holds."""

from saved_tables.options import Field

# Any other goes by its own name.
_WORDS: dict[Field, str] = {
    "ignore": "nothing that matters",
    "residual_hours": "hours left",
    "residual_work": "work left",
    "due": "due date",
    "due_at": "hours that it is due at",
    "due_at_landings": "landings that it is due at",
    "done_on": "date last done",
    "done_at": "hours when last done",
    "done_at_landings": "landings when last done",
    "hours_since": "hours since last done",
    "landings_since": "landings since last done",
    "total_hours": "total hours",
    "own_hours": "engine's or meter's own hours",
    "own_landings": "engine's own landings",
    "interval_hours": "interval in hours",
    "interval_landings": "interval in landings",
    "interval_days": "interval in days",
    "interval_months": "interval in months",
    "tolerance_hours": "tolerance in hours",
    "tolerance_landings": "tolerance in landings",
    "tolerance_days": "tolerance in days",
    "check_figure": "one check's figure",
    "equipment": "what it is tracked by",
    "serial": "serial number",
    "recurring": "whether it recurs",
    "applies": "whether it applies",
    "unit": "unit of the figure",
    "phase": "phase number",
    "from": "first day",
    "to": "last day",
    "back": "day back in service",
    "expected_back": "day expected back",
    "grounded": "whether it is grounded",
    "takeoff": "take-off time",
    "landing": "landing time",
    "off_block": "time off blocks",
    "on_block": "time on blocks",
    "meter_start": "meter at the start",
    "meter_end": "meter at the end",
    "meter_time": "hours by a meter",
    "part_hours": "part of the hours",
    "id": "sortie's id",
    "leg": "leg number",
    "cancelled": "whether it was cancelled",
    "simulator": "simulator time",
    "zone": "time zone",
    "takeoff_zone": "time zone of the take-off",
    "landing_zone": "time zone of the landing",
    "work_hours": "hours of work",
    "aircraft": "number of aircraft",
    "needs": "capabilities needed",
}


def field_words(field: Field) -> str:
    """Return what a field holds, in a few words that can follow "a column for"."""
    return _WORDS.get(field) or field.replace("_", " ")
