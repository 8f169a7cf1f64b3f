"""Telling a remark among a sheet's rows, such as a total or a section's title, from a row of data."""

import re

from layouts.readers.headings import table_named

# What starts a row that is not data, however many cells it has; and what does if it has few.
_FOOTER = re.compile(r".*:|(grand |sub-?)?totals?", re.IGNORECASE)
_REMARK = re.compile(
    r"#(?!\w)|\*|(notes?|nb|totals?|count|checked|prepared|approved|source|printed|exported|page|end of)\b",
    re.IGNORECASE,
)
_NOTES = re.compile(r"(general )?(notes?|remarks|key|legend|assumptions)\W*", re.IGNORECASE)
_NOTE_NUMBER = re.compile(r"[(\[]?(\d{1,2}|[a-z]|[ivx]+)[.)\]]?|[-•*]", re.IGNORECASE)


def is_commented_out(lead: str) -> bool:
    return lead.lstrip().startswith(("# ", "//"))


def is_footer(lead: str) -> bool:
    return is_commented_out(lead) or bool(_FOOTER.fullmatch(lead))


def heads_notes(lead: str) -> bool:
    return bool(_NOTES.fullmatch(lead))


def is_numbered_note(said: list[str], *, under_heading: bool) -> bool:
    """A number and a sentence. With no heading such as `Notes` above, only a full stop shows it is no name."""
    if len(said) < 2 or not _NOTE_NUMBER.fullmatch(said[0]):
        return False
    words = len(said[1].split())
    return words > 2 if under_heading else words > 3 and len(said) == 2 and said[1].endswith(".")


def may_start_remark(lead: str) -> bool:
    return is_footer(lead) or bool(_REMARK.match(lead))


def is_remark(said: list[str]) -> bool:
    """`said` holds the text of each cell that is filled."""
    if may_start_remark(said[0]):
        return is_footer(said[0]) or len(said) < 3
    if heads_notes(said[0]) and len(said) == 1:
        return True
    if len(said) > 1:
        return False
    # A rule of dashes, or a Markdown fence.
    if re.fullmatch(r"[-=_`~]{3,}", said[0]):
        return True
    words = said[0].split()
    wordy = len(words) > 2 or (len(words) == 2 and not any(map(str.isdigit, said[0])))
    return wordy or bool(table_named(said[0]))
