"""Deciding who gets a new plan, inside the transaction that stores it."""

from collections.abc import Iterator
from datetime import date
from functools import cache

from planner.calendar.periods import Period
from planner.days.versions import Decision, PlanVersion
from planner.units import SECONDS_PER_HOUR, Hours
from publishing.delivery.options import DeliveryOptions, Threshold
from publishing.outbox.bulletin import Bulletin
from storage.audience import WING, audiences
from storage.clock import was_put_right
from storage.database.deliveries import WAITING, Route
from storage.database.store import Records


def queue_plan(
    records: Records, version: PlanVersion, options: DeliveryOptions, today: date
) -> None:
    in_force = version.id == (records.plans.id_in_force(today) or records.plans.id_in_force())
    routes = [Route("outbox" if in_force else "dated", WING)]
    if in_force:
        records.deliveries.drop_held()
    if in_force and version.basis.day == today:
        routes += _with_news(records, version, options)
    for route in routes:
        records.deliveries.add(version.id, route, version.made_at)
    if options.approval:
        records.plans.decide(version.id, Decision("held"))
    else:
        records.deliveries.release(version.id)


def matters(bulletin: Bulletin, threshold: Threshold) -> bool:
    """Whether a reader who holds the bulletin's previous plan should be sent this one."""
    if bulletin.previous is None or bulletin.previous.basis.period != bulletin.version.basis.period:
        return True
    held = Bulletin(bulletin.previous, None, bulletin.audience)
    near = bulletin.periods[: threshold.periods]
    then, now = dict(_figures(held)), dict(_figures(bulletin))
    shifts = [now.get(key, 0) - then.get(key, 0) for key in then | now if key[-1] in near]
    shifts += [change.hours for change in bulletin.changes if change.kind == "hours"]
    return (
        held.stamps != bulletin.stamps
        or held.lacks != bulletin.lacks
        or not _overdue(bulletin) <= _overdue(held)
        or any(c.kind != "hours" and c.period <= threshold.periods for c in bulletin.changes)
        or any(shift and abs(shift) >= threshold.hours for shift in shifts)
    )


def _overdue(bulletin: Bulletin) -> set[tuple[str, str]]:
    return {(item.tail, item.check.name) for item in bulletin.close if item.state == "overdue"}


def _with_news(records: Records, version: PlanVersion, options: DeliveryOptions) -> Iterator[Route]:
    plan = cache(records.plans.get)
    for route in options.routes(audiences(version)):
        # Against what the reader has, not against last night: small changes add up. A plan that
        # still waits counts as theirs, since an attempt that timed out may well have arrived.
        held_id = records.deliveries.last_plan(route, "sent", *WAITING)
        held = plan(held_id) if held_id else None
        if held and held.basis.day > version.basis.day:
            # The clock has gone back. If it is right now, the reader holds a plan that is not.
            if was_put_right(records, version.made_at):
                yield route
        elif matters(Bulletin(version, held, route.audience), options.threshold):
            yield route


def _figures(bulletin: Bulletin) -> Iterator[tuple[tuple[str, str, Period], Hours]]:
    """What is asked of the reader in each period, and what it falls short by."""
    basis = bulletin.version.basis
    for (name, period), hours in bulletin.shortfalls.items():
        yield ("short", name, period), hours
    if bulletin.audience.is_station:
        station = bulletin.audience.station
        figures = basis.figures(station) if station in basis.stations else ()
        for period, capacity in zip(bulletin.periods, figures, strict=False):
            yield ("work", "", period), capacity.duration / SECONDS_PER_HOUR
        return
    for required in basis.requirements:
        if bulletin.audience.covers(required.squadron):
            period = Period(required.day, basis.period.length)
            yield ("required", required.squadron, period), required.duration / SECONDS_PER_HOUR
