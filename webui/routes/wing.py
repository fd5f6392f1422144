"""The wing's own page, and its grids: each is typed in, shown with its effect, and recorded."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated

from fastapi import Depends, HTTPException, Query, Request, Response

from planner.errors import Advice, InputError
from planner.remedies import Command
from planner.words import counted
from service.grids.by_aircraft import DueSheet
from service.grids.by_period import Filling, PeriodSheet
from service.grids.by_row import RowSheet
from service.grids.recording import SHEETS, read_sheet, record_sheet
from service.grids.sheet import SheetChoice, TypedSheet, at_cell, figure_in, hours_in
from service.settings.changes import names_in
from service.settings.reach import TOPICS
from service.wing import Wing
from webui.answers import own_path, page, redirect, redirect_with
from webui.links import url
from webui.notices import Notice
from webui.routing import OFFICERS, WHOLE_WING, ThisWing, router_for
from webui.setting_problems import FormProblems
from webui.typed import Texts, Typed, TypedForm, clash_words, marks_of

readers, officers = router_for(WHOLE_WING), router_for(OFFICERS)
routers = readers, officers

_EMPTY_LINES, _MORE_LINES = 1, 3
_MOST_PAGES = 100


def _choice(
    of: str = "", page: Annotated[int, Query(ge=-_MOST_PAGES, le=_MOST_PAGES)] = 0
) -> SheetChoice:
    return SheetChoice(of, page)


Chosen = Annotated[SheetChoice, Depends(_choice)]


@dataclass(slots=True)
class GridForm:
    """A sheet, with what this person has typed over it."""

    sheet: TypedSheet
    own: dict[str, str] = field(default_factory=dict)
    problems: FormProblems = field(default_factory=FormProblems)
    # What the last filling did, and what its fields held.
    said: str = ""
    tool: Mapping[str, str] = field(default_factory=dict)

    @property
    def texts(self) -> dict[str, str]:
        return self.sheet.present | self.own

    @property
    def shown(self) -> Texts:
        return {name: [text] if text else [] for name, text in self.sheet.present.items()}

    def take(self, typed: TypedForm) -> None:
        """Put in what this person changed, and object where somebody else has changed it too."""
        sheet = self.sheet
        if isinstance(sheet, RowSheet):
            sheet.add_lines(int(count) if (count := typed.one("new_lines")[:3]).isdecimal() else 0)
        # A line that somebody has added since was not on this person's page.
        keys = set(typed.one("lines").split())
        shown = {n: texts for n, texts in self.shown.items() if n.partition(".")[0] in keys}
        self.own = {name: "".join(texts[:1]) for name, texts in typed.own_changes(shown).items()}
        for name in typed.clashes(shown):
            self.problems.add(name, clash_words(shown[name]))
        if isinstance(sheet, RowSheet):
            for key in sorted(keys - {line.key for line in sheet.lines}):
                self._keep_line(sheet, key, typed)
        elif keys != {line.key for line in sheet.lines}:
            self.problems.add("", "The lines of this page have changed. Look at them again.")

    def _keep_line(self, sheet: RowSheet, key: str, typed: TypedForm) -> None:
        """Keep as a new line one that this person changed, and that has left the record since."""
        names = {column.header: f"{key}.{column.header}" for column in sheet.columns}
        if not all(typed.had_shown(name, typed.texts.get(name, ())) for name in names.values()):
            line = {header: typed.one(name) for header, name in names.items()}
            self.own |= sheet.with_lines(self.texts, [line])
            words = "Somebody has changed or removed a line meanwhile. Yours is now a new line."
            self.problems.add("", words)


@readers.get("/wing")
def wing_page(request: Request, wing: ThisWing) -> Response:
    return page(
        request,
        "wing.html",
        sheets=[read_sheet(wing, kind, SheetChoice()) for kind in SHEETS if kind != "due"],
        due=DueSheet,
        topics=[(t, len(names_in(t, wing.settings)) if t.each else 0) for t in TOPICS],
    )


@readers.get("/wing/{grid}")
def grid_page(request: Request, wing: ThisWing, grid: str, choice: Chosen) -> Response:
    return _show(request, GridForm(_sheet(wing, grid, choice)))


@officers.post("/wing/{grid}")
def type_in(request: Request, wing: ThisWing, grid: str, choice: Chosen, typed: Typed) -> Response:
    form, step = GridForm(_sheet(wing, grid, choice)), typed.one("step")
    form.take(typed)
    form.tool = {name: typed.one(name) for name in typed.texts if "." not in name}
    if typed.one("go"):
        address = own_path(typed.one("go"))
        return _show(request, form, leaving_for=address) if form.own else redirect(address)
    try:
        if step in ("preview", "record") and not form.problems:
            return _preview_or_record(request, wing, form, typed)
        cells, form.said = _with_tool(form, step, typed)
        form.own |= cells
    except InputError as error:
        form.problems.at_fields(error.refusals)
    return _show(request, form)


def _preview_or_record(request: Request, wing: Wing, form: GridForm, typed: TypedForm) -> Response:
    sheet, confirmed = form.sheet, typed.one("seen") if typed.one("step") == "record" else ""
    receipt = record_sheet(wing, sheet, form.texts, confirmed)
    if receipt.import_id is None:
        return _show(request, form, "grid_preview.html", receipt=receipt, is_again=bool(confirmed))
    remake = Command("reschedule" if sheet.kind == "tasking" else "replan")
    done = f"{sheet.title}: recorded {counted(len(receipt.changes), 'change')}."
    notice = Notice(
        [Advice(done, "To plan by it now: ", remake)], receipt.warnings, import_id=receipt.import_id
    )
    return redirect_with(request, _address(sheet, sheet.tab, sheet.page), notice)


def _with_tool(form: GridForm, step: str, typed: TypedForm) -> tuple[dict[str, str], str]:
    """Return the cells that one of the page's tools fills in, and what to say of them."""
    sheet = form.sheet
    if step == "more" and isinstance(sheet, RowSheet):
        sheet.add_lines(_MORE_LINES)
    if step not in ("fill", "last year", "percent") or isinstance(sheet, DueSheet):
        return {}, ""
    percent = figure_in(typed.one("percent").replace("−", "-").rstrip("% ") or "0", "percent")
    if not -100 <= percent <= 1_000 or (step == "percent" and not percent):
        raise InputError(at_cell("percent", "Give a change from -100 to 1000, such as 10 or -5."))
    if isinstance(sheet, RowSheet):
        return (sheet.by_percent if step == "percent" else sheet.as_last_year)(form.texts, percent)
    assert isinstance(sheet, PeriodSheet)
    if (source := typed.one("source")) == "figure":
        hours_in(typed.one("figure"), "figure")
    first, last, column = map(typed.one, ("first", "last", "column"))
    return sheet.filled(
        form.texts, Filling(source, percent, typed.one("figure"), first, last, column)
    )


