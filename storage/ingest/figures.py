"""The fleet, requirement, station and downtime tables against the ledger."""

import json
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from operator import attrgetter
from typing import TypeVar

from planner.ledger.entries import Balance, Capacity, Downtime, Entry, Requirement
from planner.ledger.matching.names import near_miss
from planner.ledger.matching.rows import Changes, Recorded, Row, match_figures
from planner.remedies import EditSettings
from planner.words import counted, no_such
from storage.ingest.batch import Batch

E = TypeVar("E", bound=Entry)
Figure = TypeVar("Figure", Requirement, Capacity)

tail_and_day = attrgetter("tail", "day")


def match_fleet(batch: Batch) -> Changes:
    """A new tail joins the wing. A known one changes only by a row with a date."""
    rows = batch.once_each(batch.happened(batch.rows(Balance)), tail_and_day, _its_tail)
    rows = _without_near_misses(batch, rows)
    dated = [row for row in rows if row.entry.day]
    known = batch.roster.tails | {row.entry.tail for row in dated}
    new = [
        row._replace(entry=replace(row.entry, day=batch.occasion.as_of.day))
        for row in rows
        if row.entry.tail not in known
    ]
    if undated := len(rows) - len(dated) - len(new):
        batch.passed_over += undated
        batch.notes.append(
            f"Left {counted(undated, 'known aircraft', 'known aircraft')} as they were: "
            "a known tail changes only by a row with a date."
        )
    standing = batch.records.ledger.standing(Balance)
    # An export gives each aircraft's present squadron and date, and must read back as nothing new.
    latest = [old for old in standing if old.entry == batch.roster.latest_balance(old.entry.tail)]
    as_exported = [old._replace(entry=batch.roster.fleet_row(old.entry.tail)) for old in latest]
    return match_figures(
        dated + new, standing, tail_and_day, as_exported + stale_entries(batch, Balance)
    )


def _without_near_misses(batch: Batch, rows: list[Row[Balance]]) -> list[Row[Balance]]:
    """Refuse a new squadron that is a slip away from another, unless the settings name it."""
    known, good = {*batch.roster.squadrons, *batch.records.rules.squadron_checks}, []
    sizes = Counter(row.entry.squadron for row in rows)
    # Of two new spellings, the commoner is the squadron.
    slips = {}
    for name, _ in sizes.most_common():
        if name not in known and (meant := near_miss(name, known)):
            slips[name] = meant
        else:
            known.add(name)
    for row in rows:
        if meant := slips.get(name := row.entry.squadron):
            section = f"[squadrons.{json.dumps(name, ensure_ascii=False)}]"
            edit = EditSettings(("squadrons", name), f"add the line {section} to planner.toml")
            remedy = "Correct it or, if it is another squadron, ", edit, "."
            batch.refuse(row, "squadron", f'"{name}" is very like "{meant}".', *remedy)
        else:
            good.append(row)
    return good


def match_requirements(batch: Batch) -> Changes:
    rows = []
    for row in batch.rows(Requirement):
        if row.entry.squadron in batch.roster.squadrons:
            rows.append(row)
        else:
            unknown = no_such("squadron", row.entry.squadron, batch.roster.squadrons)
            batch.refuse(row, "squadron", unknown)
    standing = batch.records.ledger.standing(Requirement)
    return match_figures(_by_period(batch, rows), standing, attrgetter("squadron", "day"))


def match_station(batch: Batch) -> Changes:
    standing = batch.records.ledger.standing(Capacity)
    # New hours with no word on docks must not reopen a dock that was closed.
    key = attrgetter("station", "day")
    earlier = {key(old.entry): old.entry for old in standing}

    def completed(new: Capacity) -> Capacity:
        old = earlier.get(key(new), new)
        docks = old.docks if new.docks is None else new.docks
        closed = old.closed_docks if new.closed_docks is None else new.closed_docks
        return replace(new, docks=docks, closed_docks=closed)

    rows = [r._replace(entry=completed(r.entry)) for r in _by_period(batch, batch.rows(Capacity))]
    return match_figures(rows, standing, key)


def match_downtime(batch: Batch) -> Changes:
    rows = batch.once_each(batch.in_service(batch.rows(Downtime)), tail_and_day, _its_tail)
    standing = batch.records.ledger.standing(Downtime)
    return match_figures(rows, standing, tail_and_day, stale_entries(batch, Downtime))


def stale_entries(batch: Batch, kind: type[E]) -> list[Recorded[E]]:
    """The corrected entries that a resent table must not bring back, short of --replace."""
    return [] if batch.occasion.ruling == "replace" else batch.records.ledger.corrected(kind)


def _its_tail(entry: Balance | Downtime) -> str:
    return f'"{entry.tail}"'


def _by_period(batch: Batch, rows: Iterable[Row[Figure]]) -> list[Row[Figure]]:
    """One row for each period, dated on its first day."""
    period_of = batch.records.rules.period_of

    def key(figure: Figure) -> tuple[str, date]:
        whose = figure.squadron if isinstance(figure, Requirement) else figure.station
        return whose or "the station", period_of(figure.day).start

    def what(figure: Figure) -> str:
        return f"the figure of {key(figure)[0]} for {period_of(figure.day).name}"

    # Before the days are rounded: four equal weeks in a monthly wing are not one month.
    return [
        row._replace(entry=replace(row.entry, day=period_of(row.entry.day).start))
        for row in batch.once_each(rows, key, what)
    ]
