"""The list of moves, on drawn cases and against a walk of random layouts that takes 100 m at a step."""

import random

import pytest

from compliance.subjects.survey import Survey
from layouts.model.kinds import Kind
from layouts.track.graph import Moves
from layouts.track.search import Ending, search
from layouts.units import metres
from tests.support import Plan

# S9 faces against UM, and its route crosses to DM.
TURNBACK = Plan(
    Tracks="id,start,end,direction\nDM,0,9000,increasing\nUM,0,9000,decreasing",
    Connections="id,track,position,direction,to_track\nX1,UM,5000,increasing,DM",
    Assets="id,kind,track,position,direction\nS1,main,DM,3000\nS9,main,UM,4800,increasing\nS11,main,DM,6500",
    Routes="id,signal,exit\nR9,S9,S11",
)
# A two-way platform runs on as the departure line. Trains arrive by X.
TERMINUS = Plan(
    Tracks="id,start,end,direction\nP,0,600,both\nDM,600,9000,increasing\nUM,500,9000,decreasing",
    Connections="id,track,position,direction,to_track\nJ,P,600,increasing,DM\nX,UM,500,decreasing,P",
    Assets="id,kind,track,position,direction\nS2,main,UM,1300",
)


def ends(survey, spot, ahead=False, **options):
    found = search(survey.network, spot, lambda _: False, ahead=ahead, **options)
    return sorted((end.why.name, end.path.length, end.starts_from and end.starts_from.id) for end in found.ends)


@pytest.mark.parametrize(("lengths", "berth"), [([], 1000), ([120, 240], 240), ([240, "?"], 1000)])
def test_a_turnback_s_trains_start_in_a_berth_as_long_as_the_longest(lengths, berth):
    trains = "id,length\n" + "\n".join(f"T{n},{length}" for n, length in enumerate(lengths))
    survey = Survey(TURNBACK.add(Trains=trains).load())
    assert ends(survey, ("DM", 6000, 1)) == [("BERTH", 1200 + berth, "S9"), ("DRAWING", 6000, None)]
    assert ends(survey, ("DM", 6000, 1), moves=Moves.TRACK) == [("DRAWING", 6000, None)]


def test_a_route_covers_only_the_track_that_it_runs_on():
    moves = Survey(TURNBACK.load()).network.moves
    assert [moves.passes(("UM", at, 1)) for at in (3799, 3800, 5000, 5001)] == [False, True, True, False]
    assert [row.id for row in moves.rows_over(("UM", 4000, 1))] == ["R9"]
    assert moves.rows_over(("UM", 4000, 1), berths=False) == moves.rows_over(("DM", 6000, 1)) == []


def test_an_unsignalled_row_is_no_move():
    assert not Survey(TURNBACK.set("R9.class = unsignalled").load()).network.moves.passes(("UM", 4900, 1))


def test_no_train_comes_from_where_a_two_way_line_becomes_one_way():
    survey = Survey(TERMINUS.load())
    assert ends(survey, ("P", 100, -1)) == [("DRAWING", 8900, None)]
    assert ends(survey, ("P", 550, -1)) == [("NO_MOVE", 50, None)]


def test_trains_do_start_from_a_signal_there():
    survey = Survey(TERMINUS.add(Assets="id,kind,track,position,direction\nS4,main,P,520,decreasing").load())
    assert ends(survey, ("P", 100, -1)) == [("BERTH", 500, "S4"), ("DRAWING", 8900, None)]


def test_one_way_lines_that_meet_head_on_may_still_bring_trains():
    assert ends(Survey(TERMINUS.set("P.direction = decreasing").load()), ("P", 550, -1)) == [("DRAWING", 50, None)]


def test_a_trial_finds_again_only_the_routes_of_the_signal_that_moves():
    survey = Survey(TURNBACK.load())

    def moved(name, at):
        return survey.trial(survey.asset(name), survey.asset(name).changed({"position": metres(at)}))

    assert ends(moved("S9", 4500), ("UM", 4900, 1)) == [("BERTH", 1400, "S9")]
    assert ends(survey, ("UM", 4900, 1)) == [("BERTH", 1100, "S9")]
    assert moved("S1", 2000).network.moves is survey.network.moves


STEP, LENGTH = 100, 3000
WORD = {1: "increasing", -1: "decreasing"}


