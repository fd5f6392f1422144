"""Under review, each step that mends a file's reading is a control that reads it again that way."""

from planner.remedies import Option, ReadWith, SayMeaning, Step
from saved_tables.field_words import field_words
from webui.controls import Control
from webui.instructions import TABLES, UNITS, ReadingForm

# The answer that each option with no value gives, and its label.
_SWITCHES = {
    "add": ("ruling", "add", "Count them as more sorties"),
    "replace": ("ruling", "replace", "Take them as corrections"),
    "add-checks": ("new_checks", "add", "Add the new checks"),
    "skip-new-checks": ("new_checks", "skip", "Pass over the new checks"),
}
# The field to go to for an option that leaves the choice open, and its label.
_OPEN = {
    "table": ("table", "the kind of table"),
    "tail": ("own-tail", "whose sheet it is"),
    "corrects": ("corrects", "It takes the place of"),
    "timezone": ("timezone", "Time zone"),
}
_WAYS = {
    ("date_order", "dmy"): "read the day first",
    ("date_order", "mdy"): "read the month first",
    ("decimal", "."): "read 1,250 as 1250",
    ("decimal", ","): "read 1.250 as 1250",
    ("time", "flight"): "count flight time",
    ("time", "block"): "count block time",
}


def reading_control(step: Step, form: ReadingForm, path: str) -> Control | None:
    """Return the link that reads the file at `path` again with a step taken, or to its field."""

    def again(label: str, **answers: object) -> Control:
        return Control(label, form.but(**answers).address(path))

    match step:
        case SayMeaning("column", str(header), "ignore"):
            return again(f"pass over “{header}”", header=header, field="ignore", unit="")
        case SayMeaning("column", str(header), field) if header:
            label = f"read “{header}” as {field_words(field)}"
            return again(label, header=header, field=field, unit="")
        case SayMeaning("unit", str(header), unit):
            return again(f"read “{header}” in {UNITS[unit]}", header=header, field="", unit=unit)
        case SayMeaning("state", str(word), state):
            return again(f"“{word}” means {state.replace('_', ' ')}", word=word, state=state)
        case SayMeaning(_, _, field):
            return Control(f"say which column is the {field_words(field)}", "#columns")
        case ReadWith(key, value, example):
            label = example or _WAYS.get((key, value), f"read its times in {value}")
            return again(label, **{key: value})
        case Option(name, _) if name in _SWITCHES:
            field, answer, label = _SWITCHES[name]
            return again(label, **{field: answer})
        case Option("table", table) if table:
            return again(f"Read it as {TABLES[table]}", table=table)
        case Option("tail", tail) if tail:
            return again(f"It is all of {tail}", tail=tail)
        case Option("other-tail", tail):
            return again(f"Pass over {tail}", other_tail=tail)
        case Option("corrects", number) if number:
            return again(f"Correct import {number}", corrects=int(number), ruling="")
        case Option("unit", said) if said:
            header, _, unit = said.strip('"').rpartition("=")
            return again(f"Read “{header}” in {UNITS[unit]}", header=header, field="", unit=unit)
        case Option(name, _):
            anchor, label = _OPEN.get(name, ("columns", "what each column holds"))
            return Control(label, f"#{anchor}")
    return None