def _sheet(wing: Wing, kind: str, choice: SheetChoice) -> TypedSheet:
    if kind not in SHEETS:
        raise HTTPException(404, "There is nothing at this address.")
    return read_sheet(wing, kind, choice)


def _address(sheet: TypedSheet, tab: str, page: int) -> str:
    return url(f"/wing/{sheet.kind}", of=tab or None, page=page or None)


def _show(request: Request, form: GridForm, template: str = "grid.html", **own: object) -> Response:
    sheet, is_officer = form.sheet, request.state.caller.person.role == "officer"
    own.setdefault("leaving_for", "")
    hidden = {}
    if isinstance(sheet, RowSheet):
        if is_officer and all(sheet.is_changed(line, form.texts) for line in sheet.new_lines):
            sheet.add_lines(_EMPTY_LINES)
        hidden["new_lines"] = str(len(sheet.new_lines))
    hidden |= {"was": marks_of(form.shown), "lines": " ".join(line.key for line in sheet.lines)}
    return page(
        request,
        template,
        form=form,
        sheet=sheet,
        texts=form.texts,
        present=sheet.present,
        hidden=hidden,
        line_names=[(line.key, line.label) for line in sheet.lines],
        has_rows=isinstance(sheet, RowSheet),
        has_periods=isinstance(sheet, PeriodSheet),
        address=lambda tab=sheet.tab, page=sheet.page: _address(sheet, tab, page),
        **own,
    )
