"""Photograph every page of a wing in the browser, at the widths of a desk and of a phone.

It works on a copy of the home. It needs Chromium and the `test` extra.
"""

import argparse
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from service.history import read_history
from service.status import read_status
from service.wing import open_wing
from tests.support.browser import chromium
from tests.support.web import Server, served
from webui.templating import url

WIDTHS = {"desk": 1280, "phone": 390}


def pages(server: Server) -> Iterator[tuple[str, str | None, str]]:
    """Each page's name, the token that sees it, and its address."""
    if not server.site.home.exists():
        yield "start", server.first_token, "/start"
        return
    view = read_status(wing := open_wing(server.site.home)).view
    aircraft = max(view.aircraft.values(), key=lambda each: each.residual_hours)
    tail, squadron = aircraft.tail, aircraft.squadron
    officer = server.person("Planning officer", "officer")
    own = server.person(f"{squadron} ops", "squadron", squadron)
    good = officer.upload("Date,Tail,Hours,Pilot", f"{view.day},{tail},1.5,A")
    bad = officer.upload("Date,Kite,Time up", f"{view.day},X{tail},1:75")
    for change in ({"docks": "+1"}, {"hours": "+20%", "squadron": squadron}):
        officer.finish(officer.submit("/whatif", **change))
    pin = officer.submit("/aircraft/pin-hours", tail=tail, period="2", hours="5")
    officer.finish(pin)
    yield "sign-in", None, "/sign-in"
    yield from ((name, own.token, path) for name, path in (("own", "/"), ("own-due", "/due")))
    paths = {
        "today": "/",
        **{
            name: f"/{name}"
            for name in ("plan", "schedule", "fleet", "docks", "due", "whatif", "records", "access")
        },
        "squadron": url("/squadron", name=squadron),
        "aircraft": url("/aircraft", tail=tail),
        "review": good.url.path,
        "refused": bad.url.path,
        "undo": f"/undo/{read_history(wing, 1).imports[0].id}",
        "pin": pin.url.path,
        "missing": "/nowhere",
    }
    yield from ((name, officer.token, path) for name, path in paths.items())
    yield "solve", officer.token, officer.submit("/whatif", most_flying="true").url.path


def photograph(home: Path, folder: Path) -> None:
    with served(home) as server, chromium() as browser:
        page, signed_in = browser.new_page(), None
        for name, token, path in pages(server):
            if token != signed_in:
                page.goto(server.url + url("/sign-in", token=(signed_in := token)))
            page.goto(server.url + path)
            for label, width in WIDTHS.items():
                page.set_viewport_size({"width": width, "height": 800})
                page.screenshot(path=folder / f"{name}-{label}.png", full_page=True)
                if page.evaluate("document.documentElement.scrollWidth") > width:
                    print(f"{name} is too wide for a {label}.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("home", type=Path)
    parser.add_argument("folder", type=Path)
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        photograph(shutil.copytree(options.home, Path(scratch, "home")), options.folder)
        photograph(Path(scratch, "empty"), options.folder)


if __name__ == "__main__":
    main()
