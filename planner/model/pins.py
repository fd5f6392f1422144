"""Pins in words, and whether a plan keeps them."""

from planner.model.fleet import Fleet
from planner.model.instance import Instance, Pin
from planner.model.judge import Verdict
from planner.model.plan import Event
from planner.units import to_hours


def describe_pin(instance: Instance, pin: Pin) -> str:
    """Put a pin into words, such as "501 enters in period 3"."""
    if pin.mission:
        does = f"serves {pin.mission}"
    elif pin.visit:
        does = f"leaves for its {pin.visit}"
    else:
        does = "enters" if pin.hours is None else f"flies {to_hours(pin.hours)} h"
    return f"{pin.tail} {does} in {instance.period_name(pin.period)}"


def broken_pin_events(fleet: Fleet, plan: Verdict, pins: tuple[Pin, ...]) -> list[Event]:
    """Make an event for each pin that a plan does not keep, as a heuristic's may not."""

    def holds(pin: Pin) -> bool:
        t, aircraft = place = pin.period - 1, fleet.tails.index(pin.tail)
        if pin.mission:
            missions = [each.name for each in fleet.instance.missions]
            return bool(plan.schedule.serves[place] == missions.index(pin.mission))
        if pin.visit:
            visit = [each.name for each in fleet.instance.visits].index(pin.visit)
            leaves = plan.schedule.leaves_for[:, aircraft] == visit
            too_soon = (leaves & fleet.barred_visit[:, aircraft, visit])[:t].any()
            return bool(leaves[t] and not too_soon)
        if pin.hours is None:
            sooner = (plan.entries & fleet.barred_entry)[:t, aircraft].any()
            return bool(plan.entries[place] and not sooner)
        return bool(plan.schedule.flown[place] == pin.hours)

    return [
        Event("pin", pin.period, f"This plan does not keep the pin: {words}.")
        for pin in pins
        if not holds(pin) and (words := describe_pin(fleet.instance, pin))
    ]
