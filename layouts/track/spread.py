"""How the paths that a search drops differ from the one that it keeps in their place.

No few paths can stand for all when it comes to braking, which turns on length and mean gradient together. But the
lowest mean gradient of many paths is always at a corner of their lower hull, and the corners are few.
"""

from collections.abc import Iterable

# Metres longer than the path that is kept, and metres more risen, at each corner.
Spread = tuple[tuple[float, float], ...]
ALONE: Spread = ((0.0, 0.0),)


def hull(points: Iterable[tuple[float, float]]) -> Spread:
    corners: list[tuple[float, float]] = []
    for longer, rise in sorted(set(points)):
        while len(corners) > 1:
            (x0, y0), (x1, y1) = corners[-2:]
            if (x1 - x0) * (rise - y0) > (longer - x0) * (y1 - y0) + 1e-9:
                break
            corners.pop()
        if not corners or longer > corners[-1][0]:
            corners.append((longer, rise))
    return tuple(corners)


def end_to_end(one: Spread, other: Spread) -> Spread:
    if one is ALONE or other is ALONE:
        return other if one is ALONE else one
    return hull((longer + further, rise + more) for longer, rise in one for further, more in other)
