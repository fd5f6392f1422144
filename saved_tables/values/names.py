"""Tails, squadrons and ids are text, which a spreadsheet may have taken for a number."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection

from saved_tables.cells import Cell, CellError, plain, quoted, tidy, written
from saved_tables.writing import unguarded

LONGEST_NAME = 100
_WHOLE_NUMBER = re.compile(r"(0|[1-9]\d*)[.,]00?")
_AS_FORMULA = re.compile(r'="(.*)"')


def parse_text(cell: Cell, from_csv: bool) -> str:
    """Read text, without the marks by which a CSV file keeps it from being a number."""
    text = written(cell)
    if not from_csv or not text.startswith(("=", "'")):
        return text
    return formula[1] if (formula := _AS_FORMULA.fullmatch(text)) else unguarded(text)


def parse_name(cell: Cell, from_csv: bool) -> str:
    """Read a name, and refuse one that is too long, garbled or a spreadsheet's error."""
    text = written(cell)
    if len(text) > LONGEST_NAME:
        raise CellError("is too long for a name.", f"Use at most {LONGEST_NAME} characters.")
    if "\ufffd" in text:
        raise CellError("has a garbled letter.", "Type it again, and save the file as UTF-8.")
    if text.startswith("#") and re.fullmatch(r"#(?:[A-Z/0]+[!?]|N/A|ERROR|#+)", text):
        raise CellError("is a spreadsheet's error.", "Correct its formula.")
    if from_csv and (whole := _WHOLE_NUMBER.fullmatch(text)):
        return whole[1]
    return parse_text(text, from_csv)


class Names:
    """This gives a name the spelling that the wing knows, or else the first that it had in the
    table.
    """

    def __init__(
        self, known: Collection[str], from_csv: bool, outline: Callable[[str], str] | None = None
    ) -> None:
        """Names with the same `outline` are one. Without it, only a hyphen may be left out."""
        self._known = set(known)
        self._from_csv = from_csv
        self._new: dict[str, str] = {}
        self._alike: dict[str, set[str]] = defaultdict(set)
        for name in known:
            self._alike[_key(name)].add(name)
            if name.isdecimal():
                self._alike[name.lstrip("0") or "0"].add(name)
        self._outline = outline
        self._by_outline: dict[str, set[str]] = defaultdict(set)
        for name in known:
            self._by_outline[outline(name) if outline else _unhyphenated(name)].add(name)

    def knows(self, cell: Cell) -> bool:
        return bool(self._fitting(cell))

    def spell(self, cell: Cell) -> str:
        """Return the one spelling for a cell's name.

        Raises CellError if several known names fit.
        """
        if (text := parse_text(cell, self._from_csv)) in self._known:
            return text
        name = parse_name(cell, self._from_csv)
        if name in self._known:
            return name
        match sorted(self._fitting(name)):
            case []:
                key = self._outline(name) if self._outline else _key(name)
                return self._new.setdefault(key, tidy(name))
            case [known]:
                return known
            case several:
                raise CellError(
                    f"may be {' or '.join(map(quoted, several))}.",
                    "Write it in full, in a cell formatted as text.",
                )

    def _fitting(self, name: Cell) -> Collection[str]:
        """Return the known names that a name could be another spelling of."""
        key = _key(name)
        if key in self._alike:
            return self._alike[key]
        if self._outline:
            return self._by_outline.get(self._outline(plain(name)), ())
        # 1-23 and 12-3 are two aircraft, but either may be written 123.
        fitting = self._by_outline.get(_unhyphenated(key), ())
        return [known for known in fitting if "-" not in key or "-" not in known]


def name_key(name: str) -> str:
    """Return a key that is the same for "100 h", "100-Hr" and "100 hours"."""
    return re.sub(r"(?<=\d)(?:hrs?|hours?)", "h", _key(name).replace("-", "").replace("_", ""))


def _unhyphenated(name: str) -> str:
    return _key(name).replace("-", "")


def _key(name: Cell) -> str:
    text = plain(name).replace(" ", "")
    return whole[1] if (whole := _WHOLE_NUMBER.fullmatch(text)) else text
