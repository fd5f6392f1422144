"""AFH1 and AFH2 step by step as they are described, in fractions, and with no backtracking."""

import math
from dataclasses import dataclass
from fractions import Fraction


@dataclass
class _PaperAircraft:
    squadron: int
    hours: int
    work: int
    flown: int = 0
    worked: int = 0
    entering: bool = False


def by_the_book(data: dict, heuristic: str) -> list[list[tuple[int, int]]] | None:
    """Tenths flown and worked by period and aircraft, or None if a Sweep fails."""
    fleet = [
        _PaperAircraft(m, _tenths(a.get("residual_hours", 0)), _tenths(a.get("residual_work", 0)))
        for m, squadron in enumerate(data["squadrons"])
        for a in squadron["aircraft"]
    ]
    plan = []
    for t in range(len(data["station_hours"])):
        period = _PaperPeriod(data, fleet, t, by_squadron=heuristic == "afh1")
        period.work()
        period.enter()
        if not period.fly():
            return None
        plan.append([(a.flown, a.worked) for a in fleet])
        fleet = [period.next_period(a) for a in fleet]
    return plan


def _tenths(hours):
    return round(hours * 10)


class _PaperPeriod:
    def __init__(self, data, fleet, t, by_squadron):
        self.data, self.fleet, self.t, self.by_squadron = data, fleet, t, by_squadron
        self.interval = _tenths(data["check"]["interval_hours"])
        self.most = _tenths(data["max_flight_hours"])
        self.required = [_tenths(s["required_hours"][t]) for s in data["squadrons"]]

    def exits(self, a):
        return 0 < a.work == a.worked

    def entered_hours(self, m):
        return sum(a.hours for a in self.fleet if a.squadron == m and a.entering)

    def index(self, m):
        bank = sum(a.hours + self.interval * self.exits(a) for a in self.fleet if a.squadron == m)
        gone = self.entered_hours(m)
        return Fraction(self.required[m] - gone, bank - gone) if bank > gone else math.inf

    def work(self):
        spare = _tenths(self.data["station_hours"][self.t])
        while spare and (waiting := [a for a in self.fleet if a.work and not a.worked]):
            if self.by_squadron:
                m = max((a.squadron for a in waiting), key=self.index)
                waiting = [a for a in waiting if a.squadron == m]
            a = min(waiting, key=lambda a: a.work)
            a.worked = min(a.work, spare)
            spare -= a.worked

    def enter(self):
        open_squadrons = list(range(len(self.required)))
        while sum(a.entering or a.work > a.worked for a in self.fleet) < self.data["docks"]:
            up = [a for a in self.fleet if a.hours and not a.entering]
            if not (candidates := [a for a in up if a.squadron in open_squadrons]):
                return
            if self.by_squadron:
                m = max((a.squadron for a in candidates), key=self.index)
                candidates = [a for a in candidates if a.squadron == m]
            a = min(candidates, key=lambda a: a.hours)
            left = self.required[a.squadron] - self.entered_hours(a.squadron)
            if a.hours <= min(self.most, Fraction(left, sum(b.squadron == a.squadron for b in up))):
                a.entering, a.flown = True, a.hours
            else:
                open_squadrons.remove(a.squadron)

    def fly(self):
        lower, upper = (Fraction(str(self.data["tolerance"][k])) for k in ("lower", "upper"))
        for m, required in enumerate(self.required):
            chart = [a for a in self.fleet if (a.hours and not a.entering) or self.exits(a)]
            chart = [a for a in chart if a.squadron == m or not self.by_squadron]
            chart.sort(key=lambda a: (a.hours or self.interval, self.exits(a)))
            target = {
                id(a): Fraction(i * self.interval, len(chart)) for i, a in enumerate(chart, 1)
            }
            flying = [a for a in self.fleet if a.squadron == m and a.hours and not a.entering]
            low, high = (x - self.entered_hours(m) for x in (lower * required, upper * required))
            wanted = [a.hours - target[id(a)] for a in flying]
            if not self.sweep(flying, wanted, math.ceil(low), math.floor(high)):
                return False
        return True

    def sweep(self, flying, wanted, low, high):
        caps = [min(self.most, a.hours - 1) for a in flying]

        def hours(shift):
            return [min(max(w - shift, 0), cap) for w, cap in zip(wanted, caps, strict=True)]

        if sum(caps) < low or not flying:
            return sum(caps) >= low
        total = sorted([low, high, sum(caps), sum(hours(0))])[1]
        breakpoints = wanted + [w - cap for w, cap in zip(wanted, caps, strict=True)]
        left = max(b for b in breakpoints if sum(hours(b)) >= total)
        if above := sum(hours(left)) - total:
            right = min(b for b in breakpoints if b > left)
            left += (right - left) * above / (sum(hours(left)) - sum(hours(right)))
        exact = hours(left)
        owed = int(total + Fraction(1, 2)) - sum(map(int, exact))
        by_remainder = sorted(zip(flying, exact, strict=True), key=lambda pair: -(pair[1] % 1))
        for place, (a, x) in enumerate(by_remainder):
            a.flown = int(x) + (place < owed)
        return True

    def next_period(self, a):
        if a.entering:
            return _PaperAircraft(a.squadron, 0, _tenths(self.data["check"]["work_hours"]))
        hours = self.interval if self.exits(a) else a.hours - a.flown
        return _PaperAircraft(a.squadron, hours, a.work - a.worked)
