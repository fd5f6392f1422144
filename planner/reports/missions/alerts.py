"""Missions that lack aircraft, and departures and returns that are still to be recorded."""

from collections.abc import Iterator

from planner.days.versions import PlanVersion
from planner.ledger.aircraft import AircraftState
from planner.ledger.missions import sole_squadron, why_unsuited
from planner.ledger.rules import WingRules
from planner.remedies import Command, EditSettings, Remedy
from planner.reports.alert import Alert
from planner.reports.figures.wing_view import WingView
from planner.reports.missions.cover import lacks, too_few_suit, too_many_hours


def mission_alerts(view: WingView, rules: WingRules) -> Iterator[Alert]:
    """Yield the alerts on missions that cannot be served, and on the record of who is deployed."""
    fleet = view.aircraft.values()
    for order in view.missions.values() if fleet else ():
        if words := too_few_suit(order, fleet) or too_many_hours(order, fleet, rules):
            remedy = "Correct the mission with ", Command("ingest", table="missions"), "."
            yield Alert("unsuited", words, sole_squadron(order), remedy=remedy)
    for reserve in rules.reserves if fleet else ():
        for name in reserve.squadrons:
            if name not in view.checks:
                given = f'The settings give the reserve "{reserve.name}" to "{name}"'
                edit = EditSettings(("reserves", reserve.name), "Correct the name in planner.toml")
                yield Alert("config", f"{given}, which has no aircraft.", remedy=(edit, "."))
    for aircraft in fleet:
        if found := _to_record(aircraft, view):
            yield Alert("deployment", found[0], aircraft.squadron, aircraft.tail, remedy=found[1])


def uncovered_alerts(version: PlanVersion) -> Iterator[Alert]:
    """Yield an alert for each mission and reserve that a plan does not cover."""
    for lack in lacks(version):
        remedy = "See what would help with ", Command("explain"), "."
        yield Alert("uncovered", lack.message, lack.squadron, remedy=remedy)


def _to_record(aircraft: AircraftState, view: WingView) -> tuple[str, Remedy] | None:
    """Say where the record of a deployment is wrong, since its hours count for the wrong side."""
    tail, out, version = aircraft.tail, aircraft.deployment, view.version
    tour = next((each for each in view.tours_of(tail) if each.covers(view.day)), None)
    then = version.basis.aircraft.get(tail) if version else None
    if out is None:
        has_come_back = then and tour and then.mission == tour.mission
        if tour is None or has_come_back or not view.banks[tail]:
            return None
        planned = f"{tail} is planned on {tour.mission} from {view.day_text(tour.start)}"
        deploy = Command("aircraft deploy", tail, tour.mission, **{"from": tour.start})
        return (
            f"{planned}, and is not on record as deployed, so its hours count for its squadron.",
            ("Record the day that it left with ", deploy, "."),
        )
    on_record = f"{tail} is on record as deployed on {out.mission}"
    back: Remedy = "Record its return with ", Command("aircraft return", tail), "."
    order = view.missions.get(out.mission)
    if order is None or not order.aircraft:
        return f"{on_record}, which is {'cancelled' if order else 'over'}.", back
    if order.day > view.day:
        return f"{on_record}, which now begins on {view.day_text(order.day)}.", back
    if cause := why_unsuited(aircraft, order):
        correct = " If it does suit, correct its record with ", Command("aircraft set", tail), "."
        return f"{on_record}, but the plan cannot count it there: {cause}.", (*back, *correct)
    if then is None or then.deployment != out or (tour and tour.mission == out.mission):
        return None
    planned = f"on {tour.mission}" if tour else "at home"
    stays = " If it stays, keep it there with ", Command("pin", tail), "."
    return f"{on_record}, but the plan has it {planned} in {view.period.name}.", (*back, *stays)
