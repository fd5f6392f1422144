"""A text file's bytes are decoded, in whichever encoding it was saved."""

import codecs
import re
from contextlib import suppress

from planner.errors import Advice, InputError, Place
from planner.remedies import EditSettings
from saved_tables.cells import words
from saved_tables.options import TableOptions
from saved_tables.structure.headers import known_words
from saved_tables.table import Source

# UTF-32 first: its mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_CODE_PAGES = [
    f"cp{page}"
    for page in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258, 874, 932, 936, 949, 950)
]
_SAMPLE = 200_000
# What other alphabets look like in the Western code page: runs of accents, or signs in a word.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{3}|[a-zA-Z][¡£¥³¹¼¾¿][a-zA-Z]")
_SET_ENCODING = EditSettings(("tables", "encoding"), "set tables.encoding in planner.toml")


def decode(content: bytes, source: Source, options: TableOptions, notes: list[str]) -> str:
    """Decode by the file's own mark, else by the settings, else by the best guess."""
    encoding = _marked_encoding(content)
    if encoding is None:
        # Text in a code page is all but never mostly valid UTF-8. A stray byte in a remark does no
        # harm, and one in a name or a figure is refused there.
        text = content.decode("utf-8", "replace")
        strays = text.count("\ufffd")
        if not strays or len(text) - len(text.encode("ascii", "ignore")) >= 4 * strays:
            return text
        encoding = options.encoding
    if encoding is None:
        encoding = _likeliest_code_page(content, source, options)
        notes.append(
            Advice(
                f"{source}: read in the Windows code page {encoding}.",
                "If a name looks wrong, ",
                _SET_ENCODING,
                ".",
            )
        )
    try:
        return content.decode(encoding)
    except LookupError:
        raise InputError.at(
            Place(setting=("tables", "encoding")),
            f'"{encoding}" is not an encoding.',
            'Name one such as "cp1252".',
        ) from None
    except UnicodeDecodeError as error:
        row = content[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError.at(
            source.place(row),
            f"this is not {encoding} text.",
            "Save the file again as UTF-8, or ",
            _SET_ENCODING,
            ".",
        ) from None


def _marked_encoding(content: bytes) -> str | None:
    """Return the Unicode encoding that a byte-order mark or zero bytes show, if any."""
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    # UTF-16 with no mark shows itself by a zero byte beside each digit and separator.
    start = content[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) / 10:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _likeliest_code_page(content: bytes, source: Source, options: TableOptions) -> str:
    """Guess the Windows code page: the one that spells the most known words."""
    # Only the cells that differ between code pages tell anything about them.
    lines = [line for line in content.splitlines() if not line.isascii()][:1000]
    cells = dict.fromkeys(re.split(rb"[,;\t]", b",".join(lines)))
    sample = b" ".join(cell for cell in cells if not cell.isascii())[:_SAMPLE]
    readings = {}
    for page in _CODE_PAGES:
        with suppress(UnicodeDecodeError):
            readings[page] = codecs.getincrementaldecoder(page)().decode(sample)

    names = " ".join([*options.tails, *options.squadrons, *options.columns])
    # A wrong code page spells a word of a letter or two by chance.
    known = {
        word for word in known_words().union(words(names)) if len(word) > 2 or not word.isascii()
    }
    hits = {page: len(known.intersection(words(text))) for page, text in readings.items()}
    pages = [page for page in hits if hits[page] == max(hits.values())]
    if not pages:
        raise InputError.at(
            source.place(), "this is not a table.", "Save it as CSV, XLSX, XLS or ODS."
        )
    if "cp1252" in pages and not _NOT_WESTERN.search(readings["cp1252"]):
        return "cp1252"

    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=pages).best()
    return best.encoding if best else pages[0]
