"""The words of whoever looks after the machine, and what a page says in their place."""

import re

from markupsafe import Markup

from saved_tables.kinds import NAMES

# Of two that begin alike, the longer comes first.
_FOR_OFFICERS = {
    "has not reached the outbox": "has not been saved to the folder of plans",
    "reached the outbox": "has gone out",
    "the outbox": "the folder of plans",
    "the webhook": "the other system",
    "The daemon will try again": "It will be tried again",
    "The daemon": "The nightly planning",
    "the daemon": "the nightly planning",
    "The solver": "The search",
    "the solver": "the search",
}
_ANY = re.compile(rf"\b(?:{'|'.join(_FOR_OFFICERS)})\b")
# As in "flights: 24 recorded".
_COUNT = re.compile(rf"\b({'|'.join(NAMES)}): ([\d,]+) recorded\b")


def in_officers_words(message: Markup) -> Markup:
    """Reword a message that the terminal and the log have too."""
    counted = _COUNT.sub(r"\2 recorded in the \1 table", message)
    return Markup(_ANY.sub(lambda found: _FOR_OFFICERS[found[0]], counted))
