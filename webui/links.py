"""The addresses of the server's own pages."""

from urllib.parse import urlencode


def url(path: str, /, **query: object) -> str:
    """Make an address. Names go in the query, where any text is safe, and a None is left out."""
    given = {name: value for name, value in query.items() if value is not None}
    return f"{path}?{urlencode(given)}" if given else path
