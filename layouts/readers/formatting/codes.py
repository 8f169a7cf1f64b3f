"""Number formats, as Excel writes them (ECMA-376 Part 1, 18.8.31).

A number is read as all that its format shows, unrounded. The text then goes to its column's form like any that was
typed, so a format is read whole or refused, and no part of it is dropped.
"""

import operator
import re
import unicodedata
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from math import isfinite

from layouts.readers.headings import is_unit
from layouts.reading import Fault
from layouts.values.form import as_text

_TOKEN = re.compile(
    r'"(?P<quoted>[^"]*)"?|\\(?P<escaped>.)|\[(?P<bracket>[^\]]*)\]|[_*].|(?P<general>General)|(?P<exponent>E[-+]0+)'
    r"|(?<=[0#?])(?P<fraction>/[0#?\d]+)|(?P<other>.)",
    re.IGNORECASE | re.DOTALL,
)
_CONDITION = re.compile(r"(<=|>=|<>|<|>|=)\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)", re.IGNORECASE)
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_DATE_LETTERS = "dmyhsDMYHS"
_COLOUR = re.compile(r"black|blue|cyan|green|magenta|red|white|yellow|colou?r ?\d+", re.IGNORECASE)
# Words by which a negative number's section shows its sign.
_SENSE = re.compile(r"(?<![a-z])(r|f|ris(e|ing)|fall(ing)?|up|down)(?![a-z])|[-−–]", re.IGNORECASE)
_ONE_IN = re.compile(r"[-+]? ?1 ?(in|:|/)", re.IGNORECASE)
_DOLLARS = re.compile(r"\b[A-Z]{1,2}\$")
# Excel allows 255 characters.
_LONGEST_CODE = 1000


@dataclass
class _Section:
    """One part of a format, between semicolons. `texts` are those before, between and after its digits."""

    texts: list[str] = field(default_factory=lambda: [""])
    digits: str = ""
    # How many digits come before the decimal point, and how long the text there was when the point came.
    point: tuple[int, int] | None = None
    # Each per cent sign multiplies by 100, and each comma after the digits divides by 1,000.
    percents: int = 0
    commas: int = 0
    condition: tuple[str, float] | None = None
    coloured: bool = False
    for_text: bool = False
    is_bare_fraction: bool = False

    @property
    def words(self) -> str:
        """All its text, less the signs and brackets that only mark a negative number."""
        return "".join(self.texts).strip(" -−–()")

    def add_digit(self, placeholder: str) -> None:
        self.digits += placeholder
        self.texts.append("")
        # Commas with a whole digit after them only separate thousands.
        if self.point is None:
            self.commas = 0

    def show(self, size: float) -> str | None:
        """A number that is not negative, among the texts. None if it has more decimals than there are places for."""
        number = Decimal(as_text(size)).scaleb(2 * self.percents - 3 * self.commas).normalize()
        whole, _, decimals = f"{number:f}".partition(".")
        places, before_point = self.point or (len(self.digits), len(self.texts[-1]))
        between = [index for index in range(1, len(self.digits)) if self.texts[index]]
        leading = len(self.digits[:places].lstrip("#?"))
        whole = whole.zfill(places - between[0] + 1 if between and between[0] < places else leading)
        if between and between[-1] >= places:
            if len(decimals) > len(self.digits) - places:
                return None
            decimals = decimals.ljust(len(self.digits) - places, "0")
            at_point = self.texts[places]
            rest = "".join(digit + text for digit, text in zip(decimals, self.texts[places + 1 :], strict=True))
            rest = f"{at_point[:before_point]}.{at_point[before_point:]}{rest}"
        else:
            rest = (f".{decimals}" if decimals else "") + self.texts[-1]
        # Whole digits fill their places from the right, and the first place takes any that are left over.
        figures = list(whole)
        for index in (index for index in between if index < places):
            figures[len(whole) - (places - index) - 1] += self.texts[index]
        return f"{self.texts[0]}{''.join(figures)}{rest}".strip()


