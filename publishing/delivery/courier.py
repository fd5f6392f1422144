"""Working off the queue. A delivery is marked only after it is made, so none is ever lost."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from planner.days.versions import PlanVersion
from planner.reports.stale import PlanToday
from planner.words import no_such, plain
from publishing.delivery.mail import send_mail
from publishing.delivery.options import LONGEST_DEFERRAL, LONGEST_PAUSE, DeliveryOptions, back_off
from publishing.delivery.webhook import post_plan
from publishing.delivery.wire import DeferredError, UndeliveredError, without_secrets
from publishing.outbox.bulletin import Bulletin
from publishing.outbox.folder import fill_outbox
from storage.audience import audiences
from storage.database.deliveries import Delivery, Route
from storage.database.locks import lock
from storage.database.runs import RunEvent
from storage.database.store import Records, Store

# Each has a lock of its own, so that a server that hangs never holds up the outbox. Mail, which
# may wait for minutes, comes last.
_LANES = {"outbox": ("outbox", "dated"), "webhook": ("webhook",), "mail": ("mail",)}


@dataclass(frozen=True, slots=True)
class Attempt:
    delivery: Delivery
    message: str
    failed: bool = False
    # What went wrong beside a delivery that was made.
    warnings: Sequence[str] = ()

    @property
    def is_outbox(self) -> bool:
        return not self.delivery.route.address


@dataclass(frozen=True, slots=True)
class _Failure:
    cause: str
    next_try: datetime
    # Whether the server named that time.
    deferred: bool = False


@dataclass(frozen=True, slots=True)
class Courier:
    store: Store
    options: DeliveryOptions
    clock: Callable[[], datetime]
    # It sets a plan beside the record of the moment.
    beside_today: Callable[[Records, PlanVersion], PlanToday]

    def deliver(self, *, only_due: bool = False) -> Iterator[Attempt]:
        """Try each waiting delivery once or, with `only_due`, each whose pause is over."""
        for lane, channels in _LANES.items():
            if self._waiting(channels, only_due):
                # One sender at a time, or a slow old plan could arrive after a quick new one.
                with lock(self.store.database, lane, wait=not only_due) as held:
                    yield from self._work_off(channels, only_due) if held else ()

    def _waiting(self, channels: tuple[str, ...], only_due: bool) -> list[Delivery]:
        with self.store.reading() as records:
            waiting = [d for d in records.deliveries.waiting() if d.route.channel in channels]
        pausing = [each for each in waiting if self._pauses(each)]
        deferring = {each.route.address for each in pausing if each.deferred}
        due = [
            each
            for each in waiting
            if not (only_due and each in pausing)
            and (each.route.address not in deferring or self._is_unnamed(each.route))
        ]
        # The least tried first, so that one message that hangs a server cannot starve the rest.
        return sorted(due, key=lambda delivery: delivery.attempts)

    def _pauses(self, delivery: Delivery) -> bool:
        """Whether a delivery must wait.

        An overlong pause came from a fast clock, and is ignored.
        """
        longest = LONGEST_DEFERRAL if delivery.deferred else LONGEST_PAUSE
        return timedelta(0) < delivery.next_try - self._now() <= longest

    def _now(self) -> datetime:
        # In UTC, where a pause is as long as it says also on a night when the clocks change.
        return self.clock().astimezone(UTC)

    def _is_unnamed(self, route: Route) -> bool:
        return bool(route.address) and route not in self.options.routes([route.audience])

    def _work_off(self, channels: tuple[str, ...], only_due: bool) -> Iterator[Attempt]:
        # Once a server has failed, the others for it are put off untried, until the same time.
        outage: _Failure | None = None
        for delivery in self._waiting(channels, only_due):
            if self._is_unnamed(delivery.route):
                yield self._settle(delivery, sent=False)
            elif outage:
                yield self._put_off(delivery, outage, tried=False)
            elif bulletin := self._bulletin(delivery):
                try:
                    warnings = self._send(delivery, bulletin)
                except Exception as error:
                    failure = self._failure(delivery, error)
                    is_down = isinstance(error, OSError) and not isinstance(error, UndeliveredError)
                    # The outbox is no server: a file that is locked stops no other plan.
                    if is_down and delivery.route.address:
                        outage = failure
                    yield self._put_off(delivery, failure, tried=True)
                else:
                    yield self._settle(delivery, sent=True, warnings=warnings)

    def _failure(self, delivery: Delivery, error: Exception) -> _Failure:
        if isinstance(error, DeferredError):
            return _Failure(_cause(error), self._now() + error.pause, deferred=True)
        pause = back_off(delivery.attempts + 1, self.options.retry_seconds)
        return _Failure(_cause(error), self._now() + pause)

    def _bulletin(self, delivery: Delivery) -> Bulletin | None:
        """The bulletin to send, or None if a newer plan has taken its place."""
        route = delivery.route
        with self.store.reading() as records:
            if delivery not in records.deliveries.waiting():
                return None
            version = records.plans.get(delivery.plan_id)
            assert version
            last_sent = records.deliveries.last_plan(route, "sent")
            held_id = version.previous_id if route.channel == "dated" else last_sent
            held = records.plans.get(held_id) if held_id else None
            # The record may have moved on while the plan waited for approval or for a server.
            has_waited = version.decision is not None or delivery.attempts > 0
            is_current = route.channel != "dated" and self.clock().date() in version.basis.period
            today = self.beside_today(records, version) if has_waited and is_current else None
        # Reasons only read forward in time.
        forward = held and held.basis.day <= version.basis.day
        return Bulletin(version, held if forward else None, route.audience, today=today)

    def _send(self, delivery: Delivery, bulletin: Bulletin) -> list[str]:
        """Make one delivery, and return any warnings."""
        options, route = self.options, delivery.route
        if route.channel == "mail":
            assert options.mail
            _require_squadron(bulletin.version, delivery)
            send_mail(options.mail, route.address, bulletin, delivery.key, options.timeout)
        elif route.channel == "webhook":
            assert options.webhook
            post_plan(options.webhook, bulletin, delivery.key, options.timeout)
        else:
            plans, latest = (bulletin.version, bulletin.previous), route.channel == "outbox"
            keep, today = options.keep_plans, bulletin.today
            return fill_outbox(options.outbox, *plans, latest=latest, keep=keep, today=today)
        return []

    def _settle(self, delivery: Delivery, *, sent: bool, warnings: Sequence[str] = ()) -> Attempt:
        outcome = "reached" if sent else "is dropped, since the settings no longer name"
        message = f"Plan {delivery.plan_id} {outcome} {delivery.route}."
        attempt = Attempt(delivery, message, warnings=warnings)
        with self.store.writing() as records:
            records.deliveries.mark(delivery, "sent" if sent else "dropped")
            self._note(records, attempt)
        return attempt

    def _put_off(self, delivery: Delivery, failure: _Failure, *, tried: bool) -> Attempt:
        message = f"Plan {delivery.plan_id} has not reached {delivery.route}: {failure.cause}"
        attempt = Attempt(delivery, message, failed=True)
        with self.store.writing() as records:
            records.deliveries.put_off(
                delivery, failure.next_try, failure.cause, tried=tried, deferred=failure.deferred
            )
            # A server that is down for a month must not fill the log.
            if delivery.error is None:
                self._note(records, attempt)
        return attempt

    def _note(self, records: Records, attempt: Attempt) -> None:
        run = records.runs.of_plan(attempt.delivery.plan_id)
        messages = attempt.message, *attempt.warnings
        records.runs.note(run.id, (RunEvent(self.clock(), "delivery", each) for each in messages))


def _require_squadron(version: PlanVersion, delivery: Delivery) -> None:
    audience = delivery.route.audience
    if audience.squadron and audience not in audiences(version):
        names = (squadron.name for squadron in version.plan.squadrons)
        unknown = no_such("squadron", audience.name, names)
        raise UndeliveredError(f"in the settings, mail.squadrons: {unknown}")


def _cause(error: Exception) -> str:
    if not isinstance(error, OSError):
        cause = repr(error)
    elif error.filename:
        advice = "Make room, or let the planner write there."
        cause = f"{error.filename} cannot be written: {error.strerror}. {advice}"
    else:
        cause = str(error)
    return plain(without_secrets(cause))[:500]
