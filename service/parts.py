"""The wing's parts: where each is, what it has flown, and the orders that move it."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from planner.calendar.periods import AsOf
from planner.calendar.workdays import day_text
from planner.ledger.entries import CheckBalance, Entry, Fitting, Flight, Totals, day_of
from planner.ledger.part import PartState
from planner.ledger.rules import WingRules
from planner.ledger.shelf import is_serviceable
from planner.ledger.state import WingState, natural
from planner.model.plan import Json
from planner.reports.due.items import DueItem, due_items, shelf_items
from planner.reports.figures.wing_view import WingView
from planner.reports.wording import describe
from planner.units import SECONDS_PER_HOUR
from planner.words import hours_text, in_hours
from service.effect import Effect
from service.implausible import doubts_of
from service.orders import Recording
from service.situation import read_situation
from service.wing import Wing
from storage.database.ledger import KINDS
from storage.database.store import Records
from storage.ingest.part_orders import PartOrders as PartOrders
from storage.part_record import PartLine, part_record

# A correction of a part's total hours by more than this is more likely a slip.
_FAR = 50 * SECONDS_PER_HOUR


@dataclass(frozen=True, slots=True)
class PartStanding:
    """This is one part on a day, with its checks, soonest first."""

    part: PartState
    checks: list[DueItem]
    is_on_a_retired_aircraft: bool

    @property
    def place(self) -> str:
        """Say where it is, such as "501 (left)" or "shelf"."""
        asides = self.part.position, "retired" if self.is_on_a_retired_aircraft else ""
        aside = f" ({', '.join(filter(None, asides))})" if any(asides) else ""
        return f"{self.part.tail}{aside}" if self.part.tail else self.part.status or "shelf"

    @property
    def next_check(self) -> DueItem | None:
        """Return the check that falls due first, or else any that is unknown."""
        wanting = (item for item in self.checks if item.forecast_date or item.left.unknown)
        return next(wanting, None)

    @property
    def next_day(self) -> date | None:
        return self.next_check.forecast_date if self.next_check else None

    def to_json(self) -> Json:
        part, usage = self.part, self.part.usage
        return {
            "serial": part.serial,
            "part": part.kind,
            "tail": part.tail or None,
            "position": part.position or None,
            "since": part.since,
            "status": part.status or "serviceable",
            "total_hours": None if usage.total_hours is None else in_hours(usage.total_hours),
            "total_landings": usage.total_landings,
            "flown_hours": in_hours(part.flown),
            "landings": part.landings,
            "checks": [item.to_json() for item in self.checks],
        }


@dataclass(frozen=True, slots=True)
class PartList:
    """These are some parts, by aircraft and position, with the shelf last."""

    view: WingView
    parts: list[PartStanding]

    def to_json(self) -> Json:
        return {"as_of": self.view.day, "parts": [each.to_json() for each in self.parts]}


@dataclass(frozen=True, slots=True)
class PartHistory:
    """This is one part, with every entry behind its hours."""

    serial: str
    view: WingView
    # None before its records start.
    standing: PartStanding | None
    record: list[PartLine]

    def words(self, line: PartLine) -> str:
        """Put one of its entries into words, with the aircraft of a sortie or a check."""
        words = describe(line.entry, self.view.period.length)
        return words if isinstance(line.entry, Fitting) else f"{line.entry.tail} {words}".strip()

    def to_json(self) -> Json:
        heading = self.standing.to_json() if self.standing else {"serial": self.serial}
        return heading | {"as_of": self.view.day, "entries": list(map(self._line, self.record))}

    def _line(self, line: PartLine) -> Json:
        entry, usage = line.entry, line.after.usage if line.after else None
        total = usage.total_hours if usage else None
        return {
            "date": day_of(entry),
            "kind": KINDS[type(entry)],
            "message": self.words(line),
            "tail": entry.tail or None,
            "hours": in_hours(entry.duration) if isinstance(entry, Flight) else None,
            "total_hours": None if total is None else in_hours(total),
            "total_landings": usage.total_landings if usage else None,
            "import_id": line.source.id,
            "source": line.source.source,
            "sheet": line.sheet,
            "row": line.row,
            "who": line.source.who,
            "at": line.source.at,
            "reversed_by": line.reversed_by,
        }


def list_parts(wing: Wing, day: date | None = None, tail: str | None = None) -> PartList:
    """List every part, or one aircraft's, at the start of `day` or now."""
    with wing.store.reading() as records:
        situation = read_situation(records, wing.as_of(day))
        tail = None if tail is None else records.ledger.roster().tail_named(tail)
    parts = [part for part in situation.state.parts.values() if tail in (None, part.tail)]
    parts.sort(key=lambda part: (not part.tail, natural(part.tail), part.kind, part.position))
    return PartList(situation.view, _standings(parts, situation.view, tail))


