"""What one server keeps between requests, and how it tells who is asking."""

import asyncio
import hmac
import logging
import threading
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

from planner.errors import InputError, Refusal
from planner.remedies import Option
from service import access
from service.access import Person, SecretKind
from service.start import holds_a_wing
from service.wing import Wing, open_wing
from webui import work
from webui.address import Address
from webui.new_links import NewLinks
from webui.nights import NightShift
from webui.notices import Notice, Notices
from webui.remedy_words import in_browser
from webui.spool import Spool
from webui.tasks import Tasks
from webui.throttle import Throttle

log = logging.getLogger("planner.serve")

# Threads share one core. More would only take memory, and slow whoever holds the write lock.
READERS_AT_ONCE = 3


@dataclass(frozen=True, slots=True)
class Caller:
    person: Person
    # Open for this request, and signing as this person. None until the wing is started.
    wing: Wing | None
    # None for a request with a bearer token.
    cookie: str | None = None

    @property
    def form_key(self) -> str:
        """Every form holds it. Another site cannot know it, and so cannot send one."""
        return access.derive(self.cookie, "form") if self.cookie else ""

    @property
    def browser(self) -> str:
        """Name the browser that asks, or the person if a script of theirs does."""
        return self.form_key or str(self.person.id)


class Site:
    def __init__(self, home: Path, address: Address) -> None:
        self.home, self.address = home, address
        self.tasks, self.spool = Tasks(home), Spool()
        self.notices, self.new_links, self.throttle = Notices(), NewLinks(), Throttle()
        self.nights = NightShift(self.wing, self.tasks)
        self.reading_turns = asyncio.Semaphore(READERS_AT_ONCE)
        # Why planner.toml cannot be read just now. The last good settings stay in use.
        self.settings_problem: str | None = None
        self._last_good: Wing | None = None
        # The first officer's secrets, while there is no database to keep their hashes in.
        self._first_token: str | None = None
        self._first_cookies: set[str] = set()
        self._lock = threading.Lock()

    @property
    def cookie_name(self) -> str:
        # A browser shares cookies between the ports of one host.
        return f"planner-{self.address.port}"

    def prepare(self) -> str | None:
        """Open the home, and return an officer's token if nobody has access yet."""
        token = access.new_token()
        if self.home.exists() and not self.home.is_dir():
            raise InputError.because(
                f"{self.home} is a file.", "Name a folder with ", Option("home"), "."
            )
        if (wing := self.wing()) is None:
            self._first_token = token
            return token
        return token if access.grant_first(wing, token) else None

    def wing(self) -> Wing | None:
        """Opened afresh, so that edits of the settings count at once. None before the start."""
        if self._last_good is None and not holds_a_wing(self.home):
            return None
        try:
            wing = open_wing(self.home)
        except InputError as error:
            if self._last_good is None or not self._last_good.store.exists():
                raise
            self.settings_problem = " ".join(in_browser(_by_name(each)) for each in error.refusals)
            return Wing(self.home, self._last_good.settings)
        for notice in wing.notices:
            log.warning(notice)
        with self._lock:
            if self._last_good and wing.settings.daemon != self._last_good.settings.daemon:
                self.nights.wake()
            if self._last_good is None:
                self.nights.wake()
                access.remember_address(self.home, self.address.url)
            if self._first_token:
                access.grant_first(wing, self._first_token, self._first_cookies)
            self._last_good, self._first_token, self.settings_problem = wing, None, None
        return wing

    def identify(self, kind: SecretKind, secret: str) -> Caller | None:
        """Who holds this secret, looked up for every request so that revoking works at once."""
        cookie = secret if kind == "cookie" else None
        if (wing := self.wing()) is None:
            return Caller(_first_officer(), None, cookie) if self._is_first(kind, secret) else None
        if (person := access.holder_of(wing, kind, secret)) is None:
            return None
        wing.who = person.name
        return Caller(person, wing, cookie)

    def sign_in(self, caller: Caller, held: str | None) -> str:
        """Return the cookie for a browser. It keeps one that it holds, if that is this person's."""
        holder = self.identify("cookie", held) if held else None
        if held and holder and holder.person.id == caller.person.id:
            return held
        if caller.wing:
            return access.sign_in(caller.wing, caller.person)
        with self._lock:
            self._first_cookies.add(cookie := access.new_token())
        return cookie

    def sign_out(self, caller: Caller) -> None:
        """End the cookie that a request came with."""
        if caller.cookie and caller.wing:
            access.sign_out(caller.wing, caller.cookie)
        with self._lock:
            self._first_cookies.discard(caller.cookie or "")

    def schedule_under(self, plan_id: int, person: Person) -> None:
        """Start on the daily schedule of a plan that has gone out, and tell them if it fails."""

        def tell(_: object) -> None:
            if troubles := task.problems or task.result:
                self.notices.leave(person, Notice([f"Plan {plan_id} has gone out."], troubles))

        making = partial(work.schedule_under, plan_id)
        task = self.tasks.start("follow", "The daily schedule", person.name, making, must_run=True)
        task.ended.add_done_callback(tell)

    def stop_work(self) -> None:
        """End the solves and the nightly cycle, so that no request is left waiting for one."""
        self.tasks.close()
        self.nights.close()

    def close(self) -> None:
        self.stop_work()
        self.spool.close()

    def _is_first(self, kind: SecretKind, secret: str) -> bool:
        with self._lock:
            known = list(self._first_cookies if kind == "cookie" else [self._first_token or ""])
        shown = access.digest(secret)
        is_known = any(hmac.compare_digest(access.digest(each), shown) for each in known if each)
        return is_known and kind != "calendar"


def _first_officer() -> Person:
    return Person(0, access.FIRST_OFFICER, "officer", None, "", datetime.now(UTC))


def _by_name(refusal: Refusal) -> Refusal:
    """Cut the path of a refused file down to its name, which is all that a page should show."""
    return replace(refusal, place=replace(refusal.place, file=Path(refusal.place.file).name))
