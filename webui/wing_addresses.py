"""Where each setting and each of the wing's own tables is edited."""

from service.settings.described import Key
from service.settings.reach import split_name, topic_of
from webui.links import url

# The kinds of table that have a grid.
GRIDS = ("requirements", "station", "tasking", "missions", "holidays")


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
    return f"/wing/{kind}" if kind in GRIDS else None
