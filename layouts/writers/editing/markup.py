"""Finding and changing elements in the text of a workbook's XML.

An XML library would write the whole part anew, and rename prefixes that Excel refers to by name. These functions serve
for elements that do not hold others of their own name, and leave the rest of the text alone.
"""

from __future__ import annotations

import html
import re
from collections.abc import Iterator
from typing import NamedTuple

from layouts.writers.editing.pages import CannotEdit

_ATTRIBUTE = re.compile(r"""([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")


class XmlElement(NamedTuple):
    """`prefix` ends in its colon. `attributes` and `content` are as written."""

    prefix: str
    name: str
    attributes: str = ""
    content: str = ""
    span: tuple[int, int] = (0, 0)

    def __str__(self) -> str:
        tag = self.prefix + self.name
        return f"<{tag}{self.attributes}>{self.content}</{tag}>" if self.content else f"<{tag}{self.attributes}/>"

    def get(self, name: str, default: str = "") -> str:
        """An attribute's value, whatever its prefix."""
        for key, double, single in _ATTRIBUTE.findall(self.attributes):
            if key.rpartition(":")[2] == name:
                return html.unescape(double or single)
        return default

    def having(self, **values: object) -> XmlElement:
        """With those attributes set, or taken away by None."""
        kept = [found[0] for found in _ATTRIBUTE.finditer(self.attributes) if found[1] not in values]
        given = [f'{key}="{html.escape(str(value))}"' for key, value in values.items() if value is not None]
        return self._replace(attributes="".join(f" {each}" for each in given + kept))

    def holding(self, content: object) -> XmlElement:
        return self._replace(content=str(content))

    def child(self, name: str, content: object = "", /, **values: object) -> XmlElement:
        """A new element in the same namespace."""
        return XmlElement(self.prefix, name, "", str(content)).having(**values)

    def put_in(self, xml: str) -> str:
        """The text that it was found in, with it as it is now."""
        return f"{xml[: self.span[0]]}{self}{xml[self.span[1] :]}"


def elements(name: str, xml: str) -> Iterator[XmlElement]:
    for found in re.finditer(rf"<(\w+:|){name}(\s[^>]*?|)(?:/>|>(.*?)</\1{name}\s*>)", xml, re.DOTALL):
        yield XmlElement(found[1], name, found[2], found[3] or "", found.span())


def first(name: str, xml: str) -> XmlElement | None:
    return next(elements(name, xml), None)


def required(name: str, xml: str) -> XmlElement:
    if not (found := first(name, xml)):
        raise CannotEdit(f"its XML has no {name} element")
    return found


def appended(name: str, xml: str, child: str, content: object = "", /, **values: object) -> str:
    """The text, with a new last child in the element `name`."""
    parent = required(name, xml)
    return parent.holding(f"{parent.content}{parent.child(child, content, **values)}").put_in(xml)
