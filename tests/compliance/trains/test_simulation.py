"""Warning times on random lines, against a simulation that moves a train a quarter of a metre at a time.

The simulation shares no code with lcx. It works in metres run towards the crossing, so it knows nothing of mileages,
tracks or directions. The layout is the same line, cut in two with either part's mileage reversed, and its trains may
run through or turn back at a signal that faces against its line.
"""

import random
from itertools import pairwise
from math import sqrt

import pytest

from compliance.subjects.crossings.standing_starts import standing_starts
from compliance.subjects.crossings.timing import StrikeIn
from compliance.subjects.survey import Survey
from layouts.units import si
from tests.support import Plan

STEP = 0.25
CROSSING, END = 3000, 4000


def invent(seed):
    chance = random.Random(seed)

    def stretches(values):
        cuts = [0, *sorted(chance.sample(range(1200, CROSSING, 7), 4)), END]
        return [(low, high, chance.choice(values)) for low, high in pairwise(cuts)]

    places = sorted(chance.sample(range(1500, CROSSING - 20, 3), 5))
    turnback = places.pop(0) if seed % 3 == 0 else None
    strike_in, signal, *stops = chance.sample(places[:4], 4)
    return {
        "speeds": stretches([10, 15, 20, 30, 40]),
        "gradients": stretches([0, 1, -1, 2, -2.5]),
        "stops": {at: (chance.choice([0, 20]), chance.choice([0, 0, 60])) for at in stops[: chance.randrange(3)]},
        "strike_in": strike_in,
        "signal": signal,
        "delay": chance.choice([0, 12]),
        "turnback": turnback,
        "acceleration": chance.choice([0.3, 1.0]),
        "join": chance.randrange(1250, 2900, 3) + 1,
        "signs": (chance.choice([1, -1]), chance.choice([1, -1])),
    }


def as_layout(line):
    join, signs = line["join"], dict(zip("AB", line["signs"], strict=True))
    words = {1: "increasing", -1: "decreasing"}

    def on(track, run):
        return (10000 if track == "A" else 50000) + signs[track] * run

    def place(run):
        track = "A" if run < join else "B"
        return {"track": track, "position": on(track, run), "direction": words[signs[track]]}

    def rows(stretches, cell):
        for low, high, value in stretches:
            for track, start, end in (("A", low, min(high, join)), ("B", max(low, join), high)):
                if start < end:
                    yield {"track": track, "from": on(track, start), "to": on(track, end)} | cell(value, signs[track])

    against = -1 if line["turnback"] else 1
    tracks = [
        {"id": track, "start": min(ends), "end": max(ends), "direction": words[signs[track] * against]}
        for track, ends in (("A", (on("A", 0), on("A", join))), ("B", (on("B", join), on("B", END))))
    ]
    assets = [
        {"id": "SI", "kind": "strike_in", "serves": "LC"} | place(line["strike_in"]),
        {"id": "S", "kind": "shunt", "regulation_delay": line["delay"]} | place(line["signal"]),
        {"id": "EXIT", "kind": "main"} | place(END - 100),
    ]
    for at, (dwell, delay) in line["stops"].items():
        stop = {"id": f"P{at}", "kind": "platform_end", "all_trains_stop": "yes", "dwell_time": dwell}
        assets.append(stop | {"regulation_delay": delay} | place(at))
    if line["turnback"]:
        assets.append({"id": "TB", "kind": "main"} | place(line["turnback"]))
    return Plan(
        Tracks=tracks,
        Connections=[
            {"id": "J", "track": "A", "position": on("A", join), "direction": words[signs["A"]], "to_track": "B"}
            | {"to_position": on("B", join), "to_direction": words[signs["B"]]}
        ],
        Speeds=rows(line["speeds"], lambda speed, _: {"speed": f"{speed} m/s"}),
        Gradients=rows(line["gradients"], lambda rise, sign: {"gradient": f"{rise * sign}%"}),
        Trains=[{"id": "T", "acceleration": line["acceleration"], "slowest_speed": "18 m/s"}],
        Crossings=[{"id": "LC", "type": "AHBC", "tracks": "B", "position": on("B", CROSSING)}],
        Assets=assets,
        Routes="id,signal,exit\nR,TB,EXIT" if line["turnback"] else "",
    ).load()


def simulate(line, timed_from, *, held=None, slowest=False):
    def value(stretches, at):
        return next(value for low, high, value in stretches if low <= at < high)

    stops = line["stops"] | ({timed_from: (0, held)} if held is not None else {})
    at = line["turnback"] or 0
    speed, clock = (0.0 if line["turnback"] else None), 0.0
    while at < CROSSING:
        if at == timed_from:
            clock = 0.0
        if at in stops:
            speed, clock = 0.0, max(clock + stops[at][0], stops[at][1])
        limit = value(line["speeds"], at)
        if slowest or speed is None:
            clock += STEP / (min(limit, 18) if slowest else limit)
        else:
            rate = line["acceleration"] + 9.80665 * max(-value(line["gradients"], at), 0) / 100
            before = min(speed, limit)
            speed = min(sqrt(before**2 + 2 * rate * STEP), limit)
            clock += 2 * STEP / (before + speed)
        at += STEP
    return clock


@pytest.mark.parametrize("seed", range(60))
def test_runs_agree_with_a_step_by_step_simulation(seed):
    line = invent(seed)
    site = Survey(as_layout(line)).crossing("LC")
    (approach,) = site.approaches_over("B", line["signs"][1])
    (strike_in,) = StrikeIn.on(approach)
    assert si(strike_in.warning_time) == pytest.approx(simulate(line, line["strike_in"]), abs=0.01)
    assert si(strike_in.slowest_time) == pytest.approx(simulate(line, line["strike_in"], slowest=True), abs=0.01)
    if line["signal"] > line["strike_in"]:
        start = next(each for each in standing_starts(approach) if each.place.id == "S")
        assert si(start.warning_time()) == pytest.approx(simulate(line, line["signal"], held=line["delay"]), abs=0.01)
