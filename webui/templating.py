"""The templates, with the charts of the printed pages and the words that they share."""

import re
from functools import cache
from importlib.resources import files
from urllib.parse import urlencode

from jinja2 import ChoiceLoader, Environment, PackageLoader
from markupsafe import Markup, escape

from planner.errors import Refusal
from planner.reports.due.wording import left_cells, note_text, when_text
from planner.reports.figures.standing import residual
from planner.reports.quality import flyability_phrases, pin_cost, quality
from planner.reports.wording import describe, pins_text
from planner.words import local_time, plain
from publishing.pages.render import environment
from publishing.schedule.files import TEMPLATE_HELPERS
from webui.remedy_words import in_browser


@cache
def templates() -> Environment:
    found = environment(ChoiceLoader([PackageLoader("webui"), PackageLoader("publishing.pages")]))
    found.auto_reload = False
    found.filters |= {"message": _message, "local_time": local_time}
    helpers = describe, flyability_phrases, left_cells, note_text, pin_cost, quality, residual
    found.globals |= {each.__name__: each for each in (*helpers, pins_text, when_text, url)}
    found.globals |= TEMPLATE_HELPERS
    return found


@cache
def asset(name: str) -> str:
    return (files("webui") / "static" / name).read_text("utf-8")


@cache
def stylesheet() -> str:
    shared = files("publishing.pages") / "templates"
    charts, schedule = ((shared / f"{n}.css").read_text("utf-8") for n in ("charts", "schedule"))
    return charts + asset("site.css") + schedule


def url(path: str, **query: object) -> str:
    """Names go in the query, where any text is safe. A None is left out."""
    given = {name: value for name, value in query.items() if value is not None}
    return f"{path}?{urlencode(given)}" if given else path


def _message(words: str | Refusal) -> Markup:
    """Escape a message, and set what it quotes between backticks as code."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(plain(in_browser(words))))))
