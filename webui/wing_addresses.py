"""Where each setting and each of the wing's own tables is edited."""

from planner.remedies import Command
from service.grids.recording import SHEETS
from service.settings.described import Key
from service.settings.reach import split_name, topic_of
from webui.links import url


def setting_address(key: Key) -> str | None:
    """Return the address of the form for a setting or a section, or None if it has none.

    The form of a check, a station or a reserve that does not exist yet offers to add it.
    """
    if (topic := topic_of(key)) is None:
        return None
    name, path = split_name(key)
    address = url(f"/settings/{topic.slug}", name=name or None)
    return f"{address}#{path}" if "." in path else address


def grid_address(kind: str) -> str | None:
    """Return the address of the grid for a kind of table, or None if it has none."""
    return f"/wing/{kind}" if kind in SHEETS else None


def grid_link(command: Command) -> tuple[str, str] | None:
    """Return the title and the address of the grid that does a command's work, if one does."""
    given = {option.name: option.value for option in command.options}
    kind = given.get("table", "") if command.name == "ingest" else ""
    if command.name == "aircraft set" and "check" in given and not command.arguments:
        kind = "due"
    if (address := grid_address(kind)) is None:
        return None
    return SHEETS[kind].title, url(address, of=given.get("check") or None)
