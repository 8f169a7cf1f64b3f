"""Text files in the encodings that spreadsheets and editors save."""

import codecs
import re

from layouts.origin import Place
from layouts.problems import Problem, unusable

_NOT_UTF_8 = re.compile("[\\udc80-\\udcff]+")
_NOT_ASCII = re.compile("[^\\x00-\\x7f\\ufeff]+")
_NOT_TEXT = "It is not text in UTF-8, UTF-16 or Windows-1252. Save it again as UTF-8."
# Western words have few accented letters side by side. Words of other scripts, misread, have nothing else.
_MOST_ACCENTS = 3
_PUNCTUATION = set("‘’“”«»–—…•\xa0")
# UTF-32 comes first, as its byte-order mark may start with that of UTF-16.
_WIDE_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_CHUNK = 1 << 20


def decode(data: bytes, place: Place, notes: list[Problem] | None = None) -> str:
    """Raises `LayoutError` if it is not text."""
    encoding = unicode_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8" or b"\0" in data:
            raise unusable(place, _NOT_TEXT) from None
        text = _with_windows_1252(data.decode("utf-8", "surrogateescape"), place, [] if notes is None else notes)
    if "\0" in text:
        raise unusable(place, _NOT_TEXT)
    return text.lstrip("\ufeff").rstrip("\x1a")


def _with_windows_1252(text: str, place: Place, notes: list[Problem]) -> str:
    """What is not UTF-8 is Windows-1252, whether it is the whole file or a line pasted in."""

    def line_of(start: int) -> Place:
        return place._replace(row=text.count("\n", 0, start) + 1)

    def letters(run: re.Match[str]) -> str:
        """Some bytes of a word in another code page are UTF-8 by chance, so each run is judged whole."""
        if not _NOT_UTF_8.search(run[0]):
            return run[0]
        read = run[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")
        if "\ufffd" in read or len(set(read) - _PUNCTUATION) > _MOST_ACCENTS:
            raise unusable(line_of(run.start()), _NOT_TEXT)
        return read

    whole = _NOT_ASCII.sub(letters, text)
    first = next(run for run in _NOT_ASCII.finditer(text) if _NOT_UTF_8.search(run[0])).start()
    word = re.split(r"\W", whole[:first][-20:])[-1] + whole[first] + re.split(r"\W", whole[first + 1 :][:20])[0]
    message = f"It is not UTF-8, so it was read as Windows-1252. Check '{word}' and any other accented names."
    notes.append(Problem(line_of(first), message))
    return whole


def unicode_encoding(data: bytes) -> str:
    """The form of Unicode that it is in, if it is in any. Decoding by it keeps a byte-order mark."""
    for encoding in _WIDE_ENCODINGS:
        if data.startswith("\ufeff".encode(encoding)):
            return encoding
    # In UTF-16 with no mark, every other byte of plain letters is zero.
    start = data[:200]
    for zeros, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if zeros.count(0) > len(start) / 4:
            return encoding
    return "utf-8"


def is_utf_8(data: bytes) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for start in range(0, len(data), _CHUNK):
            decoder.decode(data[start : start + _CHUNK], final=start + _CHUNK >= len(data))
    except UnicodeDecodeError:
        return False
    return True
