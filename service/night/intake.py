"""The inbox into the ledger, a file at a time, so that a bad one stops no other."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import partial

from planner.errors import Place, Refusal
from planner.ledger.matching.roster import Roster
from planner.ledger.matching.rows import Ruling
from planner.words import listed, plain
from saved_tables.files.confined import OverrunError, ProcessLimits, rehearse
from service.failures import error_text
from service.night.journal import log
from service.wing import Wing
from storage.atomic import write_whole
from storage.database.imports import Occasion
from storage.inbox import Arrival, Inbox
from storage.ingest.files import FileReport, read_files, record_files
from storage.ingest.read_file import ReadFile
from storage.ingest.refusals import RefusalError, coverage, record_refusal
from storage.ingest.row_changes import change_notes
from storage.ingest.senders import folder_owner, owners_of_folder
from storage.ingest.staying import ASK_THE_OFFICER, staying_notes
from storage.refusal_note import RefusalNote, note_of

# For trying a file that a run died on. Enough for the largest that is allowed.
TRIAL = ProcessLimits(seconds=300, megabytes=4_000)


@dataclass(frozen=True, slots=True)
class Intake:
    # What went wrong with the inbox itself.
    failures: list[str]
    # For the officer: each folder that was not looked into, and each row that a correction left.
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class _Outcome:
    """This is what the sender of one file is told."""

    refusal: RefusalNote | None = None
    # The rows of earlier versions that a correction left, and those that it took back.
    staying: Sequence[str] = ()
    removed: Sequence[str] = ()


def take_in(wing: Wing, day: date | None) -> Intake:
    """Record each file and only then move it: if killed in between, the repeat changes nothing.

    Raises OSError if the database fails.
    """
    inbox = Inbox(wing.inbox)
    try:
        ready, busy = inbox.arrivals(wing.settings.daemon.settle_seconds)
    except OSError as error:
        return Intake([f"The inbox cannot be read: {error_text(error)}"])
    reader = _Reader(wing, inbox)
    if len(ready) > 1:
        # The fleet first, since a log may name its new aircraft.
        ready.sort(
            key=lambda arrival: not any(kind.comes_first for kind in reader.read(arrival).kinds)
        )
    occasion, failures, stuck, notes = wing.occasion(day), [], [], list[str]()
    for arrival in ready:
        file = reader.read(arrival)
        if not arrival.is_unchanged():
            busy.append(arrival.path)
            continue
        with inbox.reading(arrival):
            outcome = _record(wing, reader, arrival, file, occasion)
        notes += outcome.staying
        told = [*outcome.staying, *outcome.removed]
        try:
            if (target := inbox.put_away(arrival, occasion.today, outcome.refusal)) and told:
                write_whole(note_of(target), "\n".join([*told, ""]).encode(errors="replace"))
        except OSError as error:
            failures.append(f"{file.name} cannot be moved out of the inbox: {error_text(error)}")
            stuck.append(arrival)
    inbox.forget_deaths(but=stuck)
    for path in busy:
        log.warning(f"{path.name} is still being written, and is left for the next run.")
    unread = (f"{path} {why}, so no log in it is recorded." for path, why in inbox.unread.items())
    return Intake(failures, [*map(plain, unread), *notes])


class _Reader:
    """Reads the inbox's files, and sets aside any that has crashed a run."""

    def __init__(self, wing: Wing, inbox: Inbox) -> None:
        self._wing, self.inbox = wing, inbox
        # By file: why it is not read again in this run.
        self._hopeless: dict[Arrival, list[Refusal]] = {}
        self._tried: set[Arrival] = set()

    def read(self, arrival: Arrival) -> ReadFile:
        name, _ = self.inbox.sent_as(arrival)
        if arrival not in self._hopeless:
            with self._wing.store.reading() as records:
                roster = records.ledger.roster()
            options = replace(self._wing.settings.table_options, sender=folder_owner(name, roster))
            read = partial(read_files, [arrival.path], options, roster)
            try:
                self._rule_out_danger(arrival, read)
                with self.inbox.reading(arrival):
                    return replace(read()[0], sent_as=name)
            except OverrunError as overrun:
                self._hopeless[arrival] = [_deadly(name, overrun)]
            except Exception as error:
                self._hopeless[arrival] = [_unforeseen(name, error)]
        return ReadFile(arrival.path, refusals=self._hopeless[arrival], sent_as=name)

    def _rule_out_danger(self, arrival: Arrival, read: "partial[list[ReadFile]]") -> None:
        """Try a file in a child process if one run died on it, and give up after two."""
        deaths = self.inbox.deaths(arrival)
        if deaths > 1:
            raise OverrunError("has ended more than one run")
        if deaths and arrival not in self._tried:
            self._tried.add(arrival)
            with self.inbox.reading(arrival):
                rehearse(read, TRIAL)


def _record(
    wing: Wing, reader: _Reader, arrival: Arrival, file: ReadFile, occasion: Occasion
) -> _Outcome:
    """Record a file, or else its refusal."""
    _, ruling = reader.inbox.sent_as(arrival)
    # An addition is first tried as any other file. Sent twice, it is then known and not doubled.
    outcome = _try_recording(wing, file, occasion, None if ruling == "add" else ruling)
    if ruling == "add" and isinstance(outcome, RefusalError):
        # Read again, since its tables now hold the problems of that attempt.
        outcome = _try_recording(wing, file := reader.read(arrival), occasion, ruling)
    if isinstance(outcome, FileReport):
        log.info(f"{file.name} (import {outcome.import_id}): {outcome.summary}.")
        staying = staying_notes(outcome.stays, ASK_THE_OFFICER) if ruling == "replace" else []
        removed = change_notes([each for each in outcome.changes if each.change == "removed"])
        return _Outcome(
            staying=[plain(f"{file.name} was recorded. {note}") for note in staying],
            removed=list(map(plain, removed)),
        )
    with wing.store.writing() as records:
        import_id = record_refusal(records, file, outcome, occasion)
    log.warning(f"{file.name} (import {import_id}) was refused: {outcome.problems[0]}")
    return _Outcome(RefusalNote(import_id, file.name, outcome.refusals))


def _try_recording(
    wing: Wing, file: ReadFile, occasion: Occasion, ruling: Ruling
) -> FileReport | RefusalError:
    try:
        with wing.store.writing() as records:
            if ruling:
                _refuse_others_rows(file, records.ledger.roster(), occasion.today)
            return record_files(records, [file], replace(occasion, ruling=ruling)).files[0]
    except RefusalError as refusal:
        return refusal
    except OSError:
        raise
    except Exception as error:
        return RefusalError(_unforeseen(file.name, error))


def _refuse_others_rows(file: ReadFile, roster: Roster, today: date) -> None:
    """Refuse a file in one squadron's folder that would change another's hours."""
    owners = owners_of_folder(file.name, roster)
    others = {name for _, name in coverage(file.tables, roster, today) if name} - owners
    if owners and others:
        raise RefusalError.at(
            Place(file.name),
            f"it would change the hours of {listed(sorted(others))}, whose folder this is not.",
            "Take those rows out, or ask the officer to accept it.",
        )


def _deadly(name: str, overrun: OverrunError) -> Refusal:
    cause = f"set aside, because a run died while reading it, and it {overrun}."
    return Refusal(cause, ("Save it again, as CSV, or split it.",), Place(name))


def _unforeseen(name: str, error: Exception) -> Refusal:
    """The refusal for a file that met a fault in the planner, so that the night goes on."""
    return Refusal(f"cannot be read ({error!r}).", ("Save it again, as CSV or XLSX.",), Place(name))
