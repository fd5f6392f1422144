"""Plans go out through this queue, which is also the record of who holds which plan."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal, TypeAlias
from uuid import uuid4

from sqlalchemy import ColumnElement
from sqlmodel import Session, col, select, update

from storage.audience import Audience
from storage.database.schema import DeliveryRow

# "outbox" moves the `latest` files on. "dated" only files a plan that is not the one in force.
Channel: TypeAlias = Literal["outbox", "dated", "mail", "webhook"]
# A "deferred" delivery waits too, and its server has asked not to be tried before `next_try`.
State: TypeAlias = Literal["held", "waiting", "deferred", "sent", "dropped"]
WAITING: tuple[State, ...] = ("waiting", "deferred")


@dataclass(frozen=True, slots=True)
class Route:
    """A route is one reader at one address. Along it, plans only ever go from older to newer."""

    channel: str
    audience: Audience
    address: str = ""

    def __str__(self) -> str:
        if not self.address:
            return "the outbox"
        return f"{self.audience.name} by {self.channel} to {self.address}"


@dataclass(frozen=True, slots=True)
class Delivery:
    id: int
    plan_id: int
    route: Route
    # The same in every attempt, so that a receiver can tell a repeat.
    key: str
    attempts: int
    next_try: datetime
    # Why the last attempt failed.
    error: str | None
    deferred: bool = False


class Deliveries:
    def __init__(self, session: Session) -> None:
        self._session = session

    def add(self, plan_id: int, route: Route, at: datetime) -> None:
        """Queue a delivery, which is held until `release`."""
        row = DeliveryRow(
            plan_id=plan_id,
            channel=route.channel,
            audience=route.audience.kind,
            squadron=_whose(route.audience),
            address=route.address,
            key=str(uuid4()),
            state="held",
            next_try=at,
        )
        self._session.add(row)

    def release(self, plan_id: int) -> None:
        """Let a plan go. It takes the place of any earlier one that waits on the same route."""
        for delivery in self._select(_in("held"), col(DeliveryRow.plan_id) == plan_id):
            deferred = self._select(_in("deferred"), *_on(delivery.route))
            if delivery.route.channel != "dated":
                self._move("dropped", _in(*WAITING), *_on(delivery.route))
            self.mark(delivery, "waiting")
            for old in deferred:
                self.put_off(delivery, old.next_try, old.error or "", tried=False, deferred=True)

    def drop_held(self, plan_id: int | None = None) -> None:
        """Drop the held deliveries of one plan, or of all."""
        only = [] if plan_id is None else [col(DeliveryRow.plan_id) == plan_id]
        self._move("dropped", _in("held"), *only)

    def mark(self, delivery: Delivery, state: State) -> None:
        self._move(state, col(DeliveryRow.id) == delivery.id)

    def put_off(
        self,
        delivery: Delivery,
        until: datetime,
        error: str,
        *,
        tried: bool,
        deferred: bool = False,
    ) -> None:
        """Note why a delivery has not gone, and when to try again.

        `deferred` means that its server asked for the wait.
        """
        row = self._session.get_one(DeliveryRow, delivery.id)
        row.attempts, row.next_try, row.error = row.attempts + tried, until, error
        # A newer plan may have taken its place during the attempt.
        if row.state in WAITING:
            row.state = "deferred" if deferred else "waiting"

    def waiting(self) -> list[Delivery]:
        """Return the deliveries still to be made, oldest first."""
        return self._select(_in(*WAITING))

    def held_plans(self) -> list[int]:
        """Return the plans that await approval, oldest first."""
        return sorted({delivery.plan_id for delivery in self._select(_in("held"))})

    def last_plan(self, route: Route, *states: State) -> int | None:
        """Return the latest plan whose delivery on a route is in one of these states."""
        query = select(DeliveryRow.plan_id).where(_in(*states), *_on(route))
        return self._session.exec(query.order_by(col(DeliveryRow.id).desc()).limit(1)).first()

    def _move(self, state: State, *conditions: ColumnElement[bool]) -> None:
        """Put every delivery that meets the conditions into a state."""
        self._session.exec(update(DeliveryRow).where(*conditions).values(state=state))

    def _select(self, *conditions: ColumnElement[bool]) -> list[Delivery]:
        query = select(DeliveryRow).where(*conditions).order_by(col(DeliveryRow.id))
        return list(map(_delivery, self._session.exec(query)))


def _in(*states: State) -> ColumnElement[bool]:
    """Make the condition that a delivery is in one of these states."""
    return col(DeliveryRow.state).in_(states)


def _on(route: Route) -> tuple[ColumnElement[bool], ...]:
    """Make the conditions that a delivery is on a route."""
    return (
        col(DeliveryRow.channel) == route.channel,
        col(DeliveryRow.audience) == route.audience.kind,
        col(DeliveryRow.squadron) == _whose(route.audience),
        col(DeliveryRow.address) == route.address,
    )


def _delivery(row: DeliveryRow) -> Delivery:
    audience = Audience(row.audience, row.squadron or None)
    if audience.is_station:
        audience = Audience(row.audience, station=row.squadron)
    route = Route(row.channel, audience, row.address)
    return Delivery(
        row.id,
        row.plan_id,
        route,
        row.key,
        row.attempts,
        row.next_try,
        row.error,
        row.state == "deferred",
    )


def _whose(audience: Audience) -> str:
    """Return an audience's value for the column `squadron`, which holds a station's name too."""
    return audience.squadron or audience.station
