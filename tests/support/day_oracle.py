"""Replays `planner plan --json` day by day against a `RandomWing`, with no code of the planner's.

A plan gives hours by period. Each aircraft is taken to fly them as early as it can.
"""

import calendar
import math
from collections import Counter
from datetime import date

from ortools.graph.python.max_flow import SimpleMaxFlow

from tests.support.live_wings import DAY, WEEK

# The plan counts in tenths, and rounds a mission's hours on each day.
TINY, WRITE_OFF = 0.11, 2


def months_after(day, months):
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


class DayOracle:
    def __init__(self, wing, plan, *, has_pins=False):
        """A pin may cut a tour short, or keep an aircraft waiting."""
        self.has_pins = has_pins
        self.wing, self.plan, self.settings = wing, plan, wing.settings
        self.days = [d for p in wing.periods for d in wing.days_of(p) if d >= wing.start]
        self.stays, self.tours = (
            [
                each
                | {"tail": row["tail"], "start": date.fromisoformat(each["start"])}
                | {"end": date.fromisoformat(each["end"]) if each["end"] else date.max}
                for row in plan["aircraft"]
                for each in row[key]
            ]
            for key in ("stays", "tours")
        )

    def faults(self):
        yield from self.faults_of_aircraft_and_docks()
        yield from self._of_squadrons()

    def faults_of_aircraft_and_docks(self):
        for row in self.plan["aircraft"]:
            yield from (f"{row['tail']} {fault}" for fault in self._of_aircraft(row))
        yield from self._of_docks()
        yield from self._of_work()

    def works(self, day):
        return day.weekday() < 5 and day not in self.settings["station"]["holidays"]

    def docks(self, station, day):
        name = "" if station == "Station" else station
        docks = self.settings["stations"][name] if name else self.settings["station"]
        return docks["docks"] - self.wing.closed.get((name, self.wing.period_of(day)), 0)

    def _terms(self, check):
        return self.settings["check"] if check == "phase" else self.settings["checks"][check]

    def _periods_after(self, day, periods):
        return day + 7 * periods * DAY if self.wing.by_weeks else months_after(day, periods)

    def _renewed(self, check, day):
        terms = self._terms(check)
        if check == "phase":
            periods = terms.get("calendar_periods")
            return terms["interval_hours"], periods and self._periods_after(day, periods)
        return terms["hours"], "months" in terms and months_after(day, terms["months"])

    def _mission_hours(self, tail, day):
        tours = [t for t in self.tours if t["tail"] == tail and t["start"] <= day <= t["end"]]
        hours = [m[4] for m in self.wing.missions for tour in tours if m[0] == tour["mission"]]
        return sum(hours) / len(self.wing.days_of(self.wing.period_of(day)))

    def _is_down(self, tail, day):
        return any(each == tail and first <= day <= last for each, first, last in self.wing.down)

    def _of_aircraft(self, row):
        wing, tail, flying = self.wing, row["tail"], self.settings["flying"]
        limits = {check: limit for (each, check), limit in wing.limits.items() if each == tail}
        limits["life"] = wing.life.get(tail, math.inf), None
        stays = [stay for stay in self.stays if stay["tail"] == tail]
        away = {day: self._mission_hours(tail, day) for day in self.days}
        yield from self._of_tours(tail, stays)
        for period, hours, on_missions in zip(
            wing.periods, row["flight_hours"], row["mission_hours"], strict=True
        ):
            days = [day for day in wing.days_of(period) if day >= wing.start]
            if (
                abs(sum(away[d] for d in days if not self._is_down(tail, d)) - on_missions)
                > 2 * TINY
            ):
                yield f"does not fly its missions' hours in {period}"
            if (to_fly := hours - on_missions) > flying["max_flight_hours"] + TINY:
                yield f"flies too much in {period}"
            for day in days:
                inside = [stay for stay in stays if stay["start"] <= day <= stay["end"]]
                yield from self._of_stays(inside, limits, day)
                left = min(hours if not due or day < due else 0 for hours, due in limits.values())
                flown = 0 if self._is_down(tail, day) else away[day]
                if flown > (0 if inside else left) + 2 * TINY:
                    yield f"cannot serve its mission on {day}"
                is_up = not (inside or away[day] or self._is_down(tail, day))
                if is_up and WEEK[day.weekday()] in flying["days"]:
                    spare = self._spare(limits, stays, away, day)
                    flown = max(0, min(to_fly, flying["max_hours_per_day"], left, spare))
                    to_fly -= flown
                limits = {check: (hours - flown, due) for check, (hours, due) in limits.items()}
                for stay in (stay for stay in inside if stay["end"] == day):
                    checks = stay["check"], *self._terms(stay["check"]).get("clears", ())
                    limits |= {check: self._renewed(check, day) for check in checks}
            if to_fly > 3 * TINY:
                yield f"cannot fly {to_fly:.1f} h of its hours in {period}"
            yield from self._waits(tail, limits, stays, days[-1])

    def _spare(self, limits, stays, away, today):
        """The hours that it may fly of each limit, beside its tours and what its stays give up."""

        def left(check):
            renewals = [
                stay
                for stay in stays
                if check in (stay["check"], *self._terms(stay["check"]).get("clears", ()))
                if stay["start"] > today
            ]
            until = renewals[0]["start"] if renewals else date.max
            lost = sum(stay["given_up_hours"] for stay in renewals[:1] if stay["check"] == check)
            return (
                limits[check][0] - lost - sum(h for day, h in away.items() if today < day < until)
            )

        return min(map(left, limits))

    def _of_stays(self, inside, limits, day):
        if len(inside) > 1:
            yield f"is in two docks on {day}"
        for stay in (stay for stay in inside if stay["start"] == day):
            terms, (hours, due) = self._terms(stay["check"]), limits[stay["check"]]
            opens = due and self._periods_after(due, -1 - terms.get("early_periods", 0))
            is_near = hours <= max(WRITE_OFF, terms.get("early_hours", 0)) + 3 * TINY
            was_inside = day == self.wing.start and stay["tail"] in self.wing.work
            if not (was_inside or (self.works(day) and (is_near or (opens and day > opens)))):
                yield f"may not begin its {stay['check']} on {day}, with {hours:.1f} h"
            days = terms.get("duration_days")
            if days and stay["end"] not in (date.max, day + (days - 1) * DAY):
                yield f"has a {stay['check']} of the wrong length from {day}"

    def _of_tours(self, tail, stays):
        for tour in (tour for tour in self.tours if tour["tail"] == tail):
            _, first, last, _, _, least, needs = next(
                m for m in self.wing.missions if m[0] == tour["mission"]
            )
            end = min(tour["end"], self.days[-1])
            if tour["start"] < first or end > last or (needs and tail not in self.wing.has_pod):
                yield f"may not serve {tour}"
            if any(stay["start"] <= end and stay["end"] >= tour["start"] for stay in stays):
                yield f"is in a dock during {tour}"
            owed = min(self._periods_after(tour["start"], least) - DAY, last, self.days[-1])
            if least > 1 and end < owed and not self.has_pins:
                yield f"leaves too soon from {tour}"

    def _waits(self, tail, limits, stays, last_day):
        """One that ends a period at a limit goes in on the first working day with room for it."""
        reached = [
            c for c, (hours, due) in limits.items() if hours < 0.05 or (due and due <= last_day)
        ]
        is_inside = any(stay["start"] <= last_day < stay["end"] for stay in stays)
        stay = next((stay for stay in stays if stay["start"] > last_day), None)
        if is_inside or not stay or reached != [stay["check"]] or self.has_pins:
            return
        # Begun sooner, it could meet a station that has fewer hours.
        length = 3 * (min(stay["end"], self.days[-1]) - stay["start"]).days + 35
        for day in (d for d in self.days if last_day < d < stay["start"] and self.works(d)):
            before = [
                s for s in self.stays if s["station"] == stay["station"] and s["start"] <= day
            ]
            ahead = (day + n * DAY for n in range(length))
            if all(
                sum(s["end"] >= d for s in before) < self.docks(stay["station"], d) for d in ahead
            ):
                yield f"waits on {day}, though a dock is free"

    def _of_docks(self):
        for day in self.days:
            inside = [stay for stay in self.stays if stay["start"] <= day <= stay["end"]]
            for station in {stay["station"] for stay in inside}:
                own = [stay for stay in inside if stay["station"] == station]
                all_were_in = all(stay["start"] <= self.wing.start for stay in own)
                if len(own) > self.docks(station, day) and not all_were_in:
                    yield f"{station} has {len(own)} aircraft on {day}"
                if len({stay["dock"] for stay in own}) < len(own):
                    yield f"two aircraft share a dock of {station} on {day}"

    def _of_work(self):
        """The stations must be able to do each phase check on its days, however they share out."""
        wing, check, flow, needed, turns = (
            self.wing,
            self.settings["check"],
            SimpleMaxFlow(),
            0,
            Counter(),
        )
        nodes = {"source": 0, "sink": 1}

        def arc(tail, head, hours):
            ends = (nodes.setdefault(each, len(nodes)) for each in (tail, head))
            flow.add_arc_with_capacity(*ends, math.ceil(1000 * hours))

        def share(day):
            return self.works(day) / sum(map(self.works, wing.days_of(wing.period_of(day))))

        for (station, period), hours in wing.station_hours.items():
            for day in wing.days_of(period):
                arc((station or "Station", day), "sink", hours * share(day))
        for index, stay in enumerate(self.stays):
            if stay["check"] == "phase" and stay["end"] != date.max:
                turn, sizes = turns[stay["tail"]], check["work_hours"]
                work = (not turn and wing.work.get(stay["tail"])) or sizes[turn % len(sizes)]
                turns[stay["tail"]], needed = turn + 1, needed + work
                arc("source", index, work)
                for day in (day for day in self.days if stay["start"] <= day <= stay["end"]):
                    arc(
                        index,
                        (stay["station"], day),
                        check.get("max_work_per_period", 1e5) * share(day),
                    )
        flow.solve(0, 1)
        if flow.optimal_flow() / 1000 < needed - 0.01:
            yield f"the stations cannot do {needed - flow.optimal_flow() / 1000:.1f} h of the work"

    def _of_squadrons(self):
        for squadron in self.plan["squadrons"]:
            rows = [row for row in self.plan["aircraft"] if row["squadron"] == squadron["name"]]
            for index, period in enumerate(self.wing.periods):
                hours = sum(r["flight_hours"][index] - r["mission_hours"][index] for r in rows)
                required = self.wing.required[squadron["name"], period]
                if not index:
                    week = self.wing.settings["flying"]["days"]
                    days = [day for day in self.wing.days_of(period) if f"{day:%a}" in week]
                    left = sum(day >= self.wing.start for day in days)
                    required = round(10 * required * (left / len(days))) / 10
                short = max(0, 0.95 * required - hours)
                if (
                    hours > 1.05 * required + TINY
                    or abs(hours - squadron["flight_hours"][index]) > TINY
                ):
                    yield f"{squadron['name']} flies {hours:.1f} h in {period}"
                if abs(short - squadron["shortfall_hours"][index]) > TINY:
                    yield f"{squadron['name']} is {short:.1f} h short in {period}"
