"""A column that says whether each gradient rises or falls, known by its cells where its heading does not say."""

import re

from layouts.problems import Problem
from layouts.readers.grid import Grid, letter
from layouts.readers.header import Header
from layouts.reading import Reading
from layouts.values.form import as_text
from layouts.values.gradients import has_sense
from layouts.values.markers import is_nothing

_SENSE = re.compile(r"r|ris(e|ing)|l|level|(?P<falls>f|fall(ing)?)", re.IGNORECASE)


def attach_senses(grid: Grid, header: Header, reading: Reading) -> None:
    """Left unread, such a column would let each falling gradient pass for a rising one."""
    gradients = [source for source in header.sources if source.column == "gradient"]
    if not gradients or any(source.sense is not None for source in gradients):
        return
    rows = range(header.rows[-1] + 1, len(grid.rows))
    for column in (*header.unknown, *header.unheaded, *(source.index for source in gradients)):
        others = [source for source in gradients if source.index != column]
        if others and _gives_senses(grid, rows, column, others[0].index):
            header.unknown.pop(column, None)
            header.unheaded = [each for each in header.unheaded if each != column]
            header.sources = [source for source in header.sources if source.index != column]
            for source in others:
                source.sense = column
            message = f"Column {letter(column)} was read as saying whether each gradient rises or falls."
            reading.notes.append(Problem(grid.at(header.rows[-1], column), message))
            return


def _gives_senses(grid: Grid, rows: range, column: int, gradient: int) -> bool:
    """Whether it holds only such words, and one says that a gradient with no sense of its own falls."""
    matters = False
    for index in rows:
        cell, slope = grid.get(index, column), grid.get(index, gradient)
        if is_nothing(cell) or is_nothing(slope):
            continue
        if not (word := _SENSE.fullmatch(as_text(cell))):
            return False
        matters = matters or (bool(word["falls"]) and not has_sense(slope))
    return matters
