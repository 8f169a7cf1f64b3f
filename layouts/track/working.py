"""A path's length and mean gradient, written out so that a checker can redo them from the layout's cells."""

from functools import lru_cache
from itertools import groupby

from layouts.model import Asset, Connection
from layouts.trace import Cell, short_source
from layouts.track.graph import Leg, Spot
from layouts.track.network import Network
from layouts.units import CHAIN, EPSILON, MILE, YARD, figure, si
from layouts.values.gradients import show_gradient
from layouts.values.positions import show_position

# The unit in which two positions differ, and its size in metres, where the layout's notation is not metric.
_UNITS = {
    "miles.chains": ("ch", CHAIN),
    "miles.yards": ("yd", YARD),
    "yards": ("yd", YARD),
    "miles": ("miles", MILE),
}
# In metres: how near the end of a path a mark must stand to be that end.
_AT = 1e-4


def subtraction(network: Network, legs: tuple[Leg, ...]) -> str:
    """As in `On DM: 5000 m (LC1, Crossings!E2) − 4388 m (SB1, Assets!D3) = 612 m`, with a term for each leg."""
    runs: list[Leg] = []
    for leg in legs:
        if runs and not leg.connection and not runs[-1].connection:
            runs[-1] = Leg(runs[-1].source, leg.target, runs[-1].length + leg.length)
        else:
            runs.append(leg)
    terms = []
    for index, run in enumerate(runs):
        if run.connection:
            terms.append(_through(run.connection, run.length))
        elif run.length or len(runs) == 1:
            before = runs[index - 1].connection if index else None
            after = runs[index + 1].connection if index + 1 < len(runs) else None
            ends = _position(network, run.source, before), _position(network, run.target, after)
            low, high = ends[:: run.source[2]]
            terms.append(f"on {run.source[0]}: {high} − {low} = {_difference(network, run.length)}")
    if len(runs) > 1 and len(lengths := [figure(run.length, 2) for run in runs if run.length]) > 1:
        terms.append(f"in all {' + '.join(lengths)} = {figure(sum(run.length for run in runs), 2)} m")
    line = "; ".join(terms)
    return line[0].upper() + line[1:]


def between_assets(network: Network, one: Asset, other: Asset) -> str:
    """The subtraction for two assets on lines that share their mileage."""
    low, high = (
        f"{show_position(each.at, network.layout.notation, 3)} ({each.id}, {short_source(each.cell('position'))})"
        for each in sorted((one, other), key=lambda each: each.at)
    )
    return f"{high} − {low} = {_difference(network, abs(one.at - other.at))}"


def _through(connection: Connection, length: float) -> str:
    if "length" not in connection.values:
        return f"through {connection.id}"
    whole = si(connection.values["length"])
    part = f"{figure(length, 2)} m of its " if length < whole - EPSILON else ""
    return f"through {connection.id}: {part}{figure(whole, 2)} m ({short_source(connection.cell('length'))})"


@lru_cache(maxsize=1024)
def _position(network: Network, spot: Spot, connection: Connection | None) -> str:
    """With what stands there, and the cell that says so. A signal is an end of several paths, so it is cached."""
    track, at, sign = spot
    marks = (mark for _, mark in network.marks.between(track, sign, at - _AT, at + _AT) if not connection)
    cells = {mark.id: mark.cell("position") if isinstance(mark, Asset) else mark.cell for mark in marks}
    if not cells and (connection := connection or _connection_at(network, spot)):
        joins = "to_position" in connection.values and network.graph.spot(*connection.joins)[:2] == (track, at)
        cells[connection.id] = connection.cell("to_position" if joins else "position")
    elif not cells and at in (ends := network.graph.ends(track)):
        column = "start" if at == ends[0] else "end"
        cells[f"{column} of {track}"] = network.layout.tracks[track].cell(column)
    named = "; ".join(f"{name}, {short_source(cell)}" for name, cell in cells.items())
    return show_position(at, network.layout.notation, 3) + (f" ({named})" if named else "")


def _connection_at(network: Network, spot: Spot) -> Connection | None:
    graph = network.graph
    legs = (*graph.legs(spot, True), *graph.legs(spot, False)) if spot in graph.graph else ()
    return next((leg.connection for leg in legs if leg.connection), None)


def _difference(network: Network, length: float) -> str:
    in_metres = f"{figure(length, 2)} m"
    if unit := _UNITS.get(network.layout.notation.positions):
        name, size = unit
        return f"{figure(length / size, 6 if size == MILE else 3)} {name} × {figure(size, 4)} = {in_metres}"
    return in_metres


def gradient_stretches(network: Network, legs: tuple[Leg, ...]) -> str:
    """As in `Mean gradient = (300 m level − 500 m / 100) / 800 m = 1 in 160 falling (Gradients!D2, Gradients!D3)`."""
    steps = [step for leg in legs for step in network.profiles.gradients(leg)]
    cells = ", ".join(dict.fromkeys(short_source(step.source) for step in steps if isinstance(step.source, Cell)))
    stretches = [(sum(step.length for step in same), rise or 0.0) for rise, same in groupby(steps, lambda s: s.value)]
    whole = sum(length for length, _ in stretches)
    mean = show_gradient(sum(length * rise for length, rise in stretches) / whole)
    if len(stretches) == 1:
        return f"The gradient is {mean} for all {figure(whole, 2)} m ({cells})"
    terms = " ".join(
        f"{'−' if rise < 0 else '+'} {figure(length, 2)} m {f'/ {figure(1 / abs(rise), 2)}' if rise else 'level × 0'}"
        for length, rise in stretches
    )
    return f"Mean gradient = ({terms.removeprefix('+ ')}) / {figure(whole, 2)} m = {mean} ({cells})"
