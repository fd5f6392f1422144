"""Whether this machine can run the wing, and what to do where it cannot."""

import os
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Literal

from planner.calendar.periods import DAY
from planner.errors import Advice, InputError
from planner.model.instance_file import instance_from_json
from planner.model.plan import Json
from planner.remedies import Command, InTerminal
from planner.solvers.solve import solve
from planner.words import listed
from publishing.delivery.smtp import try_login
from publishing.delivery.wire import WEBHOOK_SECRET, secret, without_secrets
from service.failures import error_text, failure_advice
from service.night.clock import (
    CLOCK_JUMP,
    CLOCK_NOTE,
    LEAST_JUMP,
    clock_is_behind,
    records_from_the_future,
)
from service.settings.settings_file import CONFIG_NAME, SettingsFile
from service.wing import Wing, open_wing
from storage.database.backup import is_damaged
from storage.database.checks import broken_parts, server_time
from storage.inbox import ARCHIVE, REFUSED

# Room for a night's plans, and for the database's journal.
LEAST_FREE_BYTES = 50_000_000
# Long enough for the solver to be given up as one that does not load.
_SOLVER_SECONDS = 45
# Two aircraft that must take turns in one dock, which the solver proves at once.
_SMALL_WING = {
    "check": {"interval_hours": 100, "work_hours": 50},
    "docks": 1,
    "station_hours": [50] * 4,
    "max_flight_hours": 50,
    "min_residual_hours": 0.1,
    "min_residual_work": 0.1,
    "tolerance": {"lower": 1, "upper": 1},
    "weights": [0.25] * 4,
    "squadrons": [
        {
            "name": "Test",
            "required_hours": [30] * 4,
            "aircraft": [{"tail": "1", "residual_hours": 20}, {"tail": "2", "residual_hours": 70}],
        }
    ],
}
_RESTORE = Advice("", "Stop the daemon, and run ", Command("restore", "BACKUP", replace=""), ".")
_REINSTALL = "Install the planner again, in a new environment."
_SET_CLOCK = "Set the date and time, and let the machine follow a time server."


@dataclass(frozen=True, slots=True)
class Finding:
    """This is the outcome of one check. A page leaves the paths and commands out of its texts."""

    check: str
    result: Literal["ok", "failed", "skipped"]
    message: str
    # What to do about a failure.
    advice: str | None = None


class _FaultError(Exception):
    def __init__(self, message: str, advice: str) -> None:
        super().__init__(message)
        self.message, self.advice = message, advice


def examine(home: Path) -> Iterator[Finding]:
    """Run each check in turn. Only unreadable settings keep the others from running."""
    yield _finding("solver", _solver, _REINSTALL)
    try:
        if not (config := SettingsFile.of(home)).exists():
            raise InputError(f"There is no wing in {home}: it has no {CONFIG_NAME}.")
        wing = Wing(home, config.read())
    except (InputError, OSError) as error:
        advice = "Put that right, name the wing's folder with --home, or run `planner init`."
        yield _failure("settings", error_text(error), advice)
        for check in "database", "folders", "clock", "mail", "webhook":
            yield Finding(check, "skipped", "It needs the wing's settings.")
        return
    yield Finding("settings", "ok", _about("The file", config.path, "is sound."))
    reach = "Check that this user can reach it. If it is lost, run `planner restore BACKUP`."
    yield _finding("database", lambda: _database(wing), reach)
    yield _finding(
        "folders", lambda: _folders(wing), "Let the planner's user read and write there."
    )
    yield _finding("clock", lambda: _clock(wing), _SET_CLOCK)
    settings = "Check that this machine can reach that server. Check [mail] in planner.toml."
    yield _finding("mail", lambda: _mail(wing), settings)
    yield _finding("webhook", lambda: _webhook(wing), "Set it for the daemon too.")


def findings_json(findings: list[Finding]) -> Json:
    healthy = all(finding.result != "failed" for finding in findings)
    return {"healthy": healthy, "checks": list(map(asdict, findings))}


def _finding(check: str, test: Callable[[], str | None], usual_advice: str) -> Finding:
    """Run one check, which returns what it saw, returns None to be skipped, or raises."""
    try:
        seen = test()
    except _FaultError as fault:
        return _failure(check, fault.message, fault.advice)
    except Exception as error:
        return _failure(check, without_secrets(error_text(error)), usual_advice)
    return Finding(check, "ok", seen) if seen else Finding(check, "skipped", "None is set.")


def _failure(check: str, message: str, advice: str) -> Finding:
    message, advice = (t if isinstance(t, Advice) else failure_advice(t) for t in (message, advice))
    return Finding(check, "failed", message, advice)


def _about(what: str, place: object, seen: str) -> Advice:
    """Say something of a file or a server, which only the terminal names."""
    return Advice("", what, InTerminal(f" {place}"), f" {seen}")


def _compile_the_annealing() -> None:
    """Compile it now, so that no solve spends its time limit on that, and see that it is kept."""
    try:
        from planner.solvers.annealing import search as programmes
        from planner.solvers.compiled_cache import not_kept
        from planner.solvers.missions import search as rosters

        for search in () if not_kept else (programmes, rosters):
            search.compile_now()
    except Exception as error:
        advice = "Run `pip install --force-reinstall numba` in the planner's environment."
        raise _FaultError(f"The annealing cannot be compiled: {error!r}.", advice) from error
    if not_kept:
        cause = (
            f"Compiled code cannot be kept: {not_kept[0]}. So each solve of an instance file with "
            "a programme spends its time on compiling. The nightly plan does not."
        )
        remedy = InTerminal(", or name another in NUMBA_CACHE_DIR")
        raise _FaultError(
            cause, Advice("", "Let the planner's user write to its cache folder", remedy, ".")
        )


