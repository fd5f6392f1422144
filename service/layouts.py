"""The wing's saved layouts can be listed, amended and removed."""

from dataclasses import asdict, replace

from planner.errors import InputError
from planner.model.plan import Json
from planner.words import listed, one_of
from saved_tables.field_words import field_words
from saved_tables.options import SavedLayout
from service.reading_options import with_flags
from service.settings.layout_file import layout_edit
from service.settings.settings_file import SettingsFile
from service.wing import Wing


def saved_layouts(wing: Wing) -> dict[str, SavedLayout]:
    """Return the layouts of the wing's settings, by name."""
    return dict(wing.settings.table_options.layouts)


def layouts_json(wing: Wing) -> Json:
    """Return every saved layout with all its keys."""
    return {"layouts": [{"name": n, **asdict(each)} for n, each in saved_layouts(wing).items()]}


def layout_lines(layout: SavedLayout) -> list[str]:
    """Say which files a layout is for, and then how it reads them."""
    headers = listed(f'"{header}"' for header in layout.headers)
    whose = f"the files of {layout.squadron}" if layout.squadron else "any file"
    scope = f"For {whose} with {'exactly' if layout.exact else 'at least'} the headers {headers}."
    said = {
        "table": layout.table,
        "date order": layout.date_order,
        "decimal mark": layout.decimal,
        "time": layout.time,
        "time zone": layout.timezone,
    }
    parts = [f"{what}: {value}" for what, value in said.items() if value]
    parts += [f'"{header}" holds {field_words(field)}' for header, field in layout.columns.items()]
    parts += [f'"{header}" is in {unit}' for header, unit in layout.units.items()]
    parts += [f'"{word}" means {state}' for word, state in layout.states.items()]
    parts += [f"{tail} is not the wing's" for tail in layout.other_tails]
    parts += ["checks that the wing lacks are passed over"] if layout.skip_new_checks else []
    return [scope if headers else "For files that are read by its name.", "; ".join(parts)]


def amend_layout(
    wing: Wing,
    name: str,
    flags: SavedLayout,
    squadron: str | None = None,
    exact: bool | None = None,
) -> str:
    """Put `flags` into a layout, and say so. A `squadron` of "" makes it any sender's."""
    name, layout = _named(wing, name)
    with_flags(wing.settings.table_options, flags, None, None)
    if flags == SavedLayout() and squadron is None and exact is None:
        raise InputError(f'Say what to change in the layout "{name}".')
    if squadron:
        with wing.store.reading() as records:
            squadron = one_of(records.ledger.roster().squadrons, squadron, "squadron")
    amended = replace(
        layout.amended(flags),
        squadron=layout.squadron if squadron is None else squadron or None,
        exact=layout.exact if exact is None else exact,
    )
    _write(wing, name, amended)
    return f'Amended the layout "{name}". What was recorded by it stays as it was read.'


def remove_layout(wing: Wing, name: str) -> str:
    """Remove a layout, and say so."""
    name, _ = _named(wing, name)
    _write(wing, name, None)
    return f'Removed the layout "{name}". What was recorded by it stays as it was read.'


def _named(wing: Wing, name: str) -> tuple[str, SavedLayout]:
    layouts = saved_layouts(wing)
    name = one_of(layouts, name, "saved layout")
    return name, layouts[name]


def _write(wing: Wing, name: str, layout: SavedLayout | None) -> None:
    config = SettingsFile.of(wing.home)
    config.save(config.draft(layout_edit(name, layout)))
