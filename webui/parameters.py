"""The parameters of a call to the API, which count alike in its query, its form and its JSON.

A route declares each once, as FastAPI's plain query parameter. Before FastAPI reads them, those of
the body are moved into the query, and any that would be ignored is refused.
"""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from difflib import get_close_matches
from typing import Any, TypeAlias, get_args, get_origin
from urllib.parse import urlencode

from fastapi import HTTPException, Request
from fastapi.dependencies.models import Dependant
from pydantic import BaseModel, TypeAdapter, ValidationError
from starlette.datastructures import QueryParams, UploadFile

from planner.errors import InputError
from planner.words import listed

Pairs: TypeAlias = list[tuple[str, str | UploadFile]]

# Some libraries add this to a query so that no cache answers it. It asks for nothing.
_CACHE_BUSTER = "_"
_LONGEST_SHOWN = 60
_NO_FORM = "The body is neither a form nor a JSON object."


async def sent_in_json(request: Request) -> Pairs | None:
    """Read a body that is JSON, or return None for a form. Refuses a body that is neither."""
    kind = request.headers.get("content-type", "").partition(";")[0].strip().lower()
    if kind == "multipart/form-data":
        return None
    body = (await request.body()).strip()
    # `curl -d '{"number": 3}'` calls its body a form.
    if kind == "application/x-www-form-urlencoded" and not body.startswith(b"{"):
        return None
    try:
        # As pairs, so that a name which is given twice is seen twice.
        given = json.loads(body or b"null", object_pairs_hook=tuple)
    except (ValueError, RecursionError):
        raise HTTPException(400, _NO_FORM) from None
    if not isinstance(given, tuple | None):
        raise HTTPException(400, _NO_FORM)
    return [(name, text) for name, value in given or () for text in _as_texts(name, value)]


def gather_into_query(request: Request, route: Dependant, body: Pairs) -> None:
    """Put all of a call's parameters in its query. Raises InputError if one cannot be honoured."""
    types, files = dict(_declared(route)), {each.alias for each in route.body_params}
    query = QueryParams(request.scope["query_string"]).multi_items()
    places = _by_name(query), _by_name(body)
    gathered: Pairs = []
    problems = []
    for name in dict.fromkeys(name for place in places for name in place if name != _CACHE_BUSTER):
        given = [place[name] for place in places if name in place]
        are_files = {isinstance(value, UploadFile) for values in given for value in values}
        if name in files:
            problems += [f"{name}: send it as a file of a multipart form."] * (False in are_files)
        elif name not in types:
            problems.append(_unknown(name, [*files, *types]))
        elif True in are_files:
            problems.append(f"{name}: send it as text, and not as a file.")
        elif len(differing := _different(types[name], given)) > 1:
            problems.append(f"{name}: it is given as both {listed(differing[:2])}. Give one.")
        else:
            gathered += ((name, value) for value in given[0])
    if problems:
        raise InputError(*problems)
    request.scope["query_string"] = urlencode(gathered, errors="replace").encode()


def _as_texts(name: str, value: object) -> Iterator[str]:
    """Write a JSON value as a form would hold it. A null is a parameter that is not given."""
    for each in value if isinstance(value, list) else [value]:
        if isinstance(each, list | tuple):
            raise InputError(f"{_quoted(name)} must be a text, a number, true or false.")
        if each is not None:
            yield each if isinstance(each, str) else json.dumps(each)


def _declared(route: Dependant) -> Iterator[tuple[str, Any]]:
    """Yield the name and the type of each parameter, also of those that a model groups."""
    for parameter in route.query_params:
        kind = parameter.field_info.annotation
        if get_origin(kind) is None and isinstance(kind, type) and issubclass(kind, BaseModel):
            yield from ((name, field.annotation) for name, field in kind.model_fields.items())
        else:
            yield parameter.alias, kind
    for dependency in route.dependencies:
        yield from _declared(dependency)


def _by_name(pairs: Iterable[tuple[str, object]]) -> dict[str, list[Any]]:
    found = defaultdict(list)
    for name, value in pairs:
        found[name].append(value)
    return found


def _different(kind: Any, given: list[list[str]]) -> list[str]:
    """Quote one of each value that was given, where `true` and `1` are the same flag."""
    if any(get_origin(each) is list for each in (kind, *get_args(kind))):
        return list({tuple(values): _quoted(", ".join(values)) for values in given}.values())
    texts = list(dict.fromkeys(text for values in given for text in values))
    if len(texts) > 1:
        with suppress(ValidationError):
            read = TypeAdapter(kind).validate_python
            texts = list({read(text): text for text in texts}.values())
    return list(map(_quoted, texts))


def _unknown(name: str, known: list[str]) -> str:
    if close := get_close_matches(name[:_LONGEST_SHOWN].lower(), known, n=1):
        advice = f'Did you mean "{close[0]}"?'
    else:
        advice = f"This route takes {listed(known) if known else 'none'}."
    return f"There is no parameter {_quoted(name)}. {advice}"


def _quoted(text: str) -> str:
    return f'"{text[:_LONGEST_SHOWN]}"'
