"""A due list may name checks that the settings lack, and say enough of them to add them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from planner.words import counted, listed
from saved_tables.values.names import name_key

_INTERVALS = ("hours", "landings", "days", "months")


@dataclass(frozen=True, slots=True)
class NewCheck:
    """This is a check as a due list describes it."""

    name: str
    # Its intervals and tolerances, under the keys of its section in the settings.
    terms: Mapping[str, float]
    # The kind of part that it belongs to, if its rows name parts that are on record.
    part: str | None = None
    # Whether its rows disagree on a term, of which the least was then taken.
    varies: bool = False
    # The squadrons whose aircraft are listed with it, and those that the wing has.
    squadrons: frozenset[str] = frozenset()
    of_the_wing: frozenset[str] = frozenset()
    # Whether the settings have it for other squadrons, so that only its squadrons change.
    is_widened: bool = False

    @property
    def only_for(self) -> list[str]:
        """Return the squadrons to name in its section, which is none if it is for all."""
        is_for_all = self.part or self.squadrons >= self.of_the_wing
        return sorted(self.squadrons) if self.is_widened or not is_for_all else []

    @property
    def edit(self) -> tuple[tuple[str, ...], object]:
        """Return the key of the settings that it sets, with the value."""
        if self.is_widened:
            return ("checks", self.name, "squadrons"), self.only_for
        return ("checks", self.name), self.section

    @property
    def section(self) -> dict[str, object]:
        """Return its section of the settings. With no interval, it is done once."""
        whose = {"squadrons": self.only_for} if self.only_for else {}
        if self.is_widened:
            return {**whose}
        intervals = {key: self.terms[key] for key in _INTERVALS if key in self.terms}
        shortest = {**intervals, "days": _days(intervals)}
        tolerances = {
            f"tolerance_{key}": tolerance
            for key, interval in shortest.items()
            if 0 < (tolerance := self.terms.get(f"tolerance_{key}", 0)) < interval
        }
        owner = {"part": self.part} if self.part else {}
        return {**(intervals or {"once": True}), **tolerances, **owner, **whose}

    @property
    def when(self) -> str:
        """Say when it falls due, as in "every 25 h or 30 days"."""
        section, whose = self.section, f", for {listed(self.only_for)}" if self.only_for else ""
        if self.is_widened:
            return f"as before{whose}"
        every = [_amount(self.terms[key], key) for key in _INTERVALS if key in section]
        slack = [_amount(self.terms[k], k) for k in section if k.startswith("tolerance_")]
        return "".join(
            [
                f"every {' or '.join(every)}" if every else "once (the list gives no interval)",
                f", with a tolerance of {' or '.join(slack)}" if slack else "",
                f", on each {self.part}" if self.part else whose,
                " (the least that its rows give)" if self.varies else "",
            ]
        )

    def __str__(self) -> str:
        return f'"{self.name}": {self.when}'


def one_of_each(checks: Iterable[NewCheck]) -> list[NewCheck]:
    """Join what several rows say of each check, however they spell its name."""
    found: dict[str, NewCheck] = {}
    for check in checks:
        first = found.setdefault(name_key(check.name), check)
        shared = first.terms.keys() & check.terms.keys()
        least = {term: min(first.terms[term], check.terms[term]) for term in shared}
        found[name_key(check.name)] = replace(
            first,
            terms={**first.terms, **check.terms, **least},
            part=first.part if first.part == check.part else None,
            squadrons=first.squadrons | check.squadrons,
            varies=first.varies
            or check.varies
            or any(first.terms[t] != check.terms[t] for t in shared),
        )
    return list(found.values())


def _days(intervals: Mapping[str, float]) -> float:
    """Return the shortest that an interval by the calendar can be, or 0 if there is none."""
    return min(filter(None, [intervals.get("days"), intervals.get("months", 0) * 28]), default=0)


def _amount(amount: float, key: str) -> str:
    unit = key.removeprefix("tolerance_")
    return f"{amount:,g} h" if unit == "hours" else counted(int(amount), unit.removesuffix("s"))
