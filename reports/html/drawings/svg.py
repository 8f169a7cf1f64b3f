"""Writing SVG. Every attribute and text is escaped here."""

from collections.abc import Iterable
from functools import cache

from markupsafe import Markup

from compliance.engine.status import Status
from layouts.words import printable
from reports.html.wording import LOOKS
from reports.wording import escaped

# Every drawing is this wide, in its own units, with text this high.
WIDTH = 1000.0
FONT = 11.5

Point = tuple[float, float]


def tag(name: str, css: str = "", *content: str, **attributes: str | float) -> Markup:
    """An element of the class `css`. An underscore in an attribute's name is a hyphen.

    Control characters are spelt out. Give an id that a script must match as `for_script(id)`, or within JSON.
    """
    written = _class(css)
    for key, value in attributes.items():
        written += f' {key.replace("_", "-")}="{escaped(value) if isinstance(value, str) else number(value)}"'
    inside = "".join([each if isinstance(each, Markup) else escaped(each) for each in content])
    return Markup(f"<{name}{written}>{inside}</{name}>" if content else f"<{name}{written}/>")


@cache
def _class(css: str) -> str:
    return f' class="{escaped(css)}"' if css else ""


def number(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")


def drawing(css: str, label: str, height: float, shapes: Iterable[str], width: float = WIDTH) -> Markup:
    box = f"0 0 {number(width)} {number(height)}"
    return tag("svg", css, *shapes, viewBox=box, role="group", aria_label=label)


def line(css: str, *points: Point, **attributes: str | float) -> Markup:
    return tag("path", css, d="M" + " ".join([f"{number(x)},{number(y)}" for x, y in points]), **attributes)


def text(css: str, x: float, y: float, words: str) -> Markup:
    """Centred on `x`, unless its class is `start` or `end`."""
    return Markup(f'<text{_class(css)} x="{number(x)}" y="{number(y)}">{escaped(words)}</text>')


def box(css: str, left: float, top: float, width: float, height: float) -> Markup:
    return tag("rect", css, x=left, y=top, width=width, height=height)


def flag(status: Status | None, x: float, y: float) -> Markup:
    """The sign of a status, as in a badge."""
    if status is None:
        return Markup()
    shape = box("", x - 7, y - 7, 14, 14) if status is Status.FAIL else tag("circle", cx=x, cy=y, r=7)
    return tag("g", f"flag {status}", shape, text("", x, y + 3.6, LOOKS[status].sign))


def width_of(words: str) -> float:
    """A little more than the text takes in bold Arial."""
    return FONT * sum(map(_ems, words))


@cache
def _ems(letter: str) -> float:
    if letter in "MWmw@%&" or not letter.isascii():
        return 1.05
    return 0.78 if letter.isupper() else 0.3 if letter in " .," else 0.6


def clipped(words: str, most: int) -> str:
    words = printable(words)
    return words if len(words) <= most else f"{words[: most - 1]}…"
