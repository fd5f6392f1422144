"""The latest what-ifs are kept as files in the home, apart from the wing's records.

They are in no backup, and deleting them loses only the time that they took to plan.
"""

import json
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import count
from pathlib import Path

from pydantic import TypeAdapter

from planner.days.versions import PlanVersion
from planner.errors import InputError
from planner.model.plan import Json, Method
from planner.reports.diff import Change
from planner.study.proposal import Proposal
from storage.atomic import write_whole
from storage.database.plan_parts import BASIS, parts_of, version_from

MOST_KEPT = 8


@dataclass(frozen=True, slots=True)
class Asking:
    """This is all of a what-if but its two plans. It is stored, so a new field needs a default."""

    proposal: Proposal
    who: str
    at: datetime
    method: Method
    seconds: float
    # The plan in force and the newest import as it was asked, and what it moves of that plan.
    starts_from: int | None
    last_import: int | None
    moves: tuple[Change, ...] = ()
    warnings: tuple[str, ...] = ()
    # The answer to a question that came with it, such as the most that could be flown.
    findings: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class WhatIf:
    """This is a question with the plans that a replan makes without the change and with it."""

    # None if it could not be kept.
    number: int | None
    asking: Asking
    before: PlanVersion
    after: PlanVersion


_ASKING = TypeAdapter(Asking)


class WhatIfs:
    """This is the folder of a home's what-ifs. A number is never given out twice."""

    def __init__(self, home: Path) -> None:
        self._folder = home / "whatifs"

    def keep(self, new: WhatIf) -> WhatIf:
        """Store a what-if under the next number, and let the oldest go. Raises OSError."""
        self._folder.mkdir(exist_ok=True)
        for number in count(max(self._numbers(), default=0) + 1):
            with suppress(FileExistsError):
                self._file(number).touch(exist_ok=False)
                break
        stored = {"asking": _ASKING.dump_python(new.asking, mode="json")}
        stored |= {"before": parts_of(new.before), "after": parts_of(new.after)}
        write_whole(self._file(number), json.dumps(stored, separators=(",", ":")).encode())
        kept = [each for each in self._numbers() if self._file(each).stat().st_size]
        for old in (each for each in self._numbers() if each < kept[-MOST_KEPT:][0]):
            self._file(old).unlink(missing_ok=True)
        return replace(new, number=number)

    def get(self, number: int) -> WhatIf:
        """Return a what-if. Raises InputError if it was dropped, or its file cannot be read."""
        try:
            stored = json.loads(self._file(number).read_bytes())
            asking = _ASKING.validate_python(stored["asking"])
            before, after = (_version(asking, *stored[key]) for key in ("before", "after"))
        except (OSError, ValueError, KeyError, TypeError):
            raise InputError(f"What-if {number} is not kept. Ask it again.") from None
        return WhatIf(number, asking, before, after)

    def all(self) -> list[WhatIf]:
        """Return those that are kept, oldest first."""
        found = []
        for number in self._numbers():
            with suppress(InputError):
                found.append(self.get(number))
        return found

    def drop(self, number: int) -> None:
        """Forget a what-if. An empty file stays, to hold its number."""
        write_whole(self._file(number), b"")

    def _file(self, number: int) -> Path:
        return self._folder / f"{number}.json"

    def _numbers(self) -> list[int]:
        names = (file.stem for file in self._folder.glob("*.json"))
        return sorted(int(name) for name in names if name.isascii() and name.isdecimal())


def _version(asking: Asking, basis: Json, instance: Json, plan: Json) -> PlanVersion:
    """Read one of a what-if's two plans, which have no number."""
    read = BASIS.validate_python(basis)
    return version_from(0, asking.at, asking.starts_from, read, instance, plan)
