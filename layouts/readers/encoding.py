"""Text files in the encodings that spreadsheets and editors save."""

import codecs
import re

from layouts.origin import Place
from layouts.problems import Problem, unusable

_NOT_UTF_8 = re.compile("[\\udc80-\\udcff]+")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes, place: Place, notes: list[Problem] | None = None) -> str:
    """Raises `LayoutError` if it is not text."""
    encoding = _encoding(data)
    try:
        text = data.decode(encoding, "surrogateescape" if encoding == "utf-8" else "strict")
        # What is not UTF-8 is Windows-1252, whether it is the whole file or a line pasted in.
        text, legacy = _NOT_UTF_8.subn(lambda run: run[0].encode("utf-8", "surrogateescape").decode("cp1252"), text)
    except UnicodeDecodeError:
        text, legacy = "\0", 0
    if "\0" in text:
        raise unusable(place, "It is not text in UTF-8, UTF-16 or Windows-1252. Save it again as UTF-8.")
    if legacy and notes is not None:
        notes.append(Problem(place, "It is not UTF-8, so it was read as Windows-1252. Check any accented names."))
    return text.lstrip("\ufeff").rstrip("\x1a")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # In UTF-16 with no mark, every other byte of plain letters is zero.
    start = data[:200]
    for zeros, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if zeros.count(0) > len(start) / 4:
            return encoding
    return "utf-8"
