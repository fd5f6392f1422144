"""How far each squadron is from its whole requirement, and what was shown to hold it back."""

from dataclasses import dataclass

from planner.days.versions import PlanVersion
from planner.model.plan import FlyingLimit, SquadronPlan
from planner.remedies import Command, EditSettings, Remedy
from planner.reports.alert import Alert, AlertKind
from planner.units import SECONDS_PER_TENTH, Tenths, to_hours
from planner.words import listed


@dataclass(frozen=True, slots=True)
class SquadronShortfall:
    """This says that a squadron's plan flies less than its whole requirement."""

    squadron: str
    hours: Tenths
    is_within_tolerance: bool
    # Whole sentences that name no other squadron, and no aircraft.
    what: str
    remedy: Remedy
    # Whether some limit was shown to hold it back.
    is_explained: bool

    @property
    def alert(self) -> Alert:
        """The same as an alert, which can wait for a day if the squadron is within tolerance."""
        kind: AlertKind = "dip" if self.is_within_tolerance else "shortfall"
        return Alert(kind, self.what, self.squadron, remedy=self.remedy)


def shortfalls(version: PlanVersion, squadron: str | None = None) -> list[SquadronShortfall]:
    """List the squadrons that a plan leaves short, with those beyond their tolerance first."""
    rows = (row for row in version.plan.squadrons if squadron in (None, row.name))
    found = (_of_squadron(row, version) for row in rows if any(row.unflown))
    return sorted(found, key=lambda each: each.is_within_tolerance)


def shortfall_alerts(version: PlanVersion) -> list[Alert]:
    """Alert on each short squadron, unless it is within tolerance and only out of flying days."""
    can_act = {row.name for row in version.plan.squadrons if any((*row.shortfall, *row.dip))}
    return [each.alert for each in shortfalls(version) if each.squadron in can_act]


def _of_squadron(row: SquadronPlan, version: PlanVersion) -> SquadronShortfall:
    """Put one squadron's unflown hours into words, with the step that would lift each limit."""
    short, is_tolerated = sum(row.unflown), not any(row.shortfall)
    required = zip(version.basis.asked(row.name), row.unflown, strict=True)
    whole = round(sum(hours for hours, unflown in required if unflown) / SECONDS_PER_TENTH)
    what = (
        f"{row.name} is {_hours(short)} short of its requirement in "
        f"{version.periods_with(row.unflown)}{', within tolerance' if is_tolerated else ''}: "
        f"it will have flown {_hours(whole - short)} of {_hours(whole)}."
    )
    limits = [_limit(each, row.name, version) for each in row.held_back_by]
    if limits:
        what += f" It is held back by {listed(words for words, _ in limits)}."
    remedy: Remedy = () if limits else ("See what would help with ", Command("explain"), ".")
    if either := [part for _, cure in limits if cure for part in (", or ", *cure)]:
        remedy = ("To fly more, ", *either[1:], ".")
    return SquadronShortfall(row.name, short, is_tolerated, what, remedy, bool(limits))


def _limit(limit: FlyingLimit, squadron: str, version: PlanVersion) -> tuple[str, Remedy]:
    """Name a limit as the plan had it, with the words and the step that would lift it."""
    period, daily = version.basis.period.length, version.basis.daily_limits
    assert daily, "only a plan by days has its limits tried"

    def setting(words: str, *key: str) -> tuple[str, Remedy]:
        edit = EditSettings(key, f"raise {'.'.join(key)} in planner.toml")
        return words, (edit,)

    def table(words: str, kind: str, cure: str) -> tuple[str, Remedy]:
        return words, (f"{cure} with ", Command("ingest", table=kind))

    match limit:
        case "max_flight_hours":
            most = _hours(version.instance.max_flight_hours)
            return setting(f"the {most} that an aircraft may fly in a {period}", "flying", limit)
        case "max_hours_per_day":
            most = _hours(daily.max_hours_per_day)
            return setting(f"the {most} that an aircraft may fly in a day", "flying", limit)
        case "catch_up":
            words = f"flying at most {daily.catch_up:g} times its usual hours in a day"
            return setting(words, "flying", limit)
        case "hours_per_day":
            most = _hours(daily.squadron_hours_per_day[squadron])
            return setting(f"the {most} that it may fly in a day", "squadrons", squadron, limit)
        case "max_work_per_period":
            return setting(f"the work that one aircraft can take in a {period}", "check", limit)
        case "docks":
            return table("the number of open docks", "station", "open more docks")
        case "station_hours":
            return table("the station's hours", "station", "give the station more hours")
        case "station":
            words = "the station's docks and hours together"
            return table(words, "station", "give the station more docks and hours")
        case "missions":
            return table("its aircraft on missions", "missions", "ask less of the missions")
        case "downtime":
            return "its aircraft's downtime", ()
        case "pins":
            return "the pins", ()


def _hours(amount: Tenths) -> str:
    """Write an amount such as "1,906.0 h"."""
    return f"{to_hours(amount):,} h"
