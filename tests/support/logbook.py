"""One aircraft's checks, counted down from a programme's TOML with none of the product's code."""

import calendar
from datetime import date, timedelta


def months_on(day, months):
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


class PaperLogbook:
    """Hours are in tenths. `left` has, by check, whichever of hours, landings and date it has."""

    def __init__(self, programme, left):
        phase_check = programme["check"]
        self.rules = programme["checks"] | {
            "phase": {"hours": phase_check["interval_hours"], "clears": phase_check["clears"]}
        }
        self.left = left

    def fly(self, tenths, landings):
        for limits in self.left.values():
            for unit, amount in (("hours", tenths), ("landings", landings)):
                if unit in limits:
                    limits[unit] -= amount

    def renewed_by(self, name):
        return {name}.union(*map(self.renewed_by, self.rules[name].get("clears", ())))

    def do(self, names, day):
        for name in set().union(*map(self.renewed_by, names)):
            rule, limits = self.rules[name], self.left[name]
            if not rule.keys() & {"hours", "landings", "days", "months"}:
                del self.left[name]
                continue
            if "hours" in rule:
                slack = 10 * rule.get("tolerance_hours", 0)
                limits["hours"] = 10 * rule["hours"] + carried(rule, limits["hours"], slack)
            if "landings" in rule:
                limits["landings"] = rule["landings"] + carried(rule, limits["landings"], 0)
            if "date" in limits:
                days_left, slack = (limits["date"] - day).days, rule.get("tolerance_days", 0)
                start = day + timedelta(carried(rule, days_left, slack))
                is_by_days = "days" in rule
                limits["date"] = (
                    start + timedelta(rule["days"])
                    if is_by_days
                    else months_on(start, rule["months"])
                )
                if rule.get("month_end"):
                    limits["date"] = months_on(limits["date"].replace(day=1), 1)

    def is_planned(self, name):
        return name == "phase" or "station" in self.rules[name] or "life" in self.rules[name]

    def figures(self, name):
        """As `planner due` gives them."""
        limits = self.left[name]
        hours, day = limits.get("hours"), limits.get("date")
        return None if hours is None else hours / 10, limits.get("landings"), day and str(day)


def carried(rule, left, slack):
    """What goes over to the next interval, of what was left as a check was done."""
    if rule.get("next_from") == "due":
        return left if -slack <= left <= slack else 0
    return min(0, left) if rule.get("next_from") == "earlier" else 0
