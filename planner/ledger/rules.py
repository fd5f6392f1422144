"""A wing flies by these rules, whatever the day."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, date, tzinfo

from planner.calendar.periods import Period, PeriodLength
from planner.calendar.workdays import Workdays
from planner.ledger.assumptions import Assumptions
from planner.ledger.checks.editions import WHOLE_WING, CheckScope, Edition, Terms, terms_on
from planner.ledger.checks.programme import CheckTerms, Programme, all_cleared
from planner.ledger.line import LineRules
from planner.ledger.missions import WingReserve
from planner.model.instance import PHASE, Check
from planner.units import Tenths


@dataclass(frozen=True, slots=True)
class WingRules:
    name: str
    period: PeriodLength
    horizon: int
    check: Check
    # Whole checks, for the squadrons that fly another type.
    squadron_checks: Mapping[str, Check]
    # Where the station table gives none.
    docks: int
    max_flight_hours: Tenths
    max_hours_per_day: Tenths
    min_residual_hours: Tenths
    min_residual_work: Tenths
    tolerance: tuple[float, float]
    weights: tuple[float, float, float, float]
    min_gain: float
    fixed_days: int
    quiet_days: int
    due_warning_days: int
    working_days: Workdays
    flying_days: Workdays
    min_flight_hours: Tenths
    evenness_budget: float
    # An aircraft whose published induction has come goes in with up to so much left.
    write_off_hours: Tenths
    # A squadron's most in a day, as a multiple of its usual day, unless it has one of its own.
    catch_up: float
    squadron_hours_per_day: Mapping[str, Tenths]
    programme: Programme = field(default_factory=Programme)
    # The dates that the settings give their checks.
    checks_since: Mapping[CheckScope, date] = field(default_factory=dict)
    # What the checks have been, as the database knows it. With none, they were always as now.
    editions: tuple[Edition, ...] = ()
    reserves: tuple[WingReserve, ...] = ()
    # What each period that an aircraft waits past a date adds to a plan's shortfall.
    overdue_hours: Tenths = 0
    line: LineRules = field(default_factory=LineRules)
    assumed: Assumptions = field(default_factory=Assumptions)
    # The month with which the wing's year begins, from 1, and the zone of its clock.
    first_month: int = 1
    zone: tzinfo = UTC
    # Whether the settings give flying holidays of its own, in place of the station's.
    has_flying_holidays: bool = False

    def terms_on(self, squadron: str, tail: str, day: date) -> Terms:
        """Return what a phase check took and gave on a day, for an aircraft of this squadron."""
        for subject in (CheckScope(PHASE, squadron), CheckScope()):
            if isinstance(terms := terms_on(self.editions, subject, tail, day), Terms):
                return terms
        return self._present_terms(squadron)

    def check_terms_on(self, name: str, tail: str, day: date) -> CheckTerms:
        """Return what a named check gave on a day.

        One that the settings never had gives nothing.
        """
        if isinstance(terms := terms_on(self.editions, CheckScope(name), tail, day), CheckTerms):
            return terms
        checks = self.programme.checks
        return checks[name].terms if name in checks else CheckTerms()

    def cleared_on(self, name: str, squadron: str, tail: str, day: date) -> list[str]:
        """Return the other checks that doing a check renewed, under the terms of that day."""

        def clears(each: str) -> tuple[str, ...]:
            if each == PHASE:
                return self.terms_on(squadron, tail, day).clears
            return self.check_terms_on(each, tail, day).clears

        return [each for each in all_cleared(name, clears) if each != name]

    @property
    def present_terms(self) -> dict[CheckScope, Terms | CheckTerms]:
        """Return what the settings say now of every check that can be done."""
        terms: dict[CheckScope, Terms | CheckTerms] = {}
        for squadron in WHOLE_WING, *self.squadron_checks:
            terms[CheckScope(PHASE, squadron)] = self._present_terms(squadron)
        for name, named in self.programme.own_checks.items():
            if not named.is_life:
                terms[CheckScope(name)] = named.terms
        return terms

    def _present_terms(self, squadron: str) -> Terms:
        return Terms.of(self.check_of(squadron), self.programme.overrun_of(squadron))

    def with_holidays(self, days: Collection[date]) -> "WingRules":
        """Add holidays to the station's and the line's, and to flying's unless it has its own."""
        flying = self.flying_days if self.has_flying_holidays else self.flying_days.without(days)
        line = replace(self.line, working_days=self.line.working_days.without(days))
        working = self.working_days.without(days)
        return replace(self, working_days=working, flying_days=flying, line=line)

    def check_of(self, squadron: str) -> Check:
        """Return a squadron's phase check, which is the wing's unless it has its own."""
        return self.squadron_checks.get(squadron, self.check)

    def period_of(self, day: date) -> Period:
        return Period.holding(day, self.period)
