"""The longest train."""

from compliance.trains.fleet import Fleet
from layouts.model.layout import Layout
from layouts.units import Quantity


def longest_train(layout: Layout) -> Quantity:
    return Fleet(layout).longest
