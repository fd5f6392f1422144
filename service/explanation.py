"""One aircraft: the entries behind its hours, its plan, and its next check."""

from dataclasses import asdict, dataclass
from datetime import date

from planner.ledger.entries import day_of
from planner.model.plan import Json
from planner.reports.alert import Alert
from planner.reports.due.items import DueItem, due_items
from planner.reports.figures.aircraft_plan import PlannedPeriod, aircraft_plan
from planner.reports.figures.next_check import next_check
from planner.reports.figures.standing import Standing, standing_of
from planner.reports.figures.wing_view import WingView
from planner.reports.wording import describe
from planner.units import to_hours
from planner.words import in_hours
from service.situation import read_situation
from service.wing import Wing
from storage.aircraft_record import RecordLine, aircraft_record
from storage.database.ledger import KINDS


@dataclass(frozen=True, slots=True)
class Explanation:
    tail: str
    view: WingView
    # None for an aircraft that is not in service that day.
    standing: Standing | None
    record: list[RecordLine]
    alerts: list[Alert]

    @property
    def checks(self) -> list[DueItem]:
        return due_items(self.view, tail=self.tail)

    def to_json(self) -> Json:
        standing, view = self.standing, self.view
        return (standing.to_json(view) if standing else {"tail": self.tail, "state": None}) | {
            "as_of": view.day,
            "plan_in_force": view.version.id if view.version else None,
            "alerts": [alert.to_json() for alert in self.alerts],
            "next_check": asdict(next_check(view, standing)) if standing else None,
            "plan": [_period_json(step) for step in aircraft_plan(view, self.tail)]
            if standing
            else [],
            "checks": [item.to_json() for item in self.checks],
            "entries": [self._line_json(line) for line in self.record],
        }

    def _line_json(self, line: RecordLine) -> Json:
        entry, after, source = line.entry, line.after, line.source
        duration = getattr(entry, "duration", None)
        return {
            "date": day_of(entry),
            "kind": KINDS[type(entry)],
            "message": describe(entry, self.view.period.length),
            "hours": None if duration is None else in_hours(duration),
            "residual_hours": in_hours(after.residual_hours) if after else None,
            "residual_work": in_hours(after.residual_work) if after else None,
            "import_id": source.id,
            "source": source.source,
            "sheet": line.sheet,
            "row": line.row,
            "who": source.who,
            "at": source.at,
            "reversed_by": line.reversed_by,
        }


def explain_aircraft(wing: Wing, tail: str, day: date | None = None) -> Explanation:
    as_of = wing.as_of(day)
    with wing.store.reading() as records:
        tail = records.ledger.roster().tail_named(tail)
        situation, record = read_situation(records, as_of), aircraft_record(records, tail, as_of)
    view = situation.view
    standing = standing_of(view, view.aircraft[tail]) if tail in view.aircraft else None
    # Doubt about its squadron's log is doubt about its own hours.
    doubt = ("unconfirmed", standing.aircraft.squadron) if standing else None
    its_alerts = [a for a in situation.alerts if a.tail == tail or (a.kind, a.squadron) == doubt]
    return Explanation(tail, view, standing, record, its_alerts)


def _period_json(step: PlannedPeriod) -> Json:
    return {
        "period": step.period.name,
        "flight_hours": to_hours(step.flown),
        "work_hours": to_hours(step.worked),
        "residual_hours": to_hours(step.residual_hours),
        "residual_work": to_hours(step.residual_work),
        "notes": step.script_notes,
    }
