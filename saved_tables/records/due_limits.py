"""A due list's figures become a check's limits, counted as the ledger counts them.

An engine or a meter has hours of its own, so a limit in those is kept as what is left of it.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from datetime import date
from typing import Literal, NamedTuple, TypeAlias

from planner.calendar.periods import DAY, months_after
from planner.errors import Refusal
from planner.ledger.checks.programme import Limit, NamedCheck
from planner.ledger.entries import CheckBalance, Totals
from planner.model.instance import PHASE
from planner.remedies import EditSettings, Remedy, SayMeaning
from planner.units import SECONDS_PER_TENTH
from planner.words import hours_text
from saved_tables.records.amounts import rounding
from saved_tables.records.due_figures import FigureSlot
from saved_tables.records.due_rows import DueRow
from saved_tables.structure.columns import Column
from saved_tables.structure.due_columns import OVERHAUL
from saved_tables.structure.limit_headers import AIRFRAME_WORDS, Side
from saved_tables.time_left import TimeLeft

Counted: TypeAlias = Literal["hours", "landings", "cycles"]
_HAS_OWN_HOURS = re.compile(r"(?i)\b(?:eng(?:ine)?|prop(?:eller)?|apu|motor|gearbox)(?![a-z])")
_TIME_LEFT = (("left", "days"), ("left", "months"))
_SINCE_NEW = frozenset(["tsn", "ttsn", "csn", "new"])
_AIRFRAME = re.compile(r"(?i)|airframe|aircraft|a/?[cf]")


@dataclass(frozen=True, slots=True)
class ListedBalance(CheckBalance):
    """This is a balance while its list is being read, with any time left in place of a date."""

    months_left: int | None = None
    days_left: int | None = None

    @property
    def time_left(self) -> TimeLeft | None:
        """Return the time that is left, unless it has a date or gives no such time."""
        if self.due or (self.months_left, self.days_left) == (None, None):
            return None
        return TimeLeft(self.months_left or 0, self.days_left or 0)

    def as_entry(self) -> CheckBalance:
        """Return it as the ledger holds it. Time left becomes a date only in a dated row."""
        entry = CheckBalance(
            **{each.name: getattr(self, each.name) for each in fields(CheckBalance)}
        )
        left = self.time_left
        return replace(entry, due=left.due_from(self.day)) if left and self.day else entry


class RowFault(NamedTuple):
    """This is why a row is refused, with the column to blame."""

    column: Column | None
    refusal: Refusal


@dataclass(slots=True)
class _Count:
    """These are a row's figures in hours, in landings or in cycles."""

    dimension: Counted
    left: int | None
    due: int | None
    done: int | None
    total: int | None
    own: int | None
    interval: int | None

    @property
    def slack(self) -> int:
        """Return by how much what is left may differ from the other figures, by rounding."""
        return rounding(self.left or 0) if self.dimension == "hours" else 0

    def agrees_with(self, so_far: int) -> bool:
        """Whether what is left is what it is due at, less a count so far."""
        if self.left is None or self.due is None:
            return True
        return abs(self.due - so_far - self.left) <= self.slack

    def text(self, amount: int) -> str:
        return hours_text(amount) if self.dimension == "hours" else f"{amount}"


