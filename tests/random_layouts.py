"""Seeded random layouts, in whole metres and mph.

Trains run from A onto B, whose mileage may jump or run backwards. A branch may converge, and a loop may leave and
rejoin, before the crossing on B.
"""

import random

from tests.support import MPH, Plan

DIRECTION = {1: "increasing", -1: "decreasing"}
SIGN = {word: sign for sign, word in DIRECTION.items()}
A_LENGTH, B_LENGTH = 6000, 4000
SPEEDS = (30, 40, 50, 60, 75)
PERCENTS = (-1, -0.5, 0, 0, 0.5, 1)
BRAKING = [
    {"table": "all", "speed": speed, "gradient": f"{percent}%", "distance": distance}
    for speed in range(5, 130, 5)
    for percent in (-1, -0.5, 0, 0.5, 1)
    for distance in [round(3 * speed * MPH + (speed * MPH) ** 2 / (2 * (0.55 + 0.098 * percent)))]
]


class _Builder:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.tables = {name: [] for name in ("Tracks", "Connections", "Speeds", "Gradients", "Crossings", "Assets")}
        # Each track's position where trains enter it, and their sign.
        self.entries = {}

    def track(self, name, length):
        sign, low = self.random.choice((1, -1)), self.random.choice((0, 3000, 20000))
        self.entries[name] = (low if sign > 0 else low + length, sign)
        self.tables["Tracks"].append({"id": name, "start": low, "end": low + length, "direction": DIRECTION[sign]})
        for table, column, values in (("Speeds", "speed", SPEEDS), ("Gradients", "gradient", PERCENTS)):
            cuts = sorted({low, low + length, *(low + self.random.randrange(1, length) for _ in range(2))})
            for start, end in zip(cuts, cuts[1:], strict=False):  # noqa: RUF007
                value = self.random.choice(values)
                text = f"{value}%" if table == "Gradients" else value
                self.tables[table].append({"track": name, "from": start, "to": end, column: text})

    def place(self, track, along):
        entry, sign = self.entries[track]
        return {"track": track, "position": entry + sign * along, "direction": DIRECTION[sign]}

    def on_main(self, along):
        return self.place("A", along) if along < A_LENGTH else self.place("B", along - A_LENGTH)

    def connect(self, name, leaves, joins, **facts):
        self.tables["Connections"].append({"id": name, **leaves, **{f"to_{k}": v for k, v in joins.items()}, **facts})

    def asset(self, name, kind, place, **facts):
        self.tables["Assets"].append({"id": name, "kind": kind, **place, **facts})


def _add_stop(build, stop, along):
    place, dwell = build.on_main(along), build.random.choice(("", 10))
    if stop == "stop board":
        build.asset("ST1", "stop_board", place, dwell_time=dwell)
    elif stop == "platform":
        build.asset("PL1", "platform_end", place, all_trains_stop=build.random.choice(("yes", "no")), dwell_time=dwell)
    else:
        # Trains run into a dead end, and start back from it towards the crossing.
        build.track("T", 2500)
        build.tables["Tracks"][-1]["direction"] = "both"
        build.connect("P9", build.place("T", 2500), place, length=5, speed=15)
        build.asset("BS1", "buffer_stop", build.place("T", 0) | {"direction": ""})
        build.asset("ST1", "main", build.place("T", 2480), aspects=2)


def random_plan(seed, crossing=None, *, bare=False, signals=False, stop=None):
    """`bare` leaves the crossing's approach without assets. `signals` adds 3-aspect signals.

    `stop` is a place where trains stand before the crossing: "stop board", "platform" or "turnback".
    """
    build = _Builder(seed)
    pick, between = build.random.choice, build.random.randint
    build.track("A", A_LENGTH)
    build.track("B", B_LENGTH)
    build.connect("J1", build.place("A", A_LENGTH), build.place("B", 0))
    at = A_LENGTH + between(50, 1500)
    crossing = crossing or pick(("AHBC", "ABCL", "STAFF"))
    facts = {"road_width": pick((0, 4, 8)), "response_time": pick((0, 0, 2)), "vehicles": "no", "lit": "yes"}
    facts |= {"lights": "white", "crossing_length": between(6, 24)} if crossing == "STAFF" else {}
    where = build.on_main(at)
    row = {"id": "LC1", "name": "Mill Lane", "type": crossing, "tracks": where["track"], "position": where["position"]}
    build.tables["Crossings"].append(row | facts)
    if branch := pick((True, False)):
        build.track("C", 5000)
        joins = build.on_main(at - between(100, 900))
        build.connect("P1", build.place("C", 5000), joins, length=between(20, 60), speed=pick((15, 25, 40)))
    if not signals and pick((True, False)):
        out, length = between(400, 1000), between(100, 300)
        build.track("L", length + 5)
        build.connect("P2", build.on_main(at - out), build.place("L", 0))
        build.connect("P3", build.place("L", length + 5), build.on_main(at - out + length), length=10, speed=20)
    if not bare:
        build.asset("SI1", "strike_in", build.on_main(at - between(350, 1200)), serves="LC1")
        if branch and pick((True, False)):
            build.asset("SI2", "strike_in", build.place("C", 5000 - between(10, 600)), serves="LC1")
        if crossing == "ABCL":
            warning = at - between(800, 2200)
            build.asset("SB1", "speed_board", build.on_main(at - between(150, 700)), speed=pick((20, 30, 40, 60)))
            build.asset("DCI1", "dci", build.on_main(at - facts["road_width"] // 2 - pick((5, 5, 15))))
            build.asset("WB1", "warning_board", build.on_main(warning))
            build.asset("AWS1", "aws", build.on_main(warning - 180))
    if stop:
        _add_stop(build, stop, at - between(15, 90))
    along = 300
    while signals and along < A_LENGTH + B_LENGTH - 100:
        build.asset(f"S{along}", "main", build.on_main(along), aspects=3)
        along += between(700, 1700)
    trains = [{"id": "unit", "acceleration": 0.8, "length": 100, "slowest_speed": 20}]
    return Plan(**build.tables, Braking=BRAKING, Trains=trains)


def signalled_plan(seed, places, fixed=None):
    """3-aspect signals at those distances along one line, each with its AWS. `fixed` is the index of one that is."""
    build = _Builder(seed)
    build.track("A", 20000)
    for number, along in enumerate(places):
        build.asset(f"S{number}", "main", build.place("A", along), aspects=3, fixed="yes" if number == fixed else "")
        build.asset(f"AS{number}", "aws", build.place("A", along - 100))
    return Plan(**build.tables, Braking=BRAKING)
