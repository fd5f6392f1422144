"""A kind of table is described once, by a `TableKind`. The rest of the code asks that."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from planner.ledger.entries import Entry
from planner.ledger.matching.rows import Changes
from planner.remedies import Remedy
from saved_tables.example_wing import ExampleWing
from saved_tables.export_columns import Export
from saved_tables.matching.batch import Batch
from saved_tables.matching.on_record import OnRecord
from saved_tables.options import FIELDS, Field, Holds
from saved_tables.records.grid import Grid
from saved_tables.records.other_columns import Suspicion
from saved_tables.structure.candidates import Contest, Evidence, Layout, Sample


@dataclass(frozen=True, slots=True, kw_only=True)
class Recognition:
    """This says how a kind of table is known by its headers, and by the cells under them."""

    # What people call each field, between commas. Of two in one table, the first listed is read.
    names: Mapping[Field, str]
    # Names that count only if the cells bear them out. A kind that has any is also known by its
    # `names` in another order of words, on the same condition.
    likely_names: Mapping[Field, str] = field(default_factory=dict)
    # The fields that few tables have, which a person is offered only on asking.
    rare: Collection[Field] = ()
    # Gives the field of a header that is put together from known words, in any order.
    compose: Callable[[Sequence[str]], Field | None] = lambda _: None
    # A table needs one of the choices in each of these groups. "a+b" is a choice of two columns.
    needs: tuple[str, ...]
    # Adds what the headers alone do not give, such as a column of tails under a strange name.
    complete: Callable[[Layout, Sample], Layout] = lambda layout, _: layout
    # Tests the cells of a table that has all the columns that it needs.
    fits: Callable[[Layout, Sample], bool] = lambda *_: True
    # Weighs the case for this kind, beside the other kinds that fit the same headers.
    evidence: Callable[[Contest], Evidence] = lambda _: Evidence.FAIR
    # Whether its headers of one word, such as "mission", as often belong to another kind of table.
    has_vague_headers: bool = False

    # The rest is for headers that fit no kind, whose refusal says what they come nearest to.
    # Gives the groups of `needs` to name as missing, or none if it is not meant as this kind.
    lacks: Callable[[Layout, Sample], list[str]] = lambda layout, _: layout.lacking
    # Says why a table with all its columns does not fit, where that is worth saying.
    misfit: Callable[[Layout, Sample], str | None] = lambda *_: None
    # By field: what else to try, after the advice to add its column.
    hints: Mapping[Field, Remedy] = field(default_factory=dict)
    # Whether any other kind that comes as near is the better guess.
    is_last_guess: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class RowShape:
    """This says what a kind's rows are like, which tells records from totals and remarks."""

    # Whether each record starts from a date.
    is_dated: bool = True
    # Whether each record is for a whole period, so that its date may be the first of a month.
    is_by_period: bool = False
    # Whether it tells what each aircraft did each day. A log is long, may bring totals forward
    # from other pages, and leaves hours in doubt while it is refused.
    is_log: bool = False
    # Whether a row with figures and no name may be the total of those above.
    has_bare_totals: bool = True
    # Whether text to the right of the last header may be a note, and not a part of a split cell.
    has_margin_notes: bool = True


@dataclass(frozen=True, eq=False, slots=True, kw_only=True)
class TableKind:
    """This says how one kind of table is recognised, read, matched with the ledger and written."""

    name: str
    # The fields that it has beside the common `FIELDS`, with what each holds.
    own_fields: Mapping[Field, Holds] = field(default_factory=dict)
    recognition: Recognition
    rows: RowShape = RowShape()

    # Refuses a table that has these columns but records something else, before it is read.
    refuse_lookalike: Callable[[Grid], None] = lambda _: None
    # Makes entries of the records, and refuses those that are wrong in any wing.
    read: Callable[[Grid], None]
    # Each looks for a reason why a column that was not read may matter.
    suspicions: Sequence[Suspicion] = ()

    # Compares the entries with the ledger, and refuses those that are wrong in this wing.
    match: Callable[[Batch], Changes]
    # Does the same for other entries that its rows give, by the name that the receipt uses.
    match_extras: Mapping[str, Callable[[Batch], Changes]] = field(default_factory=dict)
    # Tables are recorded from the lowest turn up, so that each finds what it refers to.
    turn: int = 3
    # Whether it brings aircraft, squadrons or missions that the tables sent with it may name.
    brings_names: bool = False
    is_needed_to_start: bool = False
    squadron_may_send: bool = False

    # Gives the entries of its export, which must read back as nothing new.
    recorded: Callable[[OnRecord], Sequence[Entry]]
    export: Export
    # Gives the rows of its sheet in the template.
    examples: Callable[[ExampleWing], Iterable[Entry]] = lambda _: ()

    @property
    def comes_first(self) -> bool:
        """Whether every other kind of table may depend on this one."""
        return self.turn == 0

    def holds(self, field: Field) -> Holds:
        """Return what is in the cells of one of its fields."""
        return self.own_fields.get(field) or FIELDS[field]

    def __str__(self) -> str:
        return self.name
