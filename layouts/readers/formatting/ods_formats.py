"""OpenDocument's number styles, written as the Excel codes that mean the same."""

from dataclasses import dataclass, field

from layouts.readers.formatting.codes import NumberFormat, number_format
from layouts.readers.formatting.package import Attributes

_STYLES = ("number:number-style", "number:percentage-style", "number:currency-style", "number:text-style")
_MOST_DIGITS = 30


@dataclass
class _NumberStyle:
    is_percentage: bool
    parts: list[str] = field(default_factory=list)
    # Each condition, and the name of the style that is used in place of this one where it holds.
    others: list[tuple[str, str]] = field(default_factory=list)


class NumberStyles:
    """Give it each element of the parts that hold styles."""

    def __init__(self) -> None:
        self._styles: dict[str, _NumberStyle] = {}
        # The number style and the parent of each cell style.
        self._cell_styles: dict[str, tuple[str, str]] = {}
        self._open: _NumberStyle | None = None
        self._text = ""
        # The places of the number's whole digits, and how many of them follow the embedded text in hand.
        self._whole: list[str] = []
        self._position = 0

    def start(self, name: str, given: Attributes) -> None:
        self._text = ""
        if name in _STYLES:
            self._open = self._styles[given.get("style:name", "")] = _NumberStyle(name == "number:percentage-style")
        elif name == "style:style":
            pair = given.get("style:data-style-name", ""), given.get("style:parent-style-name", "")
            self._cell_styles[given.get("style:name", "")] = pair
        elif style := self._open:
            if name == "number:number":
                self._whole = ["0"] * _count(given, "min-integer-digits") or ["#"]
                decimals = "0" * _count(given, "decimal-places")
                commas = "," * (len(str(int(float(given.get("number:display-factor", 1))))) // 3)
                style.parts.append(f".{decimals}{commas}" if decimals else commas)
            elif name == "number:embedded-text":
                self._position = max(-_MOST_DIGITS, min(int(given.get("number:position", 0)), _MOST_DIGITS))
            elif name == "number:fraction":
                style.parts.append("# ?/?" if "number:min-integer-digits" in given else "?/?")
            elif name in ("number:scientific-number", "number:text-content"):
                style.parts.append("@" if name == "number:text-content" else "General")
            elif name == "style:text-properties" and "fo:color" in given:
                style.parts.append("[Red]")
            elif name == "style:map":
                condition = given.get("style:condition", "").removeprefix("value()").replace("!=", "<>")
                style.others.append((condition, given.get("style:apply-style-name", "")))

    def text(self, text: str) -> None:
        if self._open:
            self._text += text

    def end(self, name: str) -> None:
        if not (style := self._open):
            return
        escaped = "".join(each if each == "%" and style.is_percentage else f"\\{each}" for each in self._text)
        if name in _STYLES:
            self._open = None
        elif name in ("number:text", "number:currency-symbol"):
            style.parts.append(escaped)
        elif name == "number:embedded-text" and self._whole and self._position < 0:
            at = -self._position
            style.parts[-1] = f"{style.parts[-1][:at]}{escaped}{style.parts[-1][at:]}"
        elif name == "number:embedded-text" and self._whole:
            self._whole[:0] = ["#"] * (self._position + 1 - len(self._whole))
            self._whole[-self._position - 1] += escaped
        elif name == "number:number" and style.parts:
            style.parts[-1] = "".join(self._whole) + style.parts[-1]

    def format_of(self, cell_style: str) -> NumberFormat | None:
        name, seen = "", set()
        while not name and cell_style in self._cell_styles and cell_style not in seen:
            seen.add(cell_style)
            name, cell_style = self._cell_styles[cell_style]
        if not (style := self._styles.get(name)):
            return None
        others = [
            f"[{when}]{''.join(self._styles[other].parts)}" for when, other in style.others if other in self._styles
        ]
        return number_format(";".join([*others, "".join(style.parts)]))


def _count(given: Attributes, name: str) -> int:
    return min(int(given.get(f"number:{name}", 0)), _MOST_DIGITS)
