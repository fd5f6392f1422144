"""The wing on any day is folded from the nearest checkpoint, so that old history costs nothing."""

import hashlib
import zlib
from dataclasses import fields
from datetime import date
from functools import cached_property

from pydantic import TypeAdapter
from sqlmodel import Session, col, delete, insert, select

from planner.calendar.periods import AsOf
from planner.ledger.aircraft import AircraftState
from planner.ledger.entries import (
    Capacity,
    Deployment,
    Downtime,
    Expectation,
    Flight,
    MissionOrder,
    Pinning,
    Requirement,
)
from planner.ledger.part import PartState
from planner.ledger.rules import WingRules
from planner.ledger.state import (
    BEGINNING,
    Checkpoint,
    WingState,
    checkpoints,
    deployed_flights,
    wing_state,
)
from storage.database.ledger import Ledger
from storage.database.logbook import PastRecord
from storage.database.schema import CheckpointRow

# Raise it with any change to how an entry moves an aircraft, so that old checkpoints are dropped.
FOLD_VERSION = 7

_CHECKPOINT = TypeAdapter(Checkpoint)
_BY_PERIOD: tuple[type[Expectation], ...] = (Requirement, Capacity, Pinning)
_BY_DAYS: tuple[type[Expectation], ...] = (Downtime, MissionOrder)


class States:
    def __init__(self, session: Session, ledger: Ledger, rules: WingRules) -> None:
        self._session, self._ledger, self._rules = session, ledger, rules

    @cached_property
    def _fingerprint(self) -> str:
        return _fingerprint(self._rules)

    def on(self, as_of: AsOf) -> WingState:
        if self._ledger.history_changed:
            self.save_checkpoints()
        period = self._rules.period_of(as_of.day)
        start = self._checkpoint(as_of.day)
        history = self._ledger.history(start.day, as_of.day)
        # From the period before, whose pins may have been missed.
        expectations = self._ledger.entries(_BY_PERIOD, (period + -1).start)
        expectations += self._ledger.entries(_BY_DAYS)
        state = wing_state(history, expectations, self._rules, as_of, start)
        past = PastRecord(self._session, self._ledger, self._rules)
        return past.with_usual_repairs(state, [e for e in expectations if isinstance(e, Downtime)])

    def deployed_flights(self, first: date, last: date) -> list[Flight]:
        """Return the sorties of these days that were flown on a mission."""
        if not self._ledger.kinds_present([Deployment], last=last):
            return []
        start, missions = self._checkpoint(first), self._ledger.roster().missions
        history = self._ledger.history(start.day, last)
        flights = deployed_flights(history, missions, self._rules, start)
        return [flight for flight in flights if flight.day >= first]

    def save_checkpoints(self) -> None:
        """Rebuild the checkpoints that a back-dated entry or new rules have voided."""
        start = self._checkpoint(date.max)
        if start is not BEGINNING and not self._ledger.history_changed:
            return
        self._ledger.history_changed = False
        self._session.exec(
            delete(CheckpointRow).where(col(CheckpointRow.rules) != self._fingerprint)
        )
        history = self._ledger.history(start.day)
        for checkpoint in checkpoints(history, self._rules, start):
            packed = zlib.compress(_CHECKPOINT.dump_json(checkpoint, exclude_defaults=True))
            row = {"day": checkpoint.day, "rules": self._fingerprint, "aircraft": packed}
            self._session.exec(insert(CheckpointRow), params=row)

    def _checkpoint(self, latest: date) -> Checkpoint:
        """Return the last checkpoint up to a day that holds under the present rules."""
        found = self._session.exec(
            select(col(CheckpointRow.aircraft))
            .where(CheckpointRow.rules == self._fingerprint, CheckpointRow.day <= latest)
            .order_by(col(CheckpointRow.day).desc())
            .limit(1)
        ).first()
        return BEGINNING if found is None else _CHECKPOINT.validate_json(zlib.decompress(found))


def _fingerprint(rules: WingRules) -> str:
    """Return a hash of everything that a fold depends on, apart from the entries."""
    owners = [
        (c.name, c.part, repr(c.is_life and c.terms)) for c in rules.programme.own_checks.values()
    ]
    checks = sorted(rules.present_terms.items()), sorted(owners), rules.min_residual_work
    editions = [(e.subject, e.terms, e.day, sorted(e.already_released)) for e in rules.editions]
    shape = FOLD_VERSION, [f.name for f in (*fields(AircraftState), *fields(PartState))]
    return hashlib.sha256(repr((checks, editions, rules.period, shape)).encode()).hexdigest()[:16]
