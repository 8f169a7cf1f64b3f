"""What people type in a cell in place of a value."""

from layouts.values.form import DASHES, as_text
from layouts.vocabulary import NOTHING, UNDECIDED, spellings

_NOTHING = frozenset(spellings(NOTHING))
_UNDECIDED = frozenset(spellings(UNDECIDED))


def _word(raw: object) -> str:
    if not isinstance(raw, str):
        return ""
    return (raw.strip() if raw.isascii() else as_text(raw).translate(DASHES)).lower()


def is_marker(raw: object) -> bool:
    word = _word(raw)
    return word in _NOTHING or word in _UNDECIDED


def is_nothing(raw: object) -> bool:
    """Whether it is a marker, or only spaces."""
    return isinstance(raw, str) and (is_marker(raw) or not as_text(raw))


def is_blank(raw: object) -> bool:
    """Whether it is only spaces, or a marker such as `n/a` that says that there is nothing to put."""
    return is_nothing(raw) and not is_undecided(raw)


def is_undecided(raw: object) -> bool:
    """`TBC` and its like: there is a value, and it is not known. `-` and `n/a` are only a blank."""
    return _word(raw) in _UNDECIDED
