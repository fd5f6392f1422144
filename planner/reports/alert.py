"""An alert says what happened, and carries what to do about it as data."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Literal, TypeAlias, get_args

from planner.errors import Advice, Refusal
from planner.model.plan import Json
from planner.remedies import Remedy, Step

# The most urgent first.
AlertKind: TypeAlias = Literal[
    "not_begun",
    "overflown",
    "overdue",
    "expected_back",
    "flown_past",
    "no_release",
    "meter_gap",
    "run_failed",
    "solver",
    "clock",
    "daemon",
    "delivery",
    "approval",
    "unconfirmed",
    "stale",
    "schedule",
    "behind",
    "shortfall",
    "unsuited",
    "uncovered",
    "deployment",
    "unknown",
    "refused",
    "inbox",
    "pin",
    "docks",
    "dates",
    "dip",
    "tasking",
    "above_interval",
    "work_overrun",
    "no_induction",
    "due_soon",
    "check_due",
    "no_due_date",
    "tables_end",
    "config",
]

# These say that an aircraft may be unfit to fly.
AIRWORTHINESS = {"overflown", "overdue", "flown_past", "no_release", "meter_gap"}

# These can wait for a day.
ADVISORY = {
    "above_interval",
    "check_due",
    "dates",
    "dip",
    "due_soon",
    "no_due_date",
    "no_induction",
    "work_overrun",
    "tables_end",
    "tasking",
    "config",
}


@dataclass(frozen=True, slots=True)
class Alert:
    """One thing that the officer should know or decide today."""

    kind: AlertKind
    # What happened, in whole sentences that name no flag, command or path.
    what: str
    # None concerns the whole wing.
    squadron: str | None = None
    # Where it is about one aircraft.
    tail: str | None = None
    # What to do about it: words and steps, which make sentences when joined with no gap.
    remedy: Remedy = field(default=(), kw_only=True)

    @property
    def steps(self) -> list[Step]:
        """The parts of the remedy that a front can offer as a command or a control."""
        return Refusal(self.what, self.remedy).steps

    def worded(self, word_step: Callable[[Step], str]) -> str:
        """Return what happened and its remedy, with each step in a front's own words."""
        return Refusal(self.what, self.remedy).worded(word_step)

    @property
    def message(self) -> str:
        """The whole alert in the terminal's words, which the JSON and the logs share."""
        return Advice(self.what, *self.remedy)

    def to_json(self) -> Json:
        return {
            "kind": self.kind,
            "message": self.message,
            "squadron": self.squadron,
            "tail": self.tail,
        }


def by_urgency(alerts: Iterable[Alert]) -> list[Alert]:
    """Sort alerts with the most urgent kind first. Those of one kind keep their order."""
    urgency = get_args(AlertKind)
    return sorted(alerts, key=lambda alert: urgency.index(alert.kind))
