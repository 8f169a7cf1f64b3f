"""The zipped parts of a workbook, read as streams so that a large one takes little memory."""

import posixpath
import re
from collections.abc import Callable, Iterator, Sequence
from xml.parsers import expat
from zipfile import ZipFile

_CHUNK = 1 << 20
# Longer than any tag that a search looks for.
_OVERLAP = 2048

Attributes = dict[str, str]


def chunks(package: ZipFile, part: str) -> Iterator[bytes]:
    with package.open(part) as stream:
        while chunk := stream.read(_CHUNK):
            yield chunk


def windows(package: ZipFile, part: str) -> Iterator[bytes]:
    """The chunks, each with the end of the last before it, so that no tag is seen only in halves."""
    tail = b""
    for chunk in chunks(package, part):
        yield tail + chunk
        tail = chunk[-_OVERLAP:]


def chunks_to_parse(package: ZipFile, part: str, signs: Sequence[re.Pattern[bytes]]) -> int:
    """How far a part has any of `signs`. Searching is far quicker than parsing, and most sheets have none."""
    last = 0
    for count, window in enumerate(windows(package, part), 1):
        if count == 1 and b"<!DOCTYPE" in window:
            _refuse_doctype()
        # A part in UTF-16 cannot be searched.
        if b"\0" in window[:8] or any(sign.search(window) for sign in signs):
            last = count + 1
    return last


def parse(
    package: ZipFile,
    part: str,
    start: Callable[[str, Attributes], object],
    end: Callable[[str], object] | None = None,
    text: Callable[[str], None] | None = None,
    most: int | None = None,
) -> None:
    """Parse the first `most` chunks. Names keep their prefixes."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_doctype
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
    for count, chunk in enumerate(chunks(package, part) if most != 0 else (), 1):
        parser.Parse(chunk)
        if count == most:
            break


def _refuse_doctype(*_: object) -> None:
    raise ValueError("it declares a document type, as no spreadsheet does")


def local(name: str) -> str:
    return name.rpartition(":")[2]


def elements(package: ZipFile, part: str) -> list[tuple[str, Attributes]]:
    """Every element of a small part, in order and without prefixes."""
    found: list[tuple[str, Attributes]] = []
    parse(package, part, lambda name, given: found.append((local(name), {local(k): v for k, v in given.items()})))
    return found


def part_named(package: ZipFile, name: str) -> str | None:
    return next((each for each in package.namelist() if each.replace("\\", "/").lower() == name.lower()), None)


def related(package: ZipFile, part: str) -> dict[str, str | None]:
    """The parts that a part refers to: by the reference's id, and by its kind, such as `styles`."""
    folder, name = posixpath.split(part.replace("\\", "/"))
    index = part_named(package, posixpath.join(folder, "_rels", f"{name}.rels"))
    parts = {}
    for element, given in elements(package, index) if index else ():
        if element == "Relationship":
            target = part_named(package, posixpath.normpath(posixpath.join("/", folder, given["Target"])).lstrip("/"))
            parts[given["Id"]] = parts[posixpath.basename(given.get("Type", ""))] = target
    return parts
