"""Telling a remark among a sheet's rows, such as a total or a section's title, from a row of data."""

import re

from layouts.readers.headings import table_named

# What starts a row that is not data, however many cells it has; and what does if it has few.
_FOOTER = re.compile(r"(# |//).*|.*:|(grand |sub-?)?totals?", re.IGNORECASE)
_REMARK = re.compile(
    r"#(?!\w)|\*|(notes?|nb|totals?|count|checked|prepared|approved|source|printed|exported|page|end of)\b",
    re.IGNORECASE,
)


def is_footer(lead: str) -> bool:
    return bool(_FOOTER.fullmatch(lead))


def may_start_remark(lead: str) -> bool:
    return is_footer(lead) or bool(_REMARK.match(lead))


def is_remark(said: list[str]) -> bool:
    """`said` holds the text of each cell that is filled."""
    if may_start_remark(said[0]):
        return is_footer(said[0]) or len(said) < 3
    if len(said) > 1:
        return False
    words = said[0].split()
    wordy = len(words) > 2 or (len(words) == 2 and not any(map(str.isdigit, said[0])))
    return wordy or bool(table_named(said[0]))