class RowLimits:
    """This works out one row's totals and limits, and finds what is wrong with them."""

    def __init__(self, row: DueRow, check: NamedCheck | None, *, writes_zeros: bool) -> None:
        """A list that `writes_zeros` has 0 for a count that nobody keeps."""
        self._row, self._check, self._figures = row, check, row.figures
        self._writes_zeros = writes_zeros
        self._limits: tuple[Limit, ...] = check.terms.limits if check else ("hours", "date")
        # A check of the airframe may be listed with the number of the part that it looks at.
        self._serial = row.serial if not row.tail or (check and check.part) else None
        self.faults: list[RowFault] = []
        self._hours, self._landings = self._count("hours"), self._landings_or_cycles()

    def totals(self) -> Totals:
        """Return the totals that it gives: the airframe's or, in a row with no tail, the part's."""
        row = self._row
        reason, serial = "" if row.check else row.reason, None if row.tail else self._serial
        return Totals(row.day, row.tail, self._hours.total, self._landings.total, reason, serial)

    def balance(self) -> ListedBalance:
        """Return where its check stands, and note any limit that the check does not have."""
        row, hours, landings = self._row, self._hours, self._landings
        due, done_on = self._figures.dates.get("due"), self._figures.dates.get("done")
        if due and "due" in self._figures.by_month and self._check and self._check.terms.month_end:
            due = months_after(due, 1, month_end=False) - DAY
        months, days = self._time_left() if due is None else (None, None)
        is_life = self._check is not None and self._check.is_life
        # A tracker's date may be that of the last hours reported, and a part was once fitted.
        if self._figures.gives_a_limit and self._writes_zeros:
            if is_life:
                done_on = hours.done = landings.done = None
            elif done_on and done_on > (row.day or date.max):
                done_on = None
        balance = ListedBalance(
            *(row.day, row.tail, row.check, hours.left, landings.left, due),
            due_at_hours=hours.due,
            due_at_landings=landings.due,
            done_on=done_on,
            done_at_hours=hours.done,
            done_at_landings=landings.done,
            phase=row.phase,
            reason=row.reason,
            serial=self._serial,
            months_left=months,
            days_left=days,
        )
        self.faults += [*self._foreign_limits(balance), *self._contradictions(balance)]
        return balance

    def _slot(self, side: Side, dimension: str) -> FigureSlot | None:
        return next((s for key, s in self._figures.slots.items() if key == (side, dimension)), None)

    def _column(self, side: Side, dimension: str) -> Column | None:
        slot = self._slot(side, dimension)
        return slot.column if slot else None

    def _fault(self, side: Side, dimension: str, cause: str, remedy: Remedy = ()) -> RowFault:
        return RowFault(self._column(side, dimension), Refusal(cause, remedy))

    def _landings_or_cycles(self) -> _Count:
        """Return the limit in landings. One in cycles stands in for it, or is it if sooner."""
        landings, cycles = self._count("landings"), self._count("cycles")
        if (landings.left, landings.due, landings.done, landings.total) == (None,) * 4:
            return cycles
        if cycles.left is None and cycles.due is not None and cycles.total is not None:
            cycles.left = cycles.due - cycles.total
        if cycles.left is not None and (landings.left is None or cycles.left < landings.left):
            if landings.left is not None or landings.due is None:
                return _Count("cycles", cycles.left, None, None, landings.total, None, None)
        elif cycles.due is not None and (landings.left, landings.due) == (None, None):
            self._refuse_without_a_count(cycles, "the cycles so far are not given")
        return landings

    def _count(self, dimension: Counted) -> _Count:
        """Return the row's figures in one dimension, of an own count only what is left."""
        sides: tuple[Side, ...] = ("left", "due", "done", "total", "own", "interval")
        count = _Count(dimension, *(self._figures.counts.get((side, dimension)) for side in sides))
        self._drop_zeros(count)
        terms = self._check.terms if self._check else None
        if terms and not count.interval:
            in_hours = terms.hours and terms.hours * SECONDS_PER_TENTH
            count.interval = in_hours if dimension == "hours" else terms.landings
        total = self._slot("total", dimension)
        is_engine = bool(_HAS_OWN_HOURS.search(self._row.equipment))
        may_be_its_own = total and AIRFRAME_WORDS.isdisjoint(total.column.heading.words)
        is_a_parts = is_engine or self._serial or self._is_a_parts_age(total)
        if self._row.tail and is_a_parts and may_be_its_own and count.own is None:
            count.own, count.total = count.total, None
        mark = count.due if count.due is not None else count.done
        if mark is None:
            count.left = self._left_by_time_since(count) if count.left is None else count.left
            return count
        if count.own is not None and self._counts_its_own(count, mark):
            self._keep_what_is_left(count, count.own)
        elif count.own is None and (why := self._why_not_the_airframes(count, mark, is_engine)):
            if count.left is None and _limit_of(dimension) in (self._limits or ["hours"]):
                self._refuse_without_a_count(count, why)
            count.due = count.done = None
        elif count.total is not None and not (self._serial and self._row.tail):
            self._check_against(count, count.total)
        return count

    def _is_a_parts_age(self, total: FigureSlot | None) -> bool:
        """Whether a total is headed "since new" in the row of a part's check, or beside a TSO."""
        since = self._column("since", "hours")
        is_of_a_part = (self._check and self._check.part) or (since and _is_of_overhaul(since))
        return bool(is_of_a_part and total and _SINCE_NEW.intersection(total.column.heading.words))

    def _left_by_time_since(self, count: _Count) -> int | None:
        """Return the interval less what is used of it. A TSO is used only of an overhaul's."""
        dimension, row = count.dimension, self._row
        column, stated = self._column("since", dimension), self._column("interval", dimension)
        if not (column and count.interval and _limit_of(dimension) in self._limits):
            return None
        in_settings = self._check and (self._check.terms.hours or 0) * SECONDS_PER_TENTH
        has_its_tbo = stated and _is_of_overhaul(stated) and count.interval == in_settings
        if _is_of_overhaul(column) and not (OVERHAUL.search(row.check) or has_its_tbo):
            return None
        return count.interval - self._figures.counts["since", dimension]

    def _drop_zeros(self, count: _Count) -> None:
        """Take out the zeros that stand for a limit which the check does not have."""
        count.due, has_limit = count.due or None, _limit_of(count.dimension) in self._limits
        if not self._writes_zeros or count.interval:
            return
        count.total, count.own = count.total or None, count.own or None
        count.done = count.done or (count.done if has_limit else None)
        gives_another = self._figures.dimensions("left", "due", "interval") or self._figures.dates
        if count.left == 0 and count.due is None and gives_another:
            count.left = None

    def _counts_its_own(self, count: _Count, mark: int) -> bool:
        """Whether a row's limit is by its own count, where it gives one beside the airframe's."""
        own, total = count.own or 0, count.total
        if total is None or own == total:
            return total is None
        if count.left is not None and count.due is not None:
            return count.agrees_with(own) or not count.agrees_with(total)
        slot = self._slot("due" if count.due is not None else "done", count.dimension)
        is_named = not _AIRFRAME.fullmatch(self._row.equipment) or bool(slot and slot.meter)
        is_near = abs(mark - own) <= (count.interval or abs(mark - own))
        return (is_named and is_near) or abs(mark - own) < abs(mark - total)

    def _why_not_the_airframes(self, count: _Count, mark: int, is_engine: bool) -> str | None:
        """Say why a figure may not be in the airframe's hours, or return None if it is."""
        slot = self._slot("due" if count.due is not None else "done", count.dimension)
        is_near = count.total is not None and abs(mark - count.total) <= (count.interval or 0)
        if self._serial or is_near or (self._check and self._check.part):
            return None
        if slot and slot.meter:
            return f"what the {slot.meter} shows now is not given"
        return (
            f"the {count.dimension} of {self._row.equipment} are not given" if is_engine else None
        )

    def _refuse_without_a_count(self, count: _Count, why: str) -> None:
        side: Side = "due" if count.due is not None else "done"
        slot = self._slot(side, count.dimension)
        remedy: Remedy = ("Add a column for that, or for what is left.",)
        if slot and slot.meter:
            told = SayMeaning(
                "column", slot.column.header, "due_at" if side == "due" else "done_at"
            )
            remedy += (" If it shows the airframe's total, ", told, ".")
        cause = f"nothing says how much of this is left, since {why}."
        self.faults.append(self._fault(side, count.dimension, cause, remedy))

    def _keep_what_is_left(self, count: _Count, own: int) -> None:
        """Turn a limit by an own count into what is left of it."""
        self._check_against(count, own)
        if count.left is None and count.due is not None:
            count.left = count.due - own
        elif count.left is None and count.done is not None and count.interval:
            has_limit = _limit_of(count.dimension) in self._limits
            count.left = count.done + count.interval - own if has_limit else None
        count.due = count.done = None

    def _check_against(self, count: _Count, so_far: int) -> None:
        """Note each figure that does not agree with the count so far."""
        dimension, text = count.dimension, count.text
        unit, verb = ("", "flown") if dimension == "hours" else (f" {dimension}", "made")
        if (count.done or 0) > so_far + (SECONDS_PER_TENTH if dimension == "hours" else 0):
            done = f"it was last done at {text(count.done or 0)}{unit}"
            cause = f"{done}, but the total is {text(so_far)}."
            self.faults.append(self._fault("done", dimension, cause))
        if count.left is not None and count.due is not None and not count.agrees_with(so_far):
            figures = f"due at {text(count.due)}{unit} with {text(so_far)} {verb}"
            leaves = f"leaves {text(count.due - so_far)}, but the row gives {text(count.left)}"
            cause = f"{figures} {leaves}."
            self.faults.append(self._fault("due", dimension, cause, ("Correct one.",)))

    def _time_left(self) -> tuple[int | None, int | None]:
        """Return the months and days that are left, unless they are only a tracker's forecast."""
        figures = self._figures
        months, days = figures.counts.get(("left", "months")), figures.counts.get(("left", "days"))
        slots = [slot for key, slot in figures.slots.items() if key in _TIME_LEFT]
        if any(slot.dimension not in ("days", "months") for slot in slots):
            return months, days
        counts_flying = {"hours", "landings", "cycles"}
        is_dated = "date" in self._limits or not (
            self._limits or figures.dimensions("left", "due") & counts_flying
        )
        intervals = figures.dimensions("interval")
        is_forecast = figures.unit in counts_flying or bool(
            intervals and intervals <= counts_flying
        )
        return (months, days) if is_dated and not is_forecast else (None, None)

    def _foreign_limits(self, balance: ListedBalance) -> Iterator[RowFault]:
        """Find each figure for a limit that its check does not have."""
        in_landings = self._landings.dimension
        given: tuple[tuple[Side, str, Limit, object], ...] = (
            ("left", "hours", "hours", balance.hours_left),
            ("due", "hours", "hours", balance.due_at_hours),
            ("left", in_landings, "landings", balance.landings_left),
            ("due", in_landings, "landings", balance.due_at_landings),
            ("due", "date", "date", balance.due),
            ("left", "days", "date", balance.days_left),
            ("left", "months", "date", balance.months_left),
        )
        for side, dimension, limit, figure in given if self._limits else ():
            slot = self._slot(side, dimension) or self._slot("due", dimension)
            if limit not in self._limits and figure is not None and slot:
                is_other = slot.dimension == "hours" != dimension
                counts = f"this figure is not hours but {dimension}, and " if is_other else ""
                cause = f'{counts}the programme gives "{balance.check}" no limit by {limit}.'
                add = EditSettings(("checks", balance.check), "Add that limit in planner.toml")
                ignore = SayMeaning("column", slot.column.header, "ignore")
                remedy = add, ", or empty the cell. To pass the column over, ", ignore, "."
                yield RowFault(slot.column, Refusal(cause, remedy))
                return

    def _contradictions(self, balance: ListedBalance) -> Iterator[RowFault]:
        """Yield each way in which a row contradicts itself or the kind of its check."""
        done_on, check = balance.done_on, self._check
        if check and check.is_life and (done_on or balance.done_at_hours is not None):
            cause = f'"{check.name}" is a life limit, which is never done.'
            yield self._fault("done", "date" if done_on else "hours", cause)
        if balance.phase and balance.check != PHASE:
            cause = f'only the phase check has a sequence, and this is "{balance.check}".'
            yield RowFault(None, Refusal(cause))
        if done_on and done_on > (balance.due or date.max):
            cause = f"it was last done on {done_on}, after it is due."
            yield self._fault("done", "date", cause, ("Correct one.",))
        if done_on and done_on > (balance.day or date.max):
            cause = f"it was last done on {done_on}, after the row's own date."
            yield self._fault("done", "date", cause)


def _is_of_overhaul(column: Column) -> bool:
    return not column.is_told and OVERHAUL.search(" ".join(column.heading.words)) is not None


def _limit_of(dimension: Counted) -> Limit:
    return "hours" if dimension == "hours" else "landings"
