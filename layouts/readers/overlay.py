"""Laying the files named by `--with` over a layout."""

from layouts.reading import Reading


def combine(readings: list[Reading]) -> Reading:
    whole, *extras = readings
    for extra in extras:
        whole.rows += extra.rows
        whole.files += extra.files
        whole.errors += extra.errors
        whole.notes += extra.notes
        whole.geometry = whole.geometry or extra.geometry
    return whole
