"""Reading a report as a tree, without a browser."""

from html.parser import HTMLParser
from xml.etree.ElementTree import TreeBuilder

import lcx

_VOID = {"meta", "link", "input", "img"}


class _Parser(HTMLParser):
    def __init__(self):
        super().__init__()
        self.builder = TreeBuilder()
        self.open = []

    def handle_starttag(self, tag, attrs):
        self.builder.start(tag, {name: value or "" for name, value in attrs})
        self.open.append(tag)
        if tag in _VOID:
            self.handle_endtag(tag)

    def handle_endtag(self, tag):
        assert self.open.pop() == tag
        self.builder.end(tag)

    def handle_data(self, data):
        if self.open:
            self.builder.data(data)


def read(result):
    parser = _Parser()
    parser.feed(lcx.render(result).decode())
    return parser.builder.close()


def by_id(tree, name):
    return next((each for each in tree.iter() if each.get("id") == name), None)


def of_class(tree, name):
    return [each for each in tree.iter() if name in each.get("class", "").split()]


def words(element):
    return " ".join(" ".join(element.itertext()).split())
