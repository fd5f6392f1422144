"""A row of headers gives the kind of table under it, and where its fields are."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

from planner.errors import InputError, Place, Refusal
from planner.remedies import InTerminal, Option, SayMeaning
from saved_tables.cells import Row, Sheet, is_blank, plain, quoted, words, written
from saved_tables.field_words import field_words
from saved_tables.kinds import all_kinds, kind_named
from saved_tables.options import SavedLayout, TableOptions
from saved_tables.structure.candidates import Layout, Sample, best_supported
from saved_tables.structure.evidence import is_duration, most
from saved_tables.structure.headers import LIKELY_RANK, headings_in, meanings, parse_heading
from saved_tables.structure.known_layouts import recognise, unasked_layout
from saved_tables.structure.other_records import AIRCRAFT, OtherRecord, other_record, supplies
from saved_tables.structure.vocabulary import FLYING
from saved_tables.table import Source
from saved_tables.values.names import Names
from saved_tables.values.quantities import unit_in

_SAMPLE = 200


@dataclass(frozen=True, slots=True)
class NearMiss(Refusal):
    """This refuses headers that come near to one kind of table, and lack some of its columns."""

    table: str = ""


def layout_at(sheet: Sheet, index: int, options: TableOptions) -> Layout | None:
    """Find the table whose headers start at a row's index. Raises InputError if two kinds tie."""
    row = sheet.rows[index]
    if not headings_in(row, options):
        return None
    below = sheet.rows[index + 1 : index + _SAMPLE]
    attempts = [(row, 1)]
    if below and _may_be_headers(below[0], options) and not _is_known(below[0], options):
        only_units = all(parse_heading(cell).is_aside or unit_in(cell) for cell in below[0])
        attempts.insert(0 if only_units else 1, (_joined(row, below[0], options), 2))
    likely = None
    for headers, height in attempts:
        name, own = recognise(headers, options)
        sample = Sample(headers, below[height - 1 :], own, sheet.source)
        if (saved := unasked_layout(name, options)) and not (options.flags and options.flags.table):
            plain_name, plain_options = recognise(headers, replace(options, layouts={}))
            plain_sample = replace(sample, options=plain_options)
            if _speaks_against(saved, sample, plain_sample):
                name, own, sample = plain_name, plain_options, plain_sample
        candidates = [replace(each, height=height, name=name) for each in _candidates(sample)]
        told = [each for each in candidates if each.kind.name == own.table]
        if found := told or best_supported(candidates, sample):
            if len(found) > 1:
                raise _two_kinds(sheet.source.place(index + 1), *found[:2])
            if not found[0].is_likely:
                return found[0]
            likely = likely or found[0]
    return likely


def nearest_miss(rows: Sequence[Row], source: Source, options: TableOptions) -> Refusal | None:
    """Say what the row that is most like headers lacks. Return None if no row comes near."""
    misses = []
    for number, row in enumerate(rows, start=1):
        if not headings_in(row, options):
            continue
        sample = Sample(row, rows[number : number + _SAMPLE], recognise(row, options)[1], source)
        for layout in _as_each_kind(sample):
            known = layout.kind.recognition
            if not layout.lacking and (why := known.misfit(layout, sample)):
                remedy = "To read it as one, give ", Option("table", layout.kind.name), "."
                return Refusal(f"not read: {why}.", remedy, source.place(number))
            lacking = known.lacks(layout, sample) or (layout.lacking if options.insists else [])
            sure = sum(not found[0].is_likely for found in layout.columns.values())
            if lacking and (len(lacking) < len(known.needs) or options.insists):
                distance = len(lacking) - 2 * sure, number, known.is_last_guess
                misses.append((distance, source.place(number), layout, lacking, sample))
    if not misses:
        return None
    _, place, layout, lacking, sample = min(misses, key=lambda miss: miss[0])
    if not options.insists and (bought := _supplies(layout, sample)):
        return _records_something_else(place, bought)
    other = None if options.insists else other_record(layout.headers)
    if other and other.name == AIRCRAFT:
        fleets = [miss for miss in misses if miss[1] == place and miss[2].kind.comes_first]
        if len(layout.columns) <= 2 and fleets:
            _, place, layout, lacking, _ = fleets[0]
    elif other and _is_unexplained(other, layout):
        return _records_something_else(place, other)
    return _lacks_columns(place, layout, lacking, is_told=options.insists)


def _supplies(layout: Layout, sample: Sample) -> OtherRecord | None:
    """Return the record of fuel, oil or purchases that explains what a near miss leaves unread."""
    read = {column.index for found in layout.columns.values() for column in found}
    of_figures = [
        written(header)
        for index, header in enumerate(layout.headers)
        if index not in read and most(is_duration, sample.cells_at(index))
    ]
    may_be_ours = layout.words & FLYING or len(layout.columns) > 3 or not of_figures
    return None if may_be_ours else supplies(layout.headers, of_figures)


