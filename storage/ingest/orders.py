"""The officer's commands become entries of the ledger. Each returns what it recorded, in words."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import TypeAlias

from planner.calendar.periods import DAY, AsOf
from planner.errors import InputError
from planner.ledger.aircraft import AircraftState
from planner.ledger.checks.programme import Limit, NamedCheck
from planner.ledger.entries import (
    Balance,
    CheckBalance,
    Deadline,
    Deployment,
    Downtime,
    Equipment,
    Extension,
    Flight,
    Pinning,
    Renaming,
    Retirement,
    Totals,
    Transfer,
    Work,
    day_of,
    one_to_a_line,
)
from planner.ledger.matching.overlaps import Overlap, overlaps
from planner.ledger.matching.owners import check_on
from planner.ledger.matching.rows import Recorded, Row, separate
from planner.ledger.missions import why_not_then
from planner.model.instance import PHASE
from planner.remedies import Command, Option, Remedy, RemedyPart
from planner.reports.wording import describe, pins_text
from planner.snapshot.pins import pin_runs
from planner.units import Seconds
from planner.words import counted, hours_text, listed, one_of
from saved_tables.matching.due import merged
from saved_tables.values.names import LONGEST_NAME
from storage.database.imports import Signature
from storage.database.store import Records
from storage.expected_back import SAID_TO_BE_BACK, unconfirmed_returns

Order: TypeAlias = (
    Balance
    | Transfer
    | Retirement
    | Deadline
    | Extension
    | Renaming
    | Work
    | Downtime
    | Pinning
    | Totals
    | CheckBalance
    | Deployment
    | Equipment
)

# What is left of a check: its hours, its landings and its date.
CheckFigures: TypeAlias = tuple[Seconds | None, int | None, date | None]

MAX_REASON_LENGTH = 1_000


class Orders:
    """This records orders from the start of `day`.

    It raises InputError if the ledger contradicts one.
    """

    def __init__(self, records: Records, signature: Signature, day: date) -> None:
        self._records, self._signature, self._day = records, signature, day
        self._roster = records.ledger.roster()
        # The downtimes on record that an order's own has overlapped.
        self.overlaps: list[Overlap] = []
        # What was recorded, and the import that holds it.
        self.entries: Sequence[Order] = ()
        self.import_id = 0

    def in_service(self, name: str) -> str:
        """Return the tail that a name means. Raises InputError unless it is in service that day."""
        tail = self._roster.tail_named(name)
        if retired := self._roster.retired_by(tail, self._day):
            raise InputError(f"{tail} was retired on {retired}.")
        if self._day < (joined := self._roster.joined_on(tail)):
            raise InputError(f"The records of {tail} start on {joined}, after {self._day}.")
        return tail

    def add(
        self,
        name: str,
        squadron: str,
        hours: Seconds | None,
        work: Seconds | None,
        due: date | None,
        reason: str,
    ) -> str:
        """Add an aircraft to a squadron, with the hours or the work that it has left."""
        tail = _new_tail(name)
        tail = self._holder_of(tail) or tail
        if tail in self._roster.tails and not self._roster.retired_by(tail, self._day - DAY):
            remedy = "Use ", Command("aircraft set", tail), ", or ", Command("undo"), "."
            raise InputError.because(f"{tail} is on record already.", *remedy)
        balance = Balance(self._day, tail, self._squadron(squadron), *_residuals(hours, work), due)
        return self._happen("aircraft add", replace(balance, reason=reason))

    def set_residual(
        self, name: str, hours: Seconds | None, work: Seconds | None, due: date | None, reason: str
    ) -> str:
        """Set the hours or the work that an aircraft has left, or only its check's due date."""
        tail = self.in_service(name)
        if not reason.strip():
            raise InputError.asking(Option("reason"), " must say where the figure comes from.")
        if hours is None and work is None and due:
            return self._happen("aircraft set", Deadline(self._day, tail, due, reason))
        squadron = self._roster.squadron_on(tail, self._day)
        balance = Balance(self._day, tail, squadron, *_residuals(hours, work), due, reason)
        # The figure from its records has that day's extension in it.
        extensions = self._replaced_by(Extension(self._day, tail, 0))
        self._not_in_the_future()
        return self._record("aircraft set", [balance], self._replaced_by(balance) + extensions)

    def set_check(
        self,
        name: str,
        check: str,
        hours: Seconds | None,
        landings: int | None,
        due: date | None,
        reason: str,
    ) -> str:
        """Set what is left of a named check. A limit that is not given stays as it is."""
        tail = self.in_service(name)
        if self.named_check(tail, check) is None:
            if landings is not None:
                raise InputError("The phase check has no limit by landings.")
            return self.set_residual(tail, hours, None, due, reason)
        return self.set_checks(tail, {check: (hours, landings, due)}, reason)

    def set_checks(self, name: str, figures: Mapping[str, CheckFigures], reason: str) -> str:
        """Set what is left of several named checks at once."""
        tail, balances = self.in_service(name), []
        if not reason.strip():
            raise InputError.asking(Option("reason"), " must say where the figure comes from.")
        for check, left in figures.items():
            if (named := self.named_check(tail, check)) is None:
                raise InputError("The phase check is set by itself.")
            refuse_other_limits(named, *left)
            balances.append(CheckBalance(self._day, tail, named.name, *left, reason=reason))
        return self._state(balances)

    def set_totals(
        self, name: str, hours: Seconds | None, landings: int | None, phase: int | None, reason: str
    ) -> str:
        """Set an aircraft's hours and landings since new, and which phase check is next."""
        tail = self.in_service(name)
        if not reason.strip():
            raise InputError.asking(Option("reason"), " must say where the figure comes from.")
        entries: list[Totals | CheckBalance] = []
        if (hours, landings) != (None, None):
            entries.append(Totals(self._day, tail, hours, landings, reason))
        if phase is not None:
            squadron = self._roster.squadron_on(tail, self._day)
            if not 1 <= phase <= (sizes := len(self._records.rules.check_of(squadron).sizes)):
                sequence = f"{counted(sizes, 'size')} of phase check"
                raise InputError(
                    f"The settings give {squadron} {sequence}, so there is no {phase}."
                )
            entries.append(CheckBalance(self._day, tail, PHASE, phase=phase, reason=reason))
        return self._state(entries)

    def done(self, name: str, check: str) -> str:
        """Record that a check was done. A phase check or a visit needs no induction before it."""
        tail = self.in_service(name)
        named = self.named_check(tail, check)
        self._not_in_the_future()
        if named and named.is_life:
            raise InputError.because(
                f'"{named.name}" is a life limit, which is never done.',
                *(("Change the part with ", Command("part swap"), ". ") if named.part else ()),
                "To extend it, use ",
                Command("aircraft set", tail, check=named.name),
                ".",
            )
        aircraft = self._aircraft(tail, whole_day=True)
        if named is None and aircraft.in_station:
            return self.release(tail, PHASE)
        entries = separate(Work(self._day, tail, 0, "done", named.name if named else None))
        is_done = (
            entries[0] in self._records.ledger.entries([Work], self._day, self._day)
            if named
            else aircraft.released_on == self._day
        )
        if is_done:
            what = named.name if named else PHASE
            raise InputError(f'"{what}" is on record already as done on {tail} on {self._day}.')
        return self._record("aircraft done", entries, [])

    def work(self, name: str, hours: Seconds, check: str | None = None) -> str:
        """Record hours of work on a check: with no `check`, on the phase check."""
        tail = self.in_service(name)
        named = self.named_check(tail, check)
        self._not_in_the_future()
        if hours <= 0:
            raise InputError.asking(Option("hours"), " must be above zero.")
        if named is None and not self._aircraft(tail, whole_day=True).grounded:
            raise InputError.because(
                f"{tail} is not in its phase check on {self._day}, so the work would not count.",
                "Record its induction first, with ",
                Command("aircraft induct", tail),
                ".",
            )
        work = Work(self._day, tail, hours, None, named.name if named else None)
        return self._record("aircraft work", [work], [])

    def named_check(self, tail: str, name: str | None) -> NamedCheck | None:
        """Return the check that a name means, or None for the phase check.

        Raises InputError for one that the aircraft does not have.
        """
        programme = self._records.rules.programme
        if name is None or (name := programme.check_named(name)) == PHASE:
            return None
        check = check_on(self._roster, programme, tail, name, self._day)
        squadron = self._roster.squadron_on(tail, self._day)
        if not check.applies_to(squadron):
            whose = f'"{check.name}" is only for {listed(check.squadrons)}'
            raise InputError(f"{whose}, and {tail} is in {squadron}.")
        return check

    def visit_named(self, tail: str, name: str | None) -> str | None:
        """Return the name of the visit that is meant, or None for the phase check.

        Raises InputError for a check that takes no dock.
        """
        check = self.named_check(tail, name)
        if check and not check.is_visit:
            remedy: Remedy = ("Record it with ", Command("aircraft done", tail, check.name), ".")
            cause = f'"{check.name}" has no station, so it takes no dock.'
            raise InputError.because(cause, *(() if check.is_life else remedy))
        return check.name if check else None

    def extend(self, name: str, hours: Seconds, reason: str) -> str:
        """Give an aircraft more hours before its next phase check."""
        tail = self.in_service(name)
        if not reason.strip():
            raise InputError.asking(Option("reason"), " must say who granted the extension.")
        if hours <= 0:
            raise InputError.asking(Option("hours"), " must be above zero.")
        self._not_in_the_future()
        if self._aircraft(tail, whole_day=False).in_station:
            raise InputError.because(
                f"{tail} is in the station on {self._day}, so its check cannot be put off.",
                "Give the day of the extension with ",
                Option("as-of"),
                ", or undo its induction.",
            )
        return self._record("aircraft extend", [Extension(self._day, tail, hours, reason)], [])

    def rename(self, name: str, new_name: str) -> str:
        tail, new_tail = self.in_service(name), _new_tail(new_name)
        if new_tail == tail:
            raise InputError(f"{tail} has that name already.")
        if (holder := self._holder_of(new_tail)) not in (None, tail):
            raise InputError(
                f'"{new_tail}" is, or once was, the tail of another aircraft ({holder}). Logs '
                "could not tell the two apart, so choose another."
            )
        self._not_in_the_future()
        return self._record("aircraft rename", [Renaming(self._day, tail, tail, new_tail)], [])

    def induct(self, name: str, check: str | None = None) -> str:
        """Record that an aircraft went into a dock, for a visit or else for its phase check."""
        tail = self.in_service(name)
        visit = self.visit_named(tail, check)
        self._not_in_the_future()
        aircraft = self._aircraft(tail, whole_day=True)
        if aircraft.in_station:
            raise InputError(f"{tail} is in the station already on {self._day}.")
        if aircraft.away:
            raise InputError.because(
                f"{tail} is away for {aircraft.away} on {self._day}.", *_release_first(tail)
            )
        last = aircraft.record_of(visit).done_on if visit else aircraft.released_on
        if last == self._day:
            raise InputError.because(
                f"{tail} was released on {self._day}.", "Induct it as of a later day."
            )
        return self._record("aircraft induct", [Work(self._day, tail, 0, "inducted", visit)], [])

    def release(self, name: str, check: str | None = None) -> str:
        """Record that an aircraft left its dock. With no `check`, it left whichever it was in."""
        tail = self.in_service(name)
        self._not_in_the_future()
        morning, evening = (self._aircraft(tail, whole_day=each) for each in (False, True))
        visit = evening.away if check in (None, evening.away) else self.visit_named(tail, check)
        if visit and visit == evening.away:
            return self._record(
                "aircraft release", [Work(self._day, tail, 0, "released", visit)], []
            )
        if visit:
            raise InputError.because(
                f"{tail} is not away for {visit} on {self._day}.",
                "Record its induction first, or use ",
                Command("aircraft done", tail, visit),
                ".",
            )
        if evening.away and not evening.in_station:
            raise InputError(f"{tail} is away for {evening.away}, and not in its phase check.")
        if evening.released_on == self._day:
            raise InputError(f"{tail} was released on {self._day} already.")
        if evening.available:
            raise InputError.because(
                f"{tail} is not in a check on {self._day}: it has "
                f"{hours_text(evening.residual_hours)} to fly.",
                "Record its induction first, with ",
                Command("aircraft induct", tail),
                ".",
            )
        entries = [Work(self._day, tail, 0, "released")]
        if morning.available and not evening.in_station:
            # It ran out of hours that same day, and only an induction puts the release after that.
            entries.insert(0, Work(self._day, tail, 0, "inducted"))
        return self._record("aircraft release", entries, [])

    def move(self, name: str, squadron: str) -> str:
        """Move an aircraft to another squadron."""
        tail, squadron = self.in_service(name), self._squadron(squadron)
        if self._roster.squadron_on(tail, self._day) == squadron:
            raise InputError(f"{tail} is already in {squadron} on {self._day}.")
        latest = self._roster.latest_balance(tail)
        if latest.squadron != squadron and latest.day and latest.day > self._day:
            raise InputError.because(
                f"A balance puts {tail} in {latest.squadron} on {latest.day}.",
                "Move it on that day or later, or correct that balance.",
            )
        return self._happen("aircraft move", Transfer(self._day, tail, squadron))

    def retire(self, name: str, reason: str) -> str:
        tail = self.in_service(name)
        logs: tuple[type[Flight | Work], ...] = (Flight, Work)
        later: list[Flight | Work | Balance] = [
            *self._records.ledger.entries(logs, self._day),
            *self._records.ledger.entries([Balance], self._day + DAY),
        ]
        if days := [day_of(entry) for entry in later if entry.tail == tail]:
            raise InputError.because(
                f"{tail} has entries up to {max(days)}.", "Retire it as of a later day."
            )
        return self._happen("aircraft retire", Retirement(self._day, tail, reason))

    def down(self, name: str, last: date | None, reason: str) -> str:
        """Record that an aircraft cannot fly through `last`, or until further notice."""
        downtime = Downtime(self._day, self.in_service(name), last, reason)
        if last and last < downtime.day:
            raise InputError(
                f"The downtime would end on {last}, before it starts on {downtime.day}."
            )
        self.overlaps += overlaps(downtime, self._records.ledger.entries([Downtime]))
        return self._record("aircraft down", [downtime], self._replaced_by(downtime))

    def up(self, name: str) -> str:
        """End an aircraft's downtime, so that it can fly from this day."""
        tail = self.in_service(name)
        current = [
            old
            for old in self._records.ledger.standing(Downtime, last=self._day)
            if old.entry.tail == tail and (old.entry.last_day or date.max) >= self._day
        ]
        state = self._records.states.on(AsOf(self._day))
        if not current:
            # Its estimate has run out, and this says when it truly came back.
            current = [o for o in unconfirmed_returns(self._records, state) if o.entry.tail == tail]
        # One that a missing part implies is on no record, and ends by being put there.
        implied = set(state.downtimes)
        implied -= set(self._records.ledger.entries([Downtime]))
        gaps = sorted((each for each in implied if each.tail == tail), key=day_of)
        if not current and any(gap.day == self._day for gap in gaps):
            fit = "Record the one that went on with ", Command("part fit"), ". "
            without = "If it flies without, give a later day with ", Option("as-of"), "."
            raise InputError.because(f"{tail} lost a part on {self._day}.", *fit, *without)
        if not (current or gaps):
            raise InputError.because(
                f"{tail} is not down on {self._day}.",
                "To cancel a downtime still to come, give its first day with ",
                Option("as-of"),
                ".",
            )
        begun = [each for each in (*(old.entry for old in current), *gaps) if each.day < self._day]
        ended = [replace(downtime, last_day=self._day - DAY) for downtime in begun]
        return self._record(SAID_TO_BE_BACK, ended, current)

    def equip(self, name: str, capabilities: Sequence[str], reason: str) -> str:
        """Set all of an aircraft's capabilities."""
        equipment = Equipment(self._day, self.in_service(name), one_to_a_line(capabilities), reason)
        return self._happen("aircraft set", equipment)

    def deploy(self, name: str, mission: str, last: date | None) -> str:
        """Record that an aircraft is on a mission from this day, which ends any that it was on."""
        tail, order = self.in_service(name), self._roster.mission_named(mission)
        if self._day > self._signature.at.date():
            raise InputError.because(
                f"{self._day} is in the future, and this records what happened.",
                "To plan it, use ",
                Command("pin", tail, mission=order.mission),
                ".",
            )
        if not order.aircraft:
            raise InputError.because(
                f'"{order.mission}" is cancelled.', "If it is on, send it again first."
            )
        if cause := why_not_then(order, self._day):
            raise InputError(f"{tail} cannot have deployed on {self._day}: {cause}")
        if last and last < self._day:
            raise InputError(f"It would be back after {last}, before it leaves on {self._day}.")
        aircraft = self._aircraft(tail, whole_day=True)
        if aircraft.in_station or aircraft.away:
            raise InputError.because(f"{tail} is in a dock on {self._day}.", *_release_first(tail))
        deployment, out = Deployment(self._day, tail, order.mission, last), aircraft.deployment
        if out is None or out.mission != order.mission:
            return self._happen("aircraft deploy", deployment)
        if out.last_day == last:
            raise InputError(f"{tail} has been on {out.mission} since {out.day} already.")
        return self._happen("aircraft deploy", replace(out, last_day=last))

    def come_back(self, name: str) -> str:
        """Record that a deployed aircraft is home from the start of this day."""
        tail = self.in_service(name)
        self._not_in_the_future()
        if (out := self._aircraft(tail, whole_day=False).deployment) is None:
            raise InputError(f"{tail} is not on record as deployed on {self._day}.")
        ended = [replace(out, last_day=self._day - DAY)] if out.day < self._day else []
        return self._record("aircraft return", ended, self._replaced_by(out))

    def pin(self, *pins: Pinning, freed: Sequence[Pinning] = ()) -> str:
        """Record pins, and take off the `freed` ones.

        In a period, each replaces its aircraft's pin of a departure, or else its pin of hours or a
        mission.
        """
        of_their_sort = [
            old
            for pin in (*pins, *freed)
            for old in self._records.ledger.standing(Pinning, pin.day, pin.day)
            if (old.entry.tail, old.entry.is_departure) == (pin.tail, pin.is_departure)
        ]
        return self._record("pin", pins, list({old.id: old for old in of_their_sort}.values()))

    def unpin(self, tail: str, period_start: date | None, mission: str | None = None) -> str:
        """Free an aircraft's pins: all, or those of one period or one mission."""
        pins = self._records.ledger.standing(Pinning, period_start, period_start)
        freed = [old for old in pins if old.entry.tail == tail]
        if mission is not None:
            key = mission.strip().casefold()
            freed = [old for old in freed if (old.entry.mission or "").casefold() == key]
        if not freed:
            when = f" in {self._records.rules.period_of(period_start).name}" if period_start else ""
            what = "" if mission is None else f' to "{mission}"'
            raise InputError(f"{tail} has no pin{what}{when}.")
        return self._record("unpin", [], freed)

    def _squadron(self, name: str) -> str:
        try:
            return one_of(self._roster.squadrons, name, "squadron")
        except InputError as error:
            advice = "A new squadron starts with a dated row in a fleet table: "
            raise InputError.because(str(error), advice, Command("ingest"), ".") from None

    def _holder_of(self, name: str) -> str | None:
        """Return the aircraft that has this tail, or once had it, in any case."""
        holders = {tail: tail for tail in self._roster.tails} | self._roster.former_tails
        return next((holders[t] for t in holders if t.casefold() == name.casefold()), None)

    def _aircraft(self, tail: str, *, whole_day: bool) -> AircraftState:
        return self._records.states.on(AsOf(self._day, whole_day)).aircraft[tail]

    def _not_in_the_future(self) -> None:
        if self._day > (today := self._signature.at.date()):
            raise InputError(f"{self._day} is in the future: today is {today}.")

    def _happen(self, command: str, entry: Order) -> str:
        """Record an entry in place of that day's of its kind, and refuse one in the future."""
        self._not_in_the_future()
        return self._record(command, [entry], self._replaced_by(entry))

    def _state(self, entries: Sequence[Totals | CheckBalance]) -> str:
        """Record figures in place of that day's, keeping any old figure that they omit."""
        self._not_in_the_future()
        complete, cancelled = [], []
        for entry in entries:
            for old in self._replaced_by(entry):
                assert isinstance(old.entry, Totals | CheckBalance)
                entry = merged(entry, old.entry)
                cancelled.append(old)
            complete.append(entry)
        return self._record("aircraft set", complete, cancelled)

    def _replaced_by(self, entry: Order) -> list[Recorded[Order]]:
        """Return the standing entries with the same kind, day, tail and check as an entry."""

        def subject(each: Order) -> tuple[str, str | None]:
            return each.tail, getattr(each, "check", None)

        same_day = self._records.ledger.standing(type(entry), entry.day, entry.day)
        return [old for old in same_day if subject(old.entry) == subject(entry)]

    def _record(
        self, command: str, entries: Sequence[Order], cancelled: Sequence[Recorded[Order]]
    ) -> str:
        """Write entries and cancellations as one import, and return that in words."""

        def words(entry: Order) -> str:
            checked_text(getattr(entry, "reason", ""), "A reason", MAX_REASON_LENGTH)
            word = "on" if isinstance(entry, Work | Renaming) else "from"
            return f"{entry.tail} {word} {entry.day}: {describe(entry, length)}"

        length, told = self._records.rules.period, entries or [old.entry for old in cancelled]
        runs = pin_runs((entry for entry in told if isinstance(entry, Pinning)), length)
        phrases = [f"{run[0].tail}: {pins_text(run, length)}" for run in runs] or map(words, told)
        summary = "; ".join(each if entries else f"cancelled {each}" for each in phrases)
        import_id = self._records.imports.add(self._signature, "command", command)
        self.entries, self.import_id = entries, import_id
        self._records.ledger.append(import_id, map(Row, entries), cancelled)
        self._records.imports.sum_up(import_id, summary)
        return f"Recorded as import {import_id}: {summary}."