def _sections(code: str) -> list[_Section] | None:
    """None for a date or a time."""
    sections = [_Section()]
    for token in _TOKEN.finditer(code):
        section, kind = sections[-1], token.lastgroup
        text = token[kind] if kind else ""
        if kind == "bracket":
            if condition := _CONDITION.fullmatch(text):
                section.condition = condition[1], float(condition[2])
            elif text.startswith("$"):
                section.texts[-1] += _word_given_as_currency(text[1:])
            section.coloured |= bool(_COLOUR.fullmatch(text))
        elif kind in ("quoted", "escaped"):
            section.texts[-1] += _without_currency(text)
        elif kind == "general":
            section.add_digit("#")
        elif kind == "fraction":
            section.is_bare_fraction = not any(section.texts[1:])
            section.texts, section.digits = [section.texts[0], ""], "#"
        elif kind != "other":
            continue
        elif text == ";":
            sections.append(_Section())
        elif text in "0#?@":
            section.add_digit(text.replace("@", "#"))
            section.for_text |= text == "@"
        elif text in _DATE_LETTERS:
            return None
        elif text == "." and section.point is None and (section.digits or code[token.end() :][:1] in ("0", "#", "?")):
            section.point = len(section.digits), len(section.texts[-1])
        elif text == "," and section.digits and not section.texts[-1]:
            section.commas += 1
        else:
            section.percents += text == "%"
            section.texts[-1] += _without_currency(text)
    return sections


def _without_currency(text: str) -> str:
    """A currency sign on a length or a speed is a slip of the mouse, and says nothing."""
    return "".join(each for each in _DOLLARS.sub("", text) if unicodedata.category(each) != "Sc")


def _word_given_as_currency(text: str) -> str:
    """Any word may stand where a currency does. A real one has a locale, as in `kr-414`, or is a code like `CHF`."""
    word, _, locale = text.partition("-")
    is_currency = locale or re.fullmatch("[A-Z]{3}", word)
    return "" if is_currency and not is_unit(word) and not _SENSE.search(word) else _without_currency(word)


class NumberFormat:
    def __init__(self, code: str, sections: list[_Section]) -> None:
        self.code = code
        self._for_text = next((each for each in sections if each.for_text and each.words), None)
        self._sections = [each for each in sections[:3] if not each.for_text] or sections[:1]

    def _section(self, number: float) -> _Section | None:
        """With no conditions of their own, they are for positive numbers, negative numbers and zero."""
        *first, last = sections = self._sections
        usual = [(">=" if len(sections) == 2 else ">", 0.0), ("<", 0.0)]
        for section, otherwise in (*zip(first, usual, strict=False), (last, None)):
            condition = section.condition or otherwise
            if condition is None or _COMPARISONS[condition[0]](number, condition[1]):
                return section
        return None

    def shown(self, value: object) -> object:
        """What the cell shows: text, the value as it is, or a `Fault` where the two may be read differently."""
        if isinstance(value, str) and value and self._for_text:
            return value.join(self._for_text.texts)
        if isinstance(value, bool) or not isinstance(value, int | float) or not isfinite(value):
            return value
        section = self._section(value)
        if section is None:
            return value
        if not section.digits:
            return section.words or value
        if not value and (_ONE_IN.match(section.texts[0]) or _SENSE.search(section.words)):
            return 0.0
        size = section.show(abs(float(value)))
        if size is None or (section.is_bare_fraction and value % 1):
            return self._doubt(value, "shows another figure")
        if section.commas and not section.words:
            return self._doubt(value, f"shows {size} with no unit")
        if value < 0 and section is not self._section(-value):
            # A section that is only for negative numbers shows no sign but its own.
            if section.words and _SENSE.search("".join(section.texts)):
                return size
            if not (section.coloured or _SENSE.search(size) or size.startswith("(")):
                return self._doubt(value, "hides its sign")
            size = re.sub("[()]", "", size).strip(" -−–")
        if not section.words and not any(section.texts[1:-1]) and not re.match(r"0\d", size):
            return -value if size.startswith("-") else value
        return f"-{size}" if value < 0 else size

    def _doubt(self, value: float, what: str) -> Fault:
        return Fault(
            f"The cell holds {as_text(value)}, but its number format ({self.code}) {what}. "
            "Format the cell as Text, and type the value with its unit."
        )


@lru_cache(maxsize=1024)
def number_format(code: str) -> NumberFormat | None:
    """None if the format shows each number as it is, or is a date's."""
    sections = _sections(code[:_LONGEST_CODE])
    if sections is None or all(_is_plain(section, index) for index, section in enumerate(sections)):
        return None
    return NumberFormat(code, sections)


def _is_plain(section: _Section, index: int) -> bool:
    text = "".join(section.texts).strip()
    if section.commas or section.is_bare_fraction or section.condition:
        return False
    if not section.digits.strip("?"):
        return not section.words
    if index == 1 and not section.for_text:
        return text in ("-", "()") or (not text and section.coloured)
    whole = section.digits[: section.point[0]] if section.point else section.digits
    return not text and not whole.startswith("00")
