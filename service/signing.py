"""Approving or rejecting a held plan, and the page that the commander signs."""

from collections.abc import Callable, Sequence
from datetime import date
from pathlib import Path
from typing import Literal

from planner.calendar.periods import AsOf
from planner.days.versions import Decision, PlanVersion
from planner.errors import InputError
from planner.remedies import Option
from planner.reports.news import News
from planner.reports.stale import out_of_date
from service.situation import REPLAN, numbered_plan, read_plan_today
from service.wing import Wing
from storage.atomic import write_whole
from storage.database.runs import RunEvent
from storage.database.store import Records
from storage.ingest.orders import MAX_REASON_LENGTH, checked_text

BRIEFS = "approval"
LONGEST_SIGNATURE = 200
# What the commander's one sheet has room for.
MOST_CAUTIONS = 2


def approve(
    wing: Wing,
    number: int | None,
    by: str | None,
    *,
    tell: Callable[[str], None],
    warn: Callable[[str], None],
    mind: Callable[[str], None] | None = None,
) -> int:
    """Send a held plan out, and return its number. `tell` hears of each step as it is done.

    It is refused if the record rules out some of its hours. If it is out of date in a lesser way,
    `mind` or else `warn` hears how before it goes, and may raise an error to keep it back.
    """
    from service.night.sending import deliver

    with wing.store.reading() as records:
        plan_id = _held_plan(records, number)
        doubt = _fit_to_send(records, plan_id, wing.as_of())
    if doubt:
        (mind or warn)(doubt)
    message = _decide(wing, plan_id, "approved", by)[1]
    tell(message)
    for attempt in deliver(wing, warn):
        if not attempt.failed:
            tell(attempt.message)
    _file_decision(wing, plan_id)
    return plan_id


def reject(
    wing: Wing, number: int | None, by: str | None, reason: str, *, tell: Callable[[str], None]
) -> None:
    """Drop a held plan. The last approved one stays in force."""
    plan_id, message = _decide(wing, number, "rejected", by, reason)
    tell(message)
    _file_decision(wing, plan_id)


def awaiting_approval(wing: Wing) -> list[int]:
    with wing.store.reading() as records:
        return records.deliveries.held_plans()


def brief_of(wing: Wing, number: int | None, file: Path | None, day: date | None) -> Path:
    """Write the commander's page of a plan, by default the newest."""
    if file and file.exists():
        raise InputError.because(f"{file} exists already.", "Give the page another name.")
    with wing.store.reading() as records:
        version = numbered_plan(records, number, wing.as_of(day))
    return write_brief(wing, version.id, file, as_made=False)


def _held_plan(records: Records, number: int | None) -> int:
    """Return the number of the plan that awaits approval. Raises InputError if it is another."""
    held = records.deliveries.held_plans()
    if not held:
        raise InputError("No plan awaits approval.")
    if number is not None and number not in held:
        raise InputError(f"Plan {number} does not await approval. Plan {held[0]} does.")
    return held[0] if number is None else number


def objections(wing: Wing, version: PlanVersion) -> tuple[str, str]:
    """Say why a held plan cannot go out, and how it is out of date. Either may be empty."""
    with wing.store.reading() as records:
        news = _news_for_approval(records, version, wing.as_of())
    return _why_refused(version, news), out_of_date(f"Plan {version.id}", news)


def _fit_to_send(records: Records, plan_id: int, now: AsOf) -> str:
    """Say how a plan is out of date, if it is. Raises InputError if it must not go out."""
    version = records.plans.get(plan_id)
    assert version
    news = _news_for_approval(records, version, now)
    if refusal := _why_refused(version, news):
        raise InputError.because(refusal, *REPLAN)
    return out_of_date(f"Plan {plan_id}", news)


def _news_for_approval(records: Records, version: PlanVersion, now: AsOf) -> Sequence[News]:
    """List what a held plan does not know today, or what rules it out as of its own day."""
    news = read_plan_today(records, version, now).news
    if version.basis.day == now.day or any(each.rules_out for each in news):
        return news
    then = read_plan_today(records, version, AsOf(version.basis.day, whole_day=True)).news
    return then if any(each.rules_out for each in then) else news


def _why_refused(version: PlanVersion, news: Sequence[News]) -> str:
    """Say which hours of a plan the record rules out, and what has happened to those aircraft."""
    tails = {each.tail for each in news if each.rules_out}
    if not tails:
        return ""
    causes = "; ".join(each.words for each in news if each.tail in tails)
    return f"Plan {version.id} cannot go out, as it has hours that the record rules out: {causes}."


def _decide(
    wing: Wing,
    number: int | None,
    state: Literal["approved", "rejected"],
    by: str | None = None,
    reason: str = "",
) -> tuple[int, str]:
    """Let a held plan go out, or drop it. Returns its number and what was recorded, in words."""
    signature = wing.signature()
    who = checked_text((by or "").strip(), Option("by"), LONGEST_SIGNATURE) or signature.who
    decision = Decision(
        state, who, signature.at, checked_text(reason, Option("reason"), MAX_REASON_LENGTH)
    )
    with wing.store.writing() as records:
        plan_id = _held_plan(records, number)
        if state == "approved":
            # Again, since an order may have come in while the officer read the warning.
            _fit_to_send(records, plan_id, wing.as_of())
        records.plans.decide(plan_id, decision)
        if state == "approved":
            records.deliveries.release(plan_id)
        else:
            records.deliveries.drop_held(plan_id)
        entered = "" if who == signature.who else f", entered by {signature.who}"
        message = f"Plan {plan_id} {state} by {who}{entered}{f' ({reason})' if reason else ''}."
        run_id = records.runs.of_plan(plan_id).id
        records.runs.note(run_id, [RunEvent(signature.at, "approval", message)])
    return plan_id, message


def write_brief(
    wing: Wing, plan_id: int, path: Path | None = None, *, as_made: bool = True
) -> Path:
    """Write the commander's page, by default to approval/latest.html."""
    path = path or wing.home / BRIEFS / "latest.html"
    write_whole(path, brief_page(wing, plan_id, as_made=as_made).encode())
    return path


def brief_page(wing: Wing, plan_id: int, *, as_made: bool = False) -> str:
    """Return the commander's page. It says how the plan is out of date, unless `as_made`."""
    from publishing.pages.render import brief

    with wing.store.reading() as records:
        version = records.plans.get(plan_id)
        assert version
        signed = records.plans.id_signed_before(plan_id)
        # Plans may have gone out since the last signature, if approval was off for a while.
        since_id = signed if version.decision and signed else version.previous_id
        since = records.plans.get(since_id) if since_id else None
    return brief(version, since, wing.zone, [] if as_made else _since_it_was_made(wing, version))


def _since_it_was_made(wing: Wing, version: PlanVersion) -> list[str]:
    """Say what a plan's page must be read with today, and which aircraft are newly in doubt."""
    with wing.store.reading() as records:
        today = read_plan_today(records, version, wing.as_of())
    notices = today.notices(None)
    if version.id in awaiting_approval(wing):
        refusal, doubt = objections(wing, version)
        notices = [refusal or doubt] if doubt else []
    new = [each.message for each in today.cautions if each not in version.basis.cautions]
    as_made = "What follows is the plan as it was made."
    return [" ".join([*notices, *new[:MOST_CAUTIONS], as_made])] if notices else []


def _file_decision(wing: Wing, plan_id: int) -> Path:
    """Keep the page of a plan that was decided on, with who did so and when."""
    write_brief(wing, plan_id)
    return write_brief(wing, plan_id, wing.home / BRIEFS / f"plan-{plan_id:05}.html")
