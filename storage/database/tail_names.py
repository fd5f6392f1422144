"""An aircraft is stored under its first tail for good, and shown under its latest."""

from collections.abc import Mapping
from typing import Any

from planner.model.plan import Json

# The keys of a stored plan whose values are mappings by tail.
_BY_TAIL = ("aircraft", "flown")
# The key of the records of checks, which are most of a large plan and name no aircraft.
_NO_TAILS = "checks"


class TailNames:
    def __init__(self, present_by_stored: Mapping[str, str]) -> None:
        self._present = {old: new for old, new in present_by_stored.items() if old != new}
        self._stored = {new: old for old, new in self._present.items()}
        # Whether any aircraft has been renamed.
        self.any = bool(self._present)

    def present(self, stored: str) -> str:
        return self._present.get(stored, stored)

    def stored(self, present: str) -> str:
        return self._stored.get(present, present)

    def present_json(self, data: Json) -> Json:
        return _renamed(data, self._present) if self.any else data

    def stored_json(self, data: Json) -> Json:
        return _renamed(data, self._stored) if self.any else data


def _renamed(data: Json, names: Mapping[str, str]) -> Json:
    """Return part of a stored plan with its tails renamed, except those inside sentences."""

    def value_of(key: str, value: Any) -> Any:
        if isinstance(value, list):
            return [value_of(key, item) for item in value]
        if isinstance(value, dict) and key in _BY_TAIL:
            return {names.get(tail, tail): value_of("", item) for tail, item in value.items()}
        if isinstance(value, dict) and key != _NO_TAILS:
            return _renamed(value, names)
        return names.get(value, value) if key == "tail" else value

    return {
        key: value_of("" if isinstance(value, list) else key, value) for key, value in data.items()
    }