def is_a_part(wing: Wing, name: str) -> bool:
    """Whether a name is a part's serial number, in any case, and no aircraft's tail."""
    with wing.store.reading() as records:
        roster = records.ledger.roster()
    key = name.strip().casefold()
    is_a_tail = key in map(str.casefold, (*roster.tails, *roster.former_tails))
    return not is_a_tail and key in map(str.casefold, roster.fittings.serials)


def explain_part(wing: Wing, name: str, day: date | None = None) -> PartHistory:
    """Return a part's history up to the start of `day`, or now."""
    as_of = wing.as_of(day)
    with wing.store.reading() as records:
        serial = records.ledger.roster().fittings.serial_named(name)
        situation, record = read_situation(records, as_of), part_record(records, serial, as_of)
    part = situation.state.parts.get(serial)
    standing = _standings([part], situation.view, part.tail)[0] if part else None
    return PartHistory(serial, situation.view, standing, record)


def record_part_order(
    wing: Wing, day: date | None, order: Callable[[PartOrders], object], *, keep: bool = True
) -> Recording:
    """Record an order about parts as of `day`, and work out its effect on the wing as it is now."""
    with wing.store.writing(keep=keep) as records:
        before = records.states.on(wing.as_of())
        order(orders := PartOrders(records, wing.signature(), wing.as_of(day).day))
        after, recorded = records.states.on(wing.as_of()), records.imports.get(orders.import_id)
        moves = [entry for entry in orders.entries if isinstance(entry, Fitting)]
        doubts = [*_doubts(records, moves, before), *_slips(orders.entries, before, records.rules)]
        # Afresh, since a new position brings its checks.
        rules = records.editions.applied_to(wing.rules)
    assert recorded is not None
    serials = {getattr(entry, "serial", None) for entry in orders.entries}
    tails = [entry.tail for entry in orders.entries]
    tails += (part.tail for part in before.parts.values() if part.serial in serials)
    tails = list(dict.fromkeys(filter(None, tails)))
    first = tails[0] if tails else None
    effect = Effect(before, after, rules, doubts=doubts, tail=first, other_tails=tails[1:])
    return Recording(recorded.id, recorded.summary, effect)


def _standings(parts: Sequence[PartState], view: WingView, tail: str | None) -> list[PartStanding]:
    """Give each part its checks. With `tail`, none of them is on any other aircraft."""
    idle = [part for part in parts if part.tail not in view.aircraft and part.status != "scrapped"]
    checks = defaultdict(list)
    for item in *due_items(view, tail=tail, of_parts=True), *shelf_items(view, idle, None):
        checks[item.part and item.part.serial].append(item)
    return [
        PartStanding(part, checks[part.serial], bool(part.tail) and part.tail not in view.aircraft)
        for part in parts
    ]


def _slips(entries: Sequence[Entry], before: WingState, rules: WingRules) -> Iterator[str]:
    """Yield each of a part's figures that is hard to believe, such as a total with a digit lost."""
    for entry in entries:
        part = before.parts.get(getattr(entry, "serial", ""))
        if part and isinstance(entry, CheckBalance):
            yield from doubts_of(entry, None, rules)
        elif part and isinstance(entry, Totals | Fitting):
            given, known = entry.total_hours, part.usage.total_hours
            # Those of an earlier day lack whatever it has flown since.
            slack = _FAR + (part.flown if day_of(entry) < before.day else 0)
            if given is not None and known is not None and not -_FAR <= known - given <= slack:
                far = f"is far from the {hours_text(known)} on record for {part.serial}"
                yield f"{hours_text(given)} in all {far}."


def _doubts(records: Records, moves: Sequence[Fitting], before: WingState) -> Iterator[str]:
    """Yield what the officer may not expect of fittings: a worn part, or sorties that day."""
    if not moves:
        return
    day = moves[0].day
    state = records.states.on(AsOf(day))
    for move in moves:
        if move.tail and not is_serviceable(state.parts[move.serial], records.rules.programme, day):
            yield f"{move.serial} has reached a limit of one of its checks."
    tails = {move.tail for move in moves}
    tails |= {before.parts[move.serial].tail for move in moves if move.serial in before.parts}
    flights = records.ledger.entries([Flight], day, day)
    for tail in sorted(tails & {flight.tail for flight in flights}):
        flown = hours_text(sum(flight.duration for flight in flights if flight.tail == tail))
        yield (
            f"{tail} flew {flown} on {day_text(day, before.day)}, and this counts from the start "
            "of that day. If the change came after those sorties, date it the day after."
        )
