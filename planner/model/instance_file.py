"""Reading an instance file, and refusing one with the place and the cause of each problem."""

import json
from collections import Counter
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from planner.errors import InputError
from planner.model import instance_schema as schema
from planner.model.consistency import MAX_AIRCRAFT, MAX_PERIODS, contradictions, too_large
from planner.model.from_schema import instance_from
from planner.model.instance import (
    Instance,
)
from planner.model.plan import Json

MAX_FILE_BYTES = 50_000_000
# Each takes many times its bytes in memory. The largest fleet needs fewer than half of these.
MAX_OBJECTS_AND_LISTS = 1_000_000
MAX_KEYS = 2 * MAX_PERIODS
MAX_PROBLEMS_SHOWN = 50
# Past this many, listing them would take longer than it is worth.
MAX_PROBLEMS_COUNTED = 100_000
_LONGEST_SHOWN = 60


def read_instance(path: str | PathLike[str]) -> Instance:
    """Read an instance file. Raise InputError, naming each problem's place and cause."""
    try:
        with Path(path).open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error
    if len(content) > MAX_FILE_BYTES:
        raise InputError(f"{path}: is past the limit of {MAX_FILE_BYTES // 10**6} MB")
    if content.count(b"{") + content.count(b"[") > MAX_OBJECTS_AND_LISTS:
        raise InputError(
            f"{path}: is past the limit of {MAX_OBJECTS_AND_LISTS:,} objects and lists"
        )
    try:
        # Given bytes, the parser tells UTF-8 from UTF-16 and drops a byte-order mark.
        data = json.loads(content, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        place = f"{path}, line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: is not JSON: {error.msg}") from error
    except UnicodeDecodeError as error:
        raise InputError(f"{path}: is not UTF-8 or UTF-16 text. Save it as UTF-8.") from error
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: is not an instance: {error}") from error
    return instance_from_json(data, str(path))


def instance_from_json(data: object, source: str = "instance") -> Instance:
    """Check and convert parsed JSON. `source` names it in messages."""
    if reason := too_large(*_size(data)):
        raise InputError(f"{source}: {reason}")
    try:
        instance = instance_from(schema.InstanceFile.model_validate(data))
        problems = list(islice(contradictions(instance), MAX_PROBLEMS_COUNTED))
    except ValidationError as error:
        if (count := error.error_count()) > MAX_PROBLEMS_COUNTED:
            raise InputError(f"{source}: is not an instance: it has {count:,} problems") from None
        problems = [describe_error(details) for details in error.errors(include_url=False)]
    except InputError as error:
        problems = list(error.problems)
    if not problems:
        return instance
    if len(problems) > MAX_PROBLEMS_SHOWN:
        problems[MAX_PROBLEMS_SHOWN:] = [
            f"and {len(problems) - MAX_PROBLEMS_SHOWN:,} more problems"
        ]
    raise InputError(*(f"{source}, {problem}" for problem in problems))


def _without_repeats(pairs: list[tuple[str, Any]]) -> Json:
    """Make a JSON object of these pairs. Raise ValueError for a repeated key, or too many."""
    if len(pairs) > MAX_KEYS:
        raise ValueError(f"an object has more than {MAX_KEYS:,} keys")
    if len(members := dict(pairs)) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise ValueError(f'the key "{key}" appears twice in one object')
    return members


def _size(data: Any) -> tuple[int, int]:
    """Count the aircraft and periods of parsed JSON, before the slower check of each value."""

    def listed(section: Any, key: str) -> list[Any]:
        found = section.get(key) if isinstance(section, dict) else None
        return found if isinstance(found, list) else []

    squadrons = listed(data, "squadrons")
    aircraft = sum(len(listed(each, "aircraft")) for each in islice(squadrons, MAX_AIRCRAFT))
    return aircraft, len(listed(data, "station_hours"))


def describe_error(error: ErrorDetails) -> str:
    """Word one of pydantic's errors as "place: cause"."""
    steps = (f"[{s}]" if isinstance(s, int) else f".{s}" for s in error["loc"] if str(s).strip())
    place = "".join(steps).removeprefix(".") or "top level"
    return f"{place}: {error_cause(error)}"


def error_cause(error: ErrorDetails) -> str:
    """Say what is wrong with a key, in words that follow its name."""
    match error["type"]:
        case "missing":
            return "is missing"
        case "extra_forbidden":
            return "is not a known key"
        case "model_type":
            cause = "should be an object"
        case _:
            cause = error["msg"].removeprefix("Value error, ").removeprefix("Input ")
    return f"{cause} (found {_beginning(error['input'])})"


def _beginning(value: object) -> str:
    """Return the start of a value's JSON, without writing out a rest that may be vast."""
    pieces = json.JSONEncoder(default=str).iterencode(value)
    return "".join(islice(pieces, _LONGEST_SHOWN))[:_LONGEST_SHOWN]
