"""Every path that a search drops is stood for by one that it keeps."""

import random
from itertools import product

import pytest

from layouts.model.kinds import Kind
from layouts.track.network import Network
from layouts.track.search import search
from layouts.track.spread import ALONE, end_to_end, hull
from tests.support import Plan


def paths(bypasses, between):
    """A bypass is the length and gradient of a way round 100 m of line. The line's own gradient is `between`."""
    tracks, gradients, connections = ["A,0,9000,increasing"], [f"A,0,9000,{between}%"], []
    for n, (length, gradient) in enumerate(bypasses):
        at = 1100 + 200 * n
        tracks.append(f"B{n},0,{length},increasing")
        gradients.append(f"B{n},0,{length},{gradient}%")
        connections += [f"P{n},A,{at},increasing,B{n},0", f"Q{n},B{n},{length},increasing,A,{at + 100}"]
    plan = Plan(
        Tracks="\n".join(["id,start,end,direction", *tracks]),
        Gradients="\n".join(["track,from,to,gradient", *gradients]),
        Connections="\n".join(["id,track,position,direction,to_track,to_position", *connections]),
        Assets="id,kind,track,position\nS1,main,A,1000",
    )
    found = search(Network(plan.load()), ("A", 3000, 1), lambda mark: mark.kind is Kind.MAIN, ahead=False)
    return [hit.path for hit in found.hits]


@pytest.mark.parametrize("seed", range(12))
def test_some_kept_path_is_no_longer_and_may_fall_as_steeply_as_any(seed):
    rng = random.Random(seed)
    between = rng.choice([-1, 0, 1])
    bypasses = [(rng.randint(80, 190), rng.randint(-20, 20) / 10) for _ in range(8)]
    kept = [(path.length, path.lowest_gradient(path.mean_gradient())) for path in paths(bypasses, between)]
    assert len(kept) < 30
    gradients = []
    for taken in product(*(((100, between), bypass) for bypass in bypasses)):
        pieces = [(2000 - 800, between), *taken]
        length = sum(run for run, _ in pieces)
        gradients.append(sum(run * percent / 100 for run, percent in pieces) / length)
        assert any(own <= length + 1e-6 and lowest <= gradients[-1] + 1e-9 for own, lowest in kept)
    # The bound is no steeper than some path really is.
    assert min(lowest for _, lowest in kept) == pytest.approx(min(gradients))


@pytest.mark.parametrize("percent", [-1, 0, 1])
def test_on_one_gradient_no_path_stands_for_a_steeper(percent):
    for path in paths([(110 + 7 * n, percent) for n in range(8)], percent):
        assert path.lowest_gradient(path.mean_gradient()) == pytest.approx(percent / 100)


def test_a_few_paths_each_stand_alone():
    assert [path.spread for path in paths([(120, -1), (150, 1), (170, 2)], 0)] == [ALONE] * 8


def test_a_hull_keeps_only_its_lower_corners():
    assert hull([(0, 0), (0, 3), (10, -5), (20, -4), (15, 0), (5, -2.5), (20, 1)]) == ((0, 0), (10, -5), (20, -4))


def test_paths_end_to_end_may_each_be_any_that_they_stand_for():
    falls, rises = ((0, 0), (10, -1)), ((0, 0), (20, 1))
    assert end_to_end(falls, rises) == ((0, 0), (10, -1), (30, 0))
    assert end_to_end(falls, ALONE) == end_to_end(ALONE, falls) == falls
