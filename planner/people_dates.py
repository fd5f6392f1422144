"""A page writes every date in one way, also those that a sentence or a record has in ISO form."""

import re
from datetime import date, datetime, tzinfo

from planner.calendar.workdays import day_text

# A date in quotes is what somebody wrote, and one in a longer word is part of a name.
_ISO_DATE = re.compile(
    r"""(?<![\w"'“/.-])(?<!such as )(?<!like )\d{4}-\d\d-\d\d(?![\w"'”/-]|\.\w)"""
)


def dated(text: str, today: date) -> str:
    """Rewrite each ISO date of a text as "2 Nov", unless it is quoted or is an example."""

    def for_people(found: re.Match[str]) -> str:
        try:
            return day_text(date.fromisoformat(found[0]), today)
        except ValueError:
            return found[0]

    return _ISO_DATE.sub(for_people, text)


def moment_text(moment: datetime, zone: tzinfo) -> str:
    """Write a moment as in "2 Nov 14:05"."""
    local = moment.astimezone(zone)
    return f"{day_text(local.date(), datetime.now(zone).date())} {local:%H:%M}"