class Grid:
    """Three parallel lines, any of which may count its mileage backwards. A place is (line, metres east, heading)."""

    def __init__(self, seed):
        self.random = rng = random.Random(seed)
        self.mileage = {line: rng.choice([1, -1]) for line in "ABC"}
        self.headings = {line: rng.choice([{1}, {-1}, {1}, {-1}, {1, -1}]) for line in "ABC"}
        self.berth = rng.choice([200, 500, 900])
        easts = rng.sample(range(STEP, LENGTH, STEP), 13)
        # Each crossover: the place at which it leaves, the place at which it joins, and whether it is secured.
        self.crossovers = {}
        for n, east in enumerate(easts[:6]):
            one, other = rng.sample("ABC", 2)
            self.crossovers[f"X{n}"] = (one, east, 1), (other, east, 1), rng.random() < 0.3
        self.signals = {(rng.choice("ABC"), east, rng.choice([1, -1])): f"S{east}" for east in easts[6:]}
        self.routes = {start: steps for start in self.signals if (steps := self.wander(start))}

    def rails(self):
        """Each step that the rails allow: from, to, and its crossover."""
        for line in "ABC":
            for east in range(0, LENGTH, STEP):
                yield (line, east, 1), (line, east + STEP, 1), None
                yield (line, east + STEP, -1), (line, east, -1), None
        for name, (leaves, joins, _) in self.crossovers.items():
            yield leaves, joins, name
            yield (*joins[:2], -1), (*leaves[:2], -1), name

    def wander(self, place):
        """Any way to the next signal, or none if the drawing ends first."""
        steps = []
        while choices := [step for step in self.rails() if step[0] == place]:
            steps.append(self.random.choice(choices))
            place = steps[-1][1]
            if place in self.signals:
                return steps
        return []

    def moves(self):
        moves = {
            (start, end, name)
            for start, end, name in self.rails()
            if all(heading in self.headings[line] for line, _, heading in (start, end))
            and not (name and self.crossovers[name][2])
        }
        moves |= {step for steps in self.routes.values() for step in steps}
        led_to = {end for _, end, _ in moves}
        for line, east, heading in self.routes.keys() - led_to:
            behind = [(line, east - heading * back, heading) for back in range(0, self.berth + 1, STEP)]
            moves |= {step for step in self.rails() if step[0] in behind and step[1] in behind}
        return moves

    def spot(self, place):
        line, east, heading = place
        return line, east if self.mileage[line] > 0 else LENGTH - east, heading * self.mileage[line]

    def cells(self, place):
        line, at, sign = self.spot(place)
        return f"{line},{at},{WORD[sign]}"

    def plan(self):
        def direction(line):
            heading, *others = self.headings[line]
            return "both" if others else WORD[heading * self.mileage[line]]

        return Plan(
            Tracks="id,start,end,direction\n" + "\n".join(f"{line},0,{LENGTH},{direction(line)}" for line in "ABC"),
            Connections="id,track,position,direction,to_track,to_position,to_direction,secured\n"
            + "\n".join(
                f"{name},{self.cells(leaves)},{self.cells(joins)},{'yes' if secured else 'no'}"
                for name, (leaves, joins, secured) in self.crossovers.items()
            ),
            Assets="id,kind,track,position,direction\n"
            + "\n".join(f"{name},main,{self.cells(place)}" for place, name in self.signals.items()),
            Routes="id,signal,exit,via\n"
            + "\n".join(
                f"R{n},{self.signals[start]},{self.signals[steps[-1][1]]},{';'.join(s[2] for s in steps if s[2])}"
                for n, (start, steps) in enumerate(self.routes.items())
            ),
            Trains=f"id,length\nT,{self.berth}",
        )


def walk(grid, moves, place, ahead, so_far=0):
    """Where every path from a place meets a signal or ends, and after how far."""
    if place in grid.signals:
        return {(grid.signals[place], so_far)}
    onward = [(end if ahead else start, name) for start, end, name in moves if (start if ahead else end) == place]
    if not onward:
        return {(grid.spot(place), so_far)}
    return set().union(*(walk(grid, moves, to, ahead, so_far + (0 if name else STEP)) for to, name in onward))


@pytest.mark.parametrize("seed", range(60))
def test_searches_find_what_a_walk_of_every_path_finds(seed):
    grid = Grid(seed)
    # A row with no `via` means the most direct of the track's own routes, which need not be the one wandered.
    grid.routes = {start: steps for start, steps in grid.routes.items() if any(name for _, _, name in steps)}
    network, moves = Survey(grid.plan().load()).network, grid.moves()
    passed = {place for step in moves for place in step[:2]}
    for place in sorted({place for step in grid.rails() for place in step[:2]}):
        assert network.moves.passes(grid.spot(place)) == (place in passed), place
    for place in grid.random.sample(sorted(passed), 25):
        for ahead in (True, False):
            hits, found = search(network, grid.spot(place), lambda mark: mark.kind is Kind.MAIN, ahead=ahead)
            seen = {(mark.id, path.length) for mark, path in hits}
            seen |= {(end.path.end if ahead else end.path.start, end.path.length) for end in found}
            assert seen == walk(grid, moves, place, ahead), (place, ahead)
            if not ahead:
                assert all((end.why is Ending.BERTH) != network.graph.signalled(end.path.start) for end in found)
                assert all(end.starts_from for end in found if end.why is Ending.BERTH)
