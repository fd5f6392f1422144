"""One reader's part of a plan, and what has changed in it. Every format is drawn from this."""

from dataclasses import asdict, dataclass
from datetime import date
from functools import cached_property

from planner.calendar.periods import DAY, Period
from planner.days.tours import Tour
from planner.days.versions import PlanVersion
from planner.ledger.checks.programme import station_name
from planner.model.plan import AircraftPlan, Json, SquadronPlan
from planner.reports.diff import Change, plan_changes
from planner.reports.due.alerts import close_items
from planner.reports.due.items import DueItem, due_items
from planner.reports.due.wording import dock_lines, when_text
from planner.reports.figures.moves import Move, moves_of
from planner.reports.figures.standing import Standing, standing_of
from planner.reports.figures.wing_view import WingView
from planner.reports.missions.cover import lack_texts
from planner.reports.missions.own import missions_json
from planner.reports.quality import quality
from planner.reports.shortfall import shortfalls
from planner.reports.stale import PlanToday
from planner.units import to_hours
from planner.words import plain
from storage.audience import WING, Audience


@dataclass(frozen=True)
class Bulletin:
    version: PlanVersion
    # The plan that this reader had before.
    previous: PlanVersion | None
    audience: Audience
    # In place of the changes that the two plans show.
    given_changes: list[Change] | None = None
    # The record beside the plan, for a file that is made after the plan was.
    today: PlanToday | None = None

    @property
    def title(self) -> str:
        wing = self.version.wing_name
        whose = self.audience.squadron or wing
        if self.audience.is_station:
            whose = (
                f"{wing} at {self.audience.station}" if self.audience.station else f"{wing} station"
            )
        return plain(f"{whose}: plan {self.version.id} as of {self.version.basis.day}")

    @property
    def notices(self) -> list[str]:
        """That the plan is not in force, or how it is out of date for this reader."""
        return self.today.notices(self.audience.squadron) if self.today else []

    @property
    def periods(self) -> list[Period]:
        """The plan's periods that are not over."""
        return list(self.view.ahead.values())

    @cached_property
    def aircraft(self) -> list[AircraftPlan]:
        """The reader's rows of the plan, with the hours and the work that are still to do."""
        rows = [row for row in self.view.rows if self.audience.covers(row.squadron)]
        return [row for row in rows if not self.audience.is_station or self._uses_station(row)]

    def worked(self, row: AircraftPlan) -> tuple[int, ...]:
        """An aircraft's hours of work, but none that another station than the reader does."""
        is_told = self.audience.is_told_of(self.version.basis.programme.station_of(row.squadron))
        return row.worked if is_told else (0,) * len(row.worked)

    @cached_property
    def view(self) -> WingView:
        return self.today.view if self.today else WingView.as_planned(self.version)

    @cached_property
    def standings(self) -> dict[str, Standing]:
        """By tail, in the wing's order: the reader's aircraft, those that the plan lacks too."""
        members = self.view.members(self.audience.squadron)
        return {each.tail: standing_of(self.view, each) for each in members}

    @cached_property
    def due(self) -> list[DueItem]:
        """The reader's due list. A station has the checks that could be done in its docks."""
        audience = self.audience
        if not self.view.programme.checks:
            return []
        items = due_items(self.view, audience.squadron)
        if audience.is_station:
            return [i for i in items if i.dock_stay and audience.is_told_of(i.dock_stay.station)]
        return items

    @cached_property
    def close(self) -> list[DueItem]:
        """The named checks that the reader's aircraft are overdue or soon due for."""
        if self.audience.is_station:
            return []
        days = self.view.programme.warning_days
        items = close_items(self.view, self.audience.squadron, days)
        last_day = self.view.day + days * DAY
        return [i for i in items if (i.forecast_date or date.max) <= last_day and not i.is_covered]

    @cached_property
    def moves(self) -> list[Move]:
        """The inductions and releases that are still to come, in their order."""
        moves = [move for tail in self.standings for move in moves_of(self.view, tail)]
        moves = [move for move in moves if self.audience.is_told_of(move.station)]
        return sorted(moves, key=lambda move: (move.day, move.event != "induction", move.place))

    @cached_property
    def changes(self) -> list[Change]:
        """What the plan changed for this reader, but for hours that the record has since cut."""
        own = self.view.hours.items()
        cut = {tail for tail, h in own if any(each.period == self.view.period for each in h.cuts)}
        return [c for c in self._changes_as_made() if c.kind != "hours" or c.tail not in cut]

    def _changes_as_made(self) -> list[Change]:
        if self.given_changes is not None:
            return self.given_changes
        if self.previous is None:
            return []
        changes = plan_changes(self.previous, self.version, self.audience.squadron)
        if not self.audience.is_station:
            return changes
        own = None, station_name(self.audience.station)
        return [
            each
            for each in changes
            if each.kind not in ("hours", "mission") and each.station in own
        ]

    @cached_property
    def tours(self) -> list[Tour]:
        """A station is told of none."""
        tours = () if self.audience.is_station else self.view.tours
        return [tour for tour in tours if self.audience.covers(tour.squadron)]

    @property
    def lacks(self) -> list[str]:
        """The reader's missions and reserves that the plan does not cover."""
        return [] if self.audience.is_station else lack_texts(self.version, self.audience.squadron)

    @property
    def stamps(self) -> dict[str, str]:
        """By squadron: the warning that its hours are unconfirmed."""
        names = filter(self.audience.covers, sorted(self.version.basis.unconfirmed))
        return {name: stamp for name in names if (stamp := self.version.stamp(name))}

    @property
    def warnings(self) -> list[str]:
        stamps = [f"{name}: {stamp}" for name, stamp in self.stamps.items()]
        is_flown = not self.audience.is_station
        short = [each.what for each in shortfalls(self.version, self.audience.squadron) if is_flown]
        dates = [
            note.message
            for note in self.version.date_notes
            if self.audience.covers(note.squadron) and self.audience.is_told_of(note.station)
        ]
        return self.notices + stamps + short + self.lacks + dates

    @property
    def squadrons(self) -> list[SquadronPlan]:
        """The squadrons whose flying concerns this reader."""
        rows = () if self.audience.is_station else self.version.plan.squadrons
        return [row for row in rows if self.audience.covers(row.name)]

    @property
    def shortfalls(self) -> dict[tuple[str, Period], float]:
        return {
            (squadron.name, period): to_hours(short)
            for squadron in self.squadrons
            for number, period in self.view.ahead.items()
            if (short := squadron.shortfall[number - 1])
        }

    def to_json(self) -> Json:
        """The plan file, cut down to this reader's aircraft."""
        rows = (row for row in self.version.plan.aircraft if self.audience.covers(row.squadron))
        tails = {
            row.tail for row in rows if not self.audience.is_station or self._uses_station(row)
        }
        data, flies = self.version.to_json(), not self.audience.is_station
        if self.audience.squadron:
            data |= missions_json(self.version, self.audience.squadron)
        return data | {
            "audience": self.audience.kind,
            "squadron": self.audience.squadron,
            "station": station_name(self.audience.station) if self.audience.is_station else None,
            "unconfirmed": self.stamps,
            "squadrons": [row for row in data["squadrons"] if self.audience.covers(row["name"])],
            "aircraft": [row for row in data["aircraft"] if row["tail"] in tails],
            "events": data["events"] if self.audience == WING else [],
            "today": {
                "as_of": self.view.day.isoformat(),
                "notices": self.notices,
                "aircraft": [
                    standing.to_json(self.view)
                    for tail, standing in self.standings.items()
                    if flies or tail in tails
                ],
            },
            "sequence": self.version.sequence,
            "previous_id": self.previous.id if self.previous else None,
            "changes": [asdict(each) | {"message": each.message} for each in self.changes],
        }

    def to_text(self) -> str:
        """What to read first: the body of the mail."""
        view, number = self.view, min(self.view.ahead)
        what = "Work" if self.audience.is_station else "Flying"
        hours = {
            row.tail: (self.worked(row) if self.audience.is_station else row.flown)[number - 1]
            for row in self.aircraft
        }
        away = {
            row.tail: f", with {to_hours(row.flown_on_missions(number))} h on a mission"
            for row in self.aircraft
            if row.flown_on_missions(number) and not self.audience.is_station
        }
        first = {
            tail: f", {each.first}"
            for tail, each in self.standings.items()
            if each.first and not self.audience.is_station
        }
        sections = {
            "Mind": self.warnings,
            f"{what} in the rest of {view.period.name}": [
                f"{tail}: {to_hours(tenths)} h{away.get(tail, '')}{first.get(tail, '')}"
                for tail, tenths in hours.items()
                if tenths
            ],
            "Deployments": [
                f"{view.day_text(tour.start)}: {tour.tail} on {tour.mission}"
                + (f" through {view.day_text(tour.end)}" if tour.end else "")
                for tour in self.tours
            ],
            "Inductions and releases": [
                f"{view.day_text(move.day)}: {move.words}, {move.place}" for move in self.moves
            ],
            "Checks that fall due": [
                f"{item.tail}: {item.title}, {when_text(item, self.view)}" for item in self.close
            ],
            "Could be done in a dock": list(dock_lines(self.due, self.view)),
        }
        if self.previous:
            made = view.day_text(self.previous.basis.day)
            since = f"Changed since plan {self.previous.id} of {made}"
            changes = [change.message for change in self.changes] or ["nothing"]
            sections = {"Mind": self.warnings, since: changes} | sections
        lines = [self.title, f"Plan {self.version.id}: {quality(self.version.plan)}."]
        for heading, items in sections.items():
            lines += ["", f"{heading}:", *(f"  {item}" for item in items)] if items else []
        lines += ["", "Each aircraft's own records remain the authority on its airworthiness."]
        return "".join(f"{plain(line)}\n" for line in lines)

    def _uses_station(self, row: AircraftPlan) -> bool:
        bookings = self.version.bookings(row)
        stations = [each.station for each in bookings]
        stations += [stay.station for stay in self.view.stays_of(row.tail)]
        return any(map(self.audience.is_told_of, stations))
