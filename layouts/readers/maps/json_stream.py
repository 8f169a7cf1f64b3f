"""A JSON map, one feature at a time, so that what is not railway never piles up in memory."""

import codecs
import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from layouts import limits
from layouts.origin import Place
from layouts.problems import LayoutError, Problem, unusable
from layouts.readers.encoding import decode, is_utf_8
from layouts.values.form import as_text
from layouts.words import plain

_CHUNK = 1 << 20
_NOT_MARKS = bytes(set(range(256)) - set(b'[]{}"'))
_SPACE = re.compile(r"[ \t\n\r]*")
# A backslash, a whole surrogate pair, or else half of one.
_ESCAPE = re.compile(rb"\\(?:\\|u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w|(u[dD][89a-fA-F]\w\w))")
_SURROGATE = re.compile(rb"\\u[dD][89a-fA-F]")
# The members that hold a map: GeoJSON's, and Overpass's.
_LISTS = ("features", "elements")


class JsonMap:
    """`items` can be run through more than once. After a whole run, `members` holds the file's other members."""

    def __init__(self, data: bytes, whole: Place, notes: list[Problem]) -> None:
        if b"\0" in data or not is_utf_8(data):
            data = decode(data, whole, notes).encode()
        while data.startswith(codecs.BOM_UTF8):
            data = data[len(codecs.BOM_UTF8) :]
        if _SURROGATE.search(data):
            # JSON can spell half of a surrogate pair, which no report could write. It becomes a question mark.
            data = _ESCAPE.sub(lambda escape: b"?" if escape[1] else escape[0], data)
        self.data, self.whole = data.rstrip(b"\x1a"), whole
        _check_nesting(self.data, whole)
        self.members: dict[str, Any] = {}
        # Which of `_LISTS` the file has. It is known from the first item on.
        self.list_name = ""

    def items(self) -> Iterator[Any]:
        """Each feature, or each element. Raises `LayoutError`."""
        cursor = _TextPosition(self.data, self.whole)
        self.list_name = ""
        if cursor.peek() != "{":
            cursor.value()
            raise self._not_a_map()
        pairs = []
        for _ in cursor.each("{", "}"):
            if cursor.peek() != '"':
                raise cursor.invalid("Expecting property name enclosed in double quotes")
            name = cursor.value()
            cursor.expect(":")
            if name not in _LISTS or cursor.peek() != "[":
                pairs.append((name, cursor.value()))
                continue
            if self.list_name:
                raise unusable(self.whole, f"It has a list of '{name}' after one of '{self.list_name}'. Keep one.")
            self.list_name = name
            for _ in cursor.each("[", "]"):
                yield cursor.value()
        if cursor.peek():
            raise cursor.invalid("Extra data")
        self.members = cursor.members(pairs)
        if not self.list_name:
            if self.members.get("type") != "Feature":
                raise self._not_a_map()
            self.list_name = "features"
            yield self.members

    def _not_a_map(self) -> LayoutError:
        return unusable(self.whole, "It is not a map. lcx reads a GeoJSON FeatureCollection, or Overpass JSON.")


class _TextPosition:
    """A place in JSON text, of which only a part is decoded at a time."""

    def __init__(self, data: bytes, whole: Place) -> None:
        self._data, self._whole = data, whole
        self._utf_8 = codecs.getincrementaldecoder("utf-8")()
        self._parser = json.JSONDecoder(object_pairs_hook=self.members)
        self._text, self._at = "", 0
        self._bytes_read = 0
        # The line and column at which `_text` starts, from 0.
        self._line = self._column = 0

    def members(self, pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        """Left to itself, the parser keeps the last of two members with one name."""
        members = dict(pairs)
        for key, value in pairs if len(members) < len(pairs) else ():
            if value is not members[key] and value != members[key]:
                place = self._whole._replace(feature=stated_id(members))
                raise unusable(place, f"'{key}' is given twice, with different values. Keep one.")
        return members

    def _read_more(self) -> bool:
        if self._bytes_read >= len(self._data):
            return False
        self._line, self._column = self._line_and_column(self._at)
        rest = self._text[self._at :]
        chunk = self._data[self._bytes_read : self._bytes_read + max(_CHUNK, len(rest))]
        self._bytes_read += len(chunk)
        self._text, self._at = rest + self._utf_8.decode(chunk), 0
        return True

    def _line_and_column(self, at: int) -> tuple[int, int]:
        breaks = self._text.count("\n", 0, at)
        return self._line + breaks, at - self._text.rfind("\n", 0, at) - 1 if breaks else self._column + at

    def peek(self) -> str:
        """The next character that is not space, or nothing at the end."""
        while True:
            self._at = _SPACE.match(self._text, self._at).end()  # type: ignore[union-attr]
            if self._at < len(self._text) or not self._read_more():
                return self._text[self._at : self._at + 1]

    def expect(self, mark: str) -> None:
        if self.peek() != mark:
            raise self.invalid(f"Expecting '{mark}' delimiter")
        self._at += 1

    def each(self, opening: str, closing: str) -> Iterator[None]:
        """Stops before each item of a list or an object, for the caller to read it."""
        self.expect(opening)
        if self.peek() != closing:
            yield
            while self.peek() != closing:
                self.expect(",")
                yield
        self._at += 1

    def value(self) -> Any:
        self.peek()
        while True:
            try:
                value, end = self._parser.raw_decode(self._text, self._at)
            except json.JSONDecodeError as error:
                # It may only be that the decoded part ends inside the value.
                is_cut = error.msg.startswith("Unterminated") or len(self._text) - error.pos < 20
                if is_cut:
                    limits.check_feature_size(self._whole, len(self._text) - self._at, "features")
                if not (is_cut and self._read_more()):
                    raise self.invalid(error.msg.removesuffix(" at"), error.pos) from None
            except ValueError:
                raise unusable(self._whole, "It is not JSON text that can be read. Export it again.") from None
            else:
                # A number near the end of the decoded part may go on.
                if len(self._text) - end > 2 or not self._read_more():
                    self._at = end
                    return value

    def invalid(self, what: str, at: int | None = None) -> LayoutError:
        line, column = self._line_and_column(self._at if at is None else at)
        message = f"It is not valid JSON: {what} at column {column + 1}. Export it again."
        return unusable(self._whole._replace(row=line + 1), message)


def stated_id(members: dict[str, Any], otherwise: object = None) -> str:
    stated = members.get("id")
    if stated is None:
        stated = next((value for key, value in members.items() if plain(key) == "id"), otherwise)
    return as_text(stated) if isinstance(stated, str | int | float) else ""


def _check_nesting(data: bytes, whole: Place) -> None:
    """Count the brackets outside strings, before the parser recurses into them."""
    marks = data.replace(b"\\\\", b"").replace(b'\\"', b"").translate(None, _NOT_MARKS)
    depth, in_string = 0, False
    for start in range(0, len(marks), _CHUNK):
        codes = np.frombuffer(marks[start : start + _CHUNK], np.uint8)
        quoted = np.logical_xor.accumulate(codes == ord('"')) ^ in_string
        steps = np.isin(codes, list(b"[{")).astype(np.int8) - np.isin(codes, list(b"]}"))
        steps[quoted] = 0
        depths = depth + np.cumsum(steps, dtype=np.int32)
        if depths.max() > limits.NESTING:
            raise limits.too_much(whole, "It is nested too deeply", f"{limits.NESTING} levels")
        depth, in_string = int(depths[-1]), bool(quoted[-1])