def _solver() -> str:
    plan = solve(instance_from_json(_SMALL_WING), "cpsat", _SOLVER_SECONDS)
    for event in plan.events:
        if event.kind == "solver":
            advice = (
                "If memory ran out, close other programs. Otherwise run `pip install "
                "--force-reinstall ortools` in the planner's environment. On Windows it also needs "
                "the Microsoft Visual C++ Redistributable."
            )
            raise _FaultError(event.message, advice)
    if plan.status != "optimal":
        raise OSError("The solver loads, but proves no plan for two aircraft.")
    _compile_the_annealing()
    return "It loads, and proves a small plan the best."


def _database(wing: Wing) -> str:
    database = wing.store.database
    if is_damaged(database):
        raise _FaultError(_about("The database", database, "is damaged."), _RESTORE)
    if not wing.store.exists():
        raise InputError(f"There is no wing in {database}.")
    # An earlier version's is migrated first, as by any other command.
    wing.store.open(before_migration=lambda: wing.back_up_before("upgrade"))
    if broken := broken_parts(database):
        raise _FaultError(
            _about("The database", database, f"is not whole: {listed(broken)}."), _RESTORE
        )
    wing = open_wing(wing.home)
    with wing.store.writing(keep=False) as records:
        records.states.on(wing.as_of())
        records.plans.in_force()
        records.imports.add(wing.signature(), "command", "doctor")
    return _about("The database", database, "is whole, and can be written.")


def _folders(wing: Wing) -> str:
    closed: list[str] = []
    folders = [wing.home]
    for top in wing.inbox, wing.outbox, wing.home / "backups":
        for folder, below, _ in os.walk(top, onerror=lambda error: _note_closed(error, closed)):
            folders.append(Path(folder))
            if Path(folder).parent == wing.inbox and Path(folder).name in (ARCHIVE, REFUSED):
                # Nothing more is written to the folders of past days.
                below.clear()
    for each in folders:
        try:
            with tempfile.TemporaryFile(dir=each, prefix=".doctor-") as probe:
                probe.write(b"planner")
        except OSError as error:
            closed.append(f"{each} ({error.strerror})")
    if closed:
        raise OSError(f"Cannot write to {listed(closed[:5])}.")
    for each in filter(Path.exists, (wing.home, wing.inbox, wing.outbox)):
        if (free := shutil.disk_usage(each).free) < LEAST_FREE_BYTES:
            raise _FaultError(f"{each} has only {free / 1e6:.0f} MB free.", "Make room there.")
    return "The home, the inbox and the outbox can be written."


def _note_closed(error: OSError, closed: list[str]) -> None:
    # One that is missing is made when it is needed.
    if not isinstance(error, FileNotFoundError):
        closed.append(f"{error.filename} ({error.strerror})")


def _clock(wing: Wing) -> str:
    now = wing.now()
    says = f"It says {now:%Y-%m-%d %H:%M} in {wing.zone}"
    if datetime.fromtimestamp(Path(__file__).stat().st_mtime, UTC) - now > DAY:
        raise _FaultError(f"{says}, which is before the planner was installed.", _SET_CLOCK)
    for whose, other in _other_clocks(wing):
        if abs(other - wing.now()) > LEAST_JUMP:
            theirs = f"{other.astimezone(wing.zone):%Y-%m-%d %H:%M}"
            raise _FaultError(f"{says}, and {whose} says {theirs}.", _SET_CLOCK)
    # A database that cannot be used has a finding of its own.
    with suppress(OSError, InputError):
        if wing.store.exists():
            with wing.store.reading() as records:
                daemon, behind = records.daemon.state(), clock_is_behind(records, now)
                jumps = records.runs.last_notes(CLOCK_JUMP, CLOCK_NOTE)[-1:]
            if doubt := behind or records_from_the_future(daemon, now):
                raise _FaultError(doubt, f"{_SET_CLOCK} Then run `planner daemon --once`.")
            for note in jumps:
                if note.kind == CLOCK_JUMP:
                    raise _FaultError(note.message, _SET_CLOCK)
                return f"{says}. {note.message}"
    return f"{says}, and nothing on record contradicts that."


def _other_clocks(wing: Wing) -> Iterator[tuple[str, datetime]]:
    with suppress(OSError):
        if moment := server_time(wing.store.database):
            yield "the database's server", moment
    # A shared drive stamps a new file by its own clock.
    with suppress(OSError), tempfile.TemporaryFile(dir=wing.inbox, prefix=".doctor-") as probe:
        yield "the inbox's drive", datetime.fromtimestamp(os.fstat(probe.fileno()).st_mtime, UTC)


def _mail(wing: Wing) -> str | None:
    options = wing.delivery_options
    if (server := options.mail) is None:
        return None
    try_login(server, options.timeout)
    login = ", and takes the login" if server.username else ""
    return _about(
        "The server", f"{server.host}:{server.port}", f"answers{login}. Nothing was sent."
    )


def _webhook(wing: Wing) -> str | None:
    if not wing.settings.webhook.url:
        return None
    try:
        secret(WEBHOOK_SECRET)
    except (InputError, OSError):
        unset = _about("The secret", WEBHOOK_SECRET, "is not set.")
        raise _FaultError(unset, "Set it, for the daemon too.") from None
    return _about("The secret", WEBHOOK_SECRET, "is set. Nothing was posted.")
