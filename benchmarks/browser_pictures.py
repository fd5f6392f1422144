"""Photograph every page of a wing in the browser, at the widths of a desk and of a phone.

It works on a copy of the home. It needs Chromium and the `test` extra.
"""

import argparse
import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from service.grids.recording import SHEETS
from service.history import read_history
from service.settings.changes import names_in
from service.settings.reach import TOPICS
from service.status import read_status
from service.wing import open_wing
from tests.support.browser import chromium
from tests.support.web import Server, served
from webui.templating import url

WIDTHS = {"desk": 1280, "phone": 390}
_OFFICERS_PAGES = """plan brief schedule fleet docks due outlook outlook/score parts part/add
part/fit records wing access upkeep nowhere"""
_ORDERS = "add", "done", "down", "extend", "set", "set-check", "work"
_SIZE = "[document.documentElement.scrollWidth, document.documentElement.scrollHeight]"
# A page's name, the token that sees it, and its address.
Shot = tuple[str, str | None, str]


def pages(server: Server) -> Iterator[Shot]:
    """Yield every page. Those that need a task's result wait for it."""
    if not server.site.home.exists():
        yield "start", server.first_token, "/start"
        return
    view = read_status(wing := open_wing(server.site.home)).view
    aircraft = max(view.aircraft.values(), key=lambda each: each.residual_hours)
    tail, squadron = aircraft.tail, aircraft.squadron
    officer = server.person("Planning officer", "officer")
    own = server.person(f"{squadron} ops", "squadron", squadron)
    officer.finish(officer.submit("/reschedule"))
    yield "sign-in", None, "/sign-in"
    reports = (f"report/{name}" for name in ("schedule", "sortie", "broken", "back", "sent"))
    yield "own", own.token, "/"
    yield from _named(("due", "schedule", "outlook", *reports), own.token, "own-")
    yield "today", officer.token, "/"
    yield from _named(_OFFICERS_PAGES.split(), officer.token)
    yield from _named((f"wing/{kind}" for kind in SHEETS), officer.token)
    for topic in TOPICS:
        yield from _named([f"settings/{topic.slug}"], officer.token)
        if topic.each:
            first = next(iter(names_in(topic, wing.settings)), "")
            yield (
                f"settings-{topic.slug}-form",
                officer.token,
                f"/settings/{topic.slug}?name={first}",
            )
    good = officer.upload("Date,Tail,Hours,Pilot", f"{view.day},{tail},1.5,A")
    bad = officer.upload("Date,Kite,Time up", f"{view.day},X{tail},1:75")
    paths = {
        "squadron": url("/squadron", name=squadron),
        "tick-off": url("/report/schedule", squadron=squadron),
        "aircraft": url("/aircraft", tail=tail),
        "steer": url("/steer", tail=tail),
        **{f"order-{name}": url(f"/aircraft/{name}", tail=tail) for name in _ORDERS},
        "review": good.url.path,
        "refused": bad.url.path,
        "undo": f"/undo/{read_history(wing, 1).imports[0].id}",
    }
    yield from ((name, officer.token, path) for name, path in paths.items())
    for part in aircraft.parts[:1]:
        yield "part", officer.token, url("/part", serial=part.serial)
    what_if = officer.finish(officer.submit("/whatif", hours="+20%", squadron=squadron))
    yield "a-what-if", officer.token, what_if.url.path
    yield "whatif", officer.token, "/whatif"
    yield "task", officer.token, officer.submit("/whatif", docks="+1").url.path


def _named(paths: Iterable[str], token: str, prefix: str = "") -> Iterator[Shot]:
    return ((prefix + path.replace("/", "-"), token, f"/{path}") for path in paths)


def photograph(home: Path, folder: Path, only: str) -> None:
    """Save the pictures of the pages whose names match, and print how long each page is."""
    with served(home) as server, chromium() as browser:
        page, signed_in = browser.new_page(), None
        page.set_default_timeout(120_000)
        for name, token, path in pages(server):
            if not re.search(only, name):
                continue
            if token != signed_in:
                page.goto(server.url + url("/sign-in", token=(signed_in := token)))
            sizes = []
            page.goto(server.url + path)
            for label, width in WIDTHS.items():
                page.set_viewport_size({"width": width, "height": 800})
                # A page lays its tables out for a phone as it loads.
                page.evaluate("globalThis.stackWideTables?.()")
                page.screenshot(path=folder / f"{name}-{label}.png", full_page=True)
                wide, long = page.evaluate(_SIZE)
                sizes.append(f"{long:6,} px on a {label}" + " (TOO WIDE)" * (wide > width))
            print(f"{name:26}", *sizes, flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("home", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", default="", help="a pattern for the names of the pages")
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        for home in shutil.copytree(options.home, Path(scratch, "home")), Path(scratch, "empty"):
            photograph(home, options.folder, options.only)


if __name__ == "__main__":
    main()
