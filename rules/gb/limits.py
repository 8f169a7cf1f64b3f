"""Figures that British guidance sets, and that we could not open. A user who holds one gives it in Limits."""

from layouts.model.held_limits import LimitName
from layouts.values.measures import LENGTH, TIME

LONGEST_WARNING = LimitName("longest_warning", TIME)
FURTHEST_WHISTLE_BOARD = LimitName("furthest_whistle_board", LENGTH)
LEAST_ROAD_OPEN = LimitName("least_road_open", TIME)

LIMITS = (LONGEST_WARNING, FURTHEST_WHISTLE_BOARD, LEAST_ROAD_OPEN)
