"""Working off the queue. A delivery is marked only after it is made, so none is ever lost."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime

from planner.ledger.versions import PlanVersion
from planner.ledger.words import no_such, plain
from storage.database.deliveries import Delivery
from storage.database.locks import lock
from storage.database.runs import RunEvent
from storage.database.store import Records, Store
from storage.delivery.mail import send_mail
from storage.delivery.options import DeliveryOptions, back_off
from storage.delivery.webhook import post_plan
from storage.delivery.wire import UndeliveredError, without_secrets
from storage.outbox.audience import audiences
from storage.outbox.bulletin import Bulletin
from storage.outbox.folder import fill_outbox

# Each has a lock of its own, so that a server that hangs never holds up the outbox.
_LANES = {"outbox": ("outbox", "dated"), "mail": ("mail",), "webhook": ("webhook",)}


@dataclass(frozen=True, slots=True)
class Attempt:
    delivery: Delivery
    message: str
    failed: bool = False

    @property
    def is_outbox(self) -> bool:
        return not self.delivery.route.address


@dataclass(frozen=True, slots=True)
class Courier:
    store: Store
    options: DeliveryOptions
    clock: Callable[[], datetime]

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
        due = [each for each in waiting if not only_due or each.next_try <= self.clock()]
        # The least tried first, so that one message that hangs a server cannot starve the rest.
        return sorted(due, key=lambda delivery: delivery.attempts)

    def _work_off(self, channels: tuple[str, ...], only_due: bool) -> Iterator[Attempt]:
        # Once a server has failed, the others for it are put off untried, until the same time.
        outage: tuple[str, datetime] | None = None
        for delivery in self._waiting(channels, only_due):
            route = delivery.route
            if route.address and route not in self.options.routes([route.audience]):
                yield self._settle(delivery, sent=False)
            elif outage:
                yield self._put_off(delivery, *outage, tried=False)
            elif bulletin := self._bulletin(delivery):
                try:
                    self._send(delivery, bulletin)
                except Exception as error:
                    pause = back_off(delivery.attempts + 1, self.options.retry_seconds)
                    failure = _cause(error), self.clock() + pause
                    if isinstance(error, OSError) and not isinstance(error, UndeliveredError):
                        outage = failure
                    yield self._put_off(delivery, *failure, tried=True)
                else:
                    yield self._settle(delivery, sent=True)

    def _bulletin(self, delivery: Delivery) -> Bulletin | None:
        """None if a newer plan has taken its place meanwhile."""
        route = delivery.route
        with self.store.reading() as records:
            if delivery not in records.deliveries.waiting():
                return None
            version = records.plans.get(delivery.plan_id)
            assert version
            last_sent = records.deliveries.last_plan(route, "sent")
            held_id = version.previous_id if route.channel == "dated" else last_sent
            held = records.plans.get(held_id) if held_id else None
        # Reasons only read forward in time.
        forward = held and held.basis.day <= version.basis.day
        return Bulletin(version, held if forward else None, route.audience)

    def _send(self, delivery: Delivery, bulletin: Bulletin) -> None:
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
            fill_outbox(options.outbox, *plans, latest=latest, keep=options.keep_plans)

    def _settle(self, delivery: Delivery, *, sent: bool) -> Attempt:
        outcome = "reached" if sent else "is dropped, since the settings no longer name"
        attempt = Attempt(delivery, f"Plan {delivery.plan_id} {outcome} {delivery.route}.")
        with self.store.writing() as records:
            records.deliveries.mark(delivery, "sent" if sent else "dropped")
            self._note(records, attempt)
        return attempt

    def _put_off(self, delivery: Delivery, cause: str, until: datetime, *, tried: bool) -> Attempt:
        message = f"Plan {delivery.plan_id} has not reached {delivery.route}: {cause}"
        attempt = Attempt(delivery, message, failed=True)
        with self.store.writing() as records:
            records.deliveries.put_off(delivery, until, cause, tried=tried)
            # A server that is down for a month must not fill the log.
            if delivery.error is None:
                self._note(records, attempt)
        return attempt

    def _note(self, records: Records, attempt: Attempt) -> None:
        run = records.runs.of_plan(attempt.delivery.plan_id)
        records.runs.note(run.id, [RunEvent(self.clock(), "delivery", attempt.message)])


def _require_squadron(version: PlanVersion, delivery: Delivery) -> None:
    audience = delivery.route.audience
    if audience not in audiences(version):
        names = (squadron.name for squadron in version.plan.squadrons)
        unknown = no_such("squadron", audience.name, names)
        raise UndeliveredError(f"planner.toml, mail.squadrons: {unknown}")


def _cause(error: Exception) -> str:
    if not isinstance(error, OSError):
        cause = repr(error)
    elif error.filename:
        advice = "Make room, or let the planner write there."
        cause = f"{error.filename} cannot be written: {error.strerror}. {advice}"
    else:
        cause = str(error)
    return plain(without_secrets(cause))[:500]
