"""Text as an xlsx file stores it."""

import re

_LONGEST = 32_767
# XML cannot hold these, and a workbook that has one cannot be opened.
_NOT_IN_XML = re.compile("[\\x00-\\x08\\x0b\\x0c\\x0e-\\x1f\\ud800-\\udfff\\ufffe\\uffff]")
# The format reads `_x0041_` as the letter A, unless its first underscore is itself written so.
_STARTS_AN_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")
_ESCAPED_UNDERSCORE = "_x005F_"


def storable(text: str) -> str:
    """Without what a cell cannot hold."""
    text = _NOT_IN_XML.sub("", text)[:_LONGEST]
    # openpyxl counts the escapes towards a cell's limit.
    while (over := len(cell_text(text)) - _LONGEST) > 0:
        text = text[: -max(1, over // len(_ESCAPED_UNDERSCORE))]
    return text


def cell_text(text: str) -> str:
    """What to store, so that a spreadsheet shows `text`."""
    return _STARTS_AN_ESCAPE.sub(_ESCAPED_UNDERSCORE, text)