def _is_unexplained(other: OtherRecord, layout: Layout) -> bool:
    """Whether a sign of another record outweighs the kind of table that the headers come near."""
    read = {column.header for found in layout.columns.values() for column in found}
    return other.header not in read and (len(layout.lacking) > 1 or len(layout.columns) < 4)


def _records_something_else(place: Place, other: OtherRecord) -> Refusal:
    """Make the refusal of a table that is of no kind, though it has some of their columns."""
    sign = f'its column "{other.header}" suggests {other.name}'
    cause = f"not read: {sign}, and it lacks what any table here needs."
    return Refusal(cause, ("If it is something else, give ", Option("table"), "."), place)


def _candidates(sample: Sample) -> Iterator[Layout]:
    """Yield a layout for each kind that has the columns that it needs, with cells that fit."""
    insists = sample.options.insists
    for layout in _as_each_kind(sample):
        known = layout.kind.recognition
        if not layout.lacking and (
            not known.lacks(layout, sample) if insists else known.fits(layout, sample)
        ):
            yield layout


def _as_each_kind(sample: Sample) -> Iterator[Layout]:
    """Yield what some headers would give as each kind of table, or as the one insisted on."""
    for kind in all_kinds():
        if not sample.options.insists or kind.name == sample.options.table:
            by_headers = Layout(kind, sample.columns_as(kind), sample.headers)
            yield kind.recognition.complete(by_headers, sample)


def _speaks_against(saved: SavedLayout, sample: Sample, without: Sample) -> bool:
    """Whether a table shows itself to be of another kind than a saved layout would make it.

    `sample` is read by that layout, and `without` is the same rows with no saved layout.
    """
    best = best_supported(list(_candidates(sample)), sample)
    kinds = {saved.table} if saved.table else {each.kind.name for each in best}
    if best and kinds.isdisjoint(each.kind.name for each in best):
        return True
    own = best_supported(list(_candidates(without)), without)
    if len(own) != 1 or own[0].kind.name in kinds or own[0].is_likely:
        return False
    # What the layout says of its own headers is settled, but not a further column or an event.
    known = {plain(header) for header in saved.headers}
    events = own[0].columns.get("event", ())
    return any(map(without.cells, events)) or any(
        plain(found[0].header) not in known for found in own[0].columns.values()
    )


def _is_known(row: Row, options: TableOptions) -> bool:
    """Whether a layout has these headers, so that the row above is none of them."""
    return recognise(row, replace(options, layout=None))[0] is not None


def _may_be_headers(row: Row, options: TableOptions) -> bool:
    texts = [plain(cell) for cell in row]
    if not any(map(words, texts)) or any(letter.isdigit() for letter in "".join(texts)):
        return False
    return not any(map(Names(options.tails, from_csv=False).knows, row))


def _joined(upper: Row, lower: Row, options: TableOptions) -> Row:
    """Join headers in two rows: "Hobbs" over "Start" and "End", or "Duration" over "min"."""
    headers: Row = []
    group = ""
    for top, bottom in zip_longest(map(written, upper), map(written, lower), fillvalue=""):
        group = top or group
        choices = [f"{group} {bottom}", bottom, top] if words(bottom) else [top]
        ranks = {text: _ranks(text, options) for text in choices}
        known = [text for text in choices if text and ranks[text]]
        headers.append(
            min(known, key=lambda text: min(ranks[text]) >= LIKELY_RANK, default=top or bottom)
        )
    return headers


def _ranks(header: str, options: TableOptions) -> list[int]:
    """Rank a header's meanings. A vague word must not push aside the header above it."""
    found = meanings(header, options).items()
    is_whole = len(words(header)) > 1
    return [
        rank
        for kind, (_, rank) in found
        if is_whole or not kind_named(kind).recognition.has_vague_headers
    ]


def _lacks_columns(
    place: Place, layout: Layout, lacking: Sequence[str], *, is_told: bool
) -> Refusal:
    """Make the refusal of headers that lack some groups of their kind's needs."""
    wanted = " or for ".join(field_words(group.split()[0]) for group in lacking)
    seen = ", ".join(quoted(cell) for cell in layout.headers[:20] if not is_blank(cell))
    field = "hours" if "hours" in lacking[0].split() else lacking[0].split()[0]
    what = (
        f"as a {layout.kind} table, it"
        if is_told
        else f"this looks like a {layout.kind} table, but"
    )
    lack = f"{what} has no column for {wanted} among {seen}"
    remedy = (
        "Add it or, if it is there under another name, ",
        SayMeaning("column", None, field),
        InTerminal(" in planner.toml"),
        *layout.kind.recognition.hints.get(field, ()),
        *((". Leave out ", Option("table"), " if it is of another kind") if is_told else ()),
        ".",
    )
    return NearMiss(f"not read: {lack}.", remedy, place, layout.kind.name)


def _two_kinds(place: Place, one: Layout, other: Layout) -> InputError:
    return InputError.at(
        place,
        f"these columns fit both a {one.kind} table and a {other.kind} table.",
        "To read it as the first, give ",
        Option("table", one.kind.name),
        ". As the second, give ",
        Option("table", other.kind.name),
        ".",
    )
