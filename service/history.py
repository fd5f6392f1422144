"""What has been done to the wing: its latest runs and imports."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from datetime import date, datetime
from typing import NamedTuple

from planner.model.plan import Json
from service.plain_receipt import PlainReceipt, plain_undoing
from service.wing import Wing
from storage.database.imports import Import
from storage.database.runs import Run, RunEvent


class Activity(NamedTuple):
    """A run or an import, in words."""

    at: datetime
    line: str
    events: Sequence[RunEvent] = ()


@dataclass(frozen=True, slots=True)
class ActivityLog:
    # Both newest first.
    runs: list[Run]
    imports: list[Import]
    # By run.
    events: Mapping[int, list[RunEvent]]

    def items(self) -> list[Activity]:
        """Runs and imports together, oldest first."""
        runs = [
            Activity(run.started_at, _run_line(run), self.events.get(run.id, ()))
            for run in reversed(self.runs)
        ]
        imports = [Activity(each.at, _import_line(each)) for each in reversed(self.imports)]
        return sorted(runs + imports, key=lambda item: item.at)

    def to_json(self) -> Json:
        runs = [
            asdict(run) | {"events": list(map(asdict, self.events.get(run.id, ())))}
            for run in self.runs
        ]
        return {"runs": runs, "imports": list(map(asdict, self.imports))}


def read_history(wing: Wing, limit: int, up_to: date | None = None) -> ActivityLog:
    """At most `limit` runs, of those that planned for a day `up_to`, and as many imports."""
    with wing.store.reading() as records:
        runs, imports = records.runs.latest(limit, up_to), records.imports.latest(limit)
        return ActivityLog(runs, imports, records.runs.events_since(runs[-1].id) if runs else {})


def _run_line(run: Run) -> str:
    if run.ended_at is None:
        outcome = "has not ended"
    elif run.was_cancelled:
        outcome = "was cancelled"
    elif run.error:
        outcome = f"failed: {run.error}"
    else:
        outcome = f"plan {run.plan_id} in {(run.ended_at - run.started_at).total_seconds():.1f} s"
    return f"run {run.id} by {run.who}, as of {run.day} with {run.method}: {outcome}"


def _import_line(each: Import) -> str:
    refused = " was refused" if each.kind == "refused" else ""
    how = "settled" if refused else "undone"
    undone = f" ({how} by import {each.undone_by})" if each.undone_by else ""
    return f"import {each.id} by {each.who}, {each.source}{refused}: {each.summary}{undone}"


def read_undoing(wing: Wing, number: int) -> PlainReceipt:
    """Say in plain words what undoing a file or an order takes back."""
    with wing.store.reading() as records:
        return plain_undoing(records, number)


def read_import(wing: Wing, number: int) -> Import | None:
    with wing.store.reading() as records:
        return records.imports.get(number)
