"""Where each setting and each of the wing's own tables is edited."""

from urllib.parse import urlencode

from service.settings.described import Key
from service.settings.reach import topic_of

# The kinds of table that have a grid.
GRIDS = ("requirements", "station", "tasking", "missions", "holidays")


def setting_address(key: Key) -> str | None:
    """Return the address of the form for a setting or a section, or None if it has none.

    The form of a check, a station or a reserve that does not exist yet offers to add it.
    """
    if key[:2] == ("tables", "layouts"):
        return "/layouts"
    if (topic := topic_of(key)) is None:
        return None
    names = [part for part in key if isinstance(part, str)]
    address = f"/settings/{topic.slug}"
    if topic.each and names[1:]:
        address += "?" + urlencode({"name": names.pop(1)})
    return f"{address}#{'.'.join(names[:3])}" if names[1:] else address


def grid_address(kind: str) -> str | None:
    """Return the address of the grid for a kind of table, or None if it has none."""
    return f"/wing/{kind}" if kind in GRIDS else None
