"""A workbook's XML as trees whose names keep their prefixes. Excel refers to some prefixes, so none may be renamed."""

from xml.etree.ElementTree import Element, SubElement, TreeBuilder
from zipfile import ZipFile

from layouts.readers.formatting.package import local, parse
from layouts.writers.editing.pages import CannotEdit


def tree_of(package: ZipFile, part: str) -> Element:
    builder = TreeBuilder()
    parse(package, part, builder.start, builder.end, builder.data)
    return builder.close()


def children(parent: Element, name: str) -> list[Element]:
    return [child for child in parent if local(child.tag) == name]


def required(parent: Element, name: str) -> Element:
    if not (found := children(parent, name)):
        raise CannotEdit(f"its XML has no {name} element")
    return found[0]


def add_child(parent: Element, name: str, /, **attributes: str) -> Element:
    """A new last child, in its parent's namespace."""
    return SubElement(parent, parent.tag.removesuffix(local(parent.tag)) + name, attributes)
