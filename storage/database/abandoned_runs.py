"""A replan that is killed, or loses its database, cannot record its own end. Others do."""

from contextlib import suppress
from datetime import datetime

from storage.database.locks import lock
from storage.database.store import Store

ABANDONED = "it never ended. It was killed, or the power or the database failed."


def end_abandoned_runs(store: Store, now: datetime) -> None:
    """Record as failed each run that is open while no replan holds the lock that all take."""
    with store.reading() as records:
        if not records.runs.open_ids():
            return
    # Whoever may only read the wing must still be able to open it.
    with suppress(OSError), lock(store.database, "replan", wait=False) as is_idle:
        if is_idle:
            with store.writing() as records:
                for run_id in records.runs.open_ids():
                    records.runs.end(run_id, now, error=ABANDONED)
