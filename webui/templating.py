"""The templates, with the charts of the printed pages and the words that they share."""

import secrets
from datetime import UTC, date, datetime
from functools import cache, partial
from importlib.resources import files

from jinja2 import ChoiceLoader, Environment, PackageLoader, pass_context
from jinja2.runtime import Context
from markupsafe import Markup

from planner.errors import Refusal
from planner.people_dates import dated, moment_text
from planner.reports.due.wording import left_cells, note_text, when_text
from planner.reports.figures.standing import residual
from planner.reports.quality import flyability_phrases, pin_cost, quality
from planner.reports.wording import describe, pins_text, total_cells
from planner.words import hours_text
from publishing.pages.render import environment
from publishing.schedule.files import TEMPLATE_HELPERS
from service.settings.labels import in_units
from webui.in_tenths import in_tenths
from webui.links import url as url
from webui.officers_words import in_officers_words
from webui.remedy_words import stored_words, with_controls
from webui.steering import steering_of


@cache
def templates() -> Environment:
    found = environment(ChoiceLoader([PackageLoader("webui"), PackageLoader("publishing.pages")]))
    found.auto_reload = False
    found.filters |= {"message": _message, "stored": stored_words}
    found.filters |= {"dated": _dated, "local_time": moment_text, "in_units": in_units}
    found.filters["duration"] = lambda seconds: in_tenths(hours_text(seconds))
    found.globals["new_token"] = partial(secrets.token_hex, 8)
    helpers = describe, flyability_phrases, left_cells, note_text, pin_cost, quality, residual
    found.globals |= {
        each.__name__: each
        for each in (*helpers, pins_text, steering_of, total_cells, when_text, url)
    }
    found.globals |= TEMPLATE_HELPERS
    return found


@cache
def asset(name: str) -> str:
    return (files("webui") / "static" / name).read_text("utf-8")


@cache
def stylesheet() -> str:
    """Return every style of static/ but the sign-in page's, with the site's own first."""
    shared = files("publishing.pages") / "templates"
    charts, schedule = ((shared / f"{n}.css").read_text("utf-8") for n in ("charts", "schedule"))
    names = {each.name for each in (files("webui") / "static").iterdir()}
    further = sorted(n for n in names - {"site.css", "sign-in.css"} if n.endswith(".css"))
    return charts + asset("site.css") + schedule + "".join(map(asset, further))


@pass_context
def _message(context: Context, words: str | Refusal) -> Markup:
    """Write a message with the controls that its reader may use. A page may give its `mend`."""
    role, mend = context["person"].role, context.get("mend")
    return in_officers_words(with_controls(words, role, mend, _today(context)))


@pass_context
def _dated(context: Context, shown: object, beside: str = "") -> str:
    """Write a date, or a text with dates and hours in it, for people."""
    return in_tenths(dated(str(shown), _today(context)), beside)


def _today(context: Context) -> date:
    return datetime.now(wing.zone if (wing := context.get("wing")) else UTC).date()
