"""Telling a caller how long work is going."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

T = TypeVar("T")

# Is told what is being done, how much of it is done, and how much there is.
Progress = Callable[[str, int, int], None]


def counted(items: Sequence[T], doing: str, progress: Progress | None) -> Iterator[T]:
    for done, item in enumerate(items):
        if progress:
            progress(doing, done, len(items))
        yield item
