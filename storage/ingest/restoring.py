"""When a row is taken back, whatever it had replaced counts again."""

from collections.abc import Callable, Collection

from planner.ledger.entries import Entry
from planner.ledger.matching.pairing import identity, subject
from storage.database.ledger import Traced
from storage.database.sendings import Sendings
from storage.database.store import Records


def restore_replaced(
    records: Records,
    sendings: Sendings,
    versions: Collection[int],
    import_id: int,
    is_wanted: Callable[[Entry], bool],
) -> list[Traced]:
    """Bring back, under `import_id`, the entries of other imports that some versions replaced.

    One stays out if anything that was recorded since stands in its place.
    """
    lineage = {*versions, *sendings.earlier_versions(versions)}
    replaced = [
        old
        for old in records.ledger.reversed_by(*lineage)
        if old.reversed_by in lineage and is_wanted(old.entry)
    ]
    senders = sendings.senders_of([old.recorded for old in replaced])
    replaced = [old for old in replaced if senders[old.id] - lineage]
    # By what it is about, and by a sortie's id: the latest import with an entry that stands.
    filled_by = {
        key(each.entry): each.import_id
        for kind in {type(old.entry) for old in replaced}
        for each in records.ledger.standing(kind)
        for key in (subject, identity)
    }
    restored = [
        old
        for old in replaced
        if all(
            filled_by.get(key(old.entry), 0) < (old.reversed_by or 0) for key in (subject, identity)
        )
    ]
    records.ledger.restore(import_id, restored)
    return restored