def _release_first(tail: str) -> Remedy:
    return "Record its release first, with ", Command("aircraft release", tail), "."


def refuse_other_limits(
    named: NamedCheck, hours: Seconds | None, landings: int | None, due: date | None
) -> None:
    """Refuse figures for a check unless there are some, and each is of a limit that it has."""
    given: dict[Limit, object] = {"hours": hours, "landings": landings, "date": due}
    if not (limits := [limit for limit, figure in given.items() if figure is not None]):
        raise InputError.asking(
            "Give what is left of the check: ",
            Option("hours"),
            ", ",
            Option("landings"),
            " or ",
            Option("due"),
            ".",
        )
    for limit in limits:
        if named.terms.limits and limit not in named.terms.limits:
            raise InputError(f'The settings give "{named.name}" no limit by {limit}.')


def _new_tail(name: str) -> str:
    if tail := checked_text(" ".join(name.split()), "A tail", LONGEST_NAME):
        return tail
    raise InputError("A tail cannot be blank.")


def _residuals(hours: Seconds | None, work: Seconds | None) -> tuple[Seconds, Seconds]:
    """Return an aircraft's hours and work, of which exactly one must have been given."""
    if (hours is None) == (work is None) or work == 0:
        raise InputError.asking(
            "Give ",
            Option("hours"),
            " if it can fly, or ",
            Option("work"),
            " above zero if it is in the station.",
        )
    return hours or 0, work or 0


def checked_text(words: str, what: RemedyPart, longest: int) -> str:
    """Return text that can be stored, and refuse any other under the name `what`."""
    if len(words) > longest or words.encode(errors="replace").decode() != words:
        raise InputError.asking(what, f" must be text of at most {longest:,} characters.")
    return words
