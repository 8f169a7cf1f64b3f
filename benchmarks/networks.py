"""Seeded, invented networks, as tables of rows. No two miles are alike, so a cache of sums gains nothing by repeats."""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

Row = dict[str, object]
Tables = dict[str, list[Row]]

MPH = 0.44704
# A national network is 375 double-track routes of 40 km.
NATION = 375
ROUTE_LENGTH = 40_000
CROSSING_SPACING = 1_920
# In signals.
LOOP_SPACING = 50
# Roughly as the types stand in Britain.
TYPES = {"FP": 36, "UWC": 32, "MCB-CCTV": 12, "AHBC": 9, "ABCL": 3, "AOCL": 2, "STAFF": 3, "BW": 3}
LINE_SPEEDS = (50, 55, 60, 65, 70, 75)


def braking() -> Iterator[Row]:
    for speed in range(10, 130, 5):
        for percent in (-1, -0.5, 0, 0.5, 1):
            distance = round(speed * MPH * 4 + (speed * MPH) ** 2 / (2 * (0.55 + 0.098 * percent)))
            yield {
                "table": "all",
                "speed": speed,
                "gradient": f"{percent}%",
                "distance": distance,
                "source": "illustrative",
            }


class Network:
    """`faults` is the share of signals and approaches that are put in a wrong place."""

    def __init__(self, seed: int = 1, faults: float = 0.0) -> None:
        self.random = random.Random(seed)
        self.faults = faults
        self.tables: Tables = defaultdict(list)
        settings = {"name": "Generated", "positions": "m", "speeds": "mph", "default_gradient": "level"}
        self.tables["Project"] = [{"key": key, "value": value} for key, value in settings.items()]
        self.tables["Braking"] = list(braking())
        self.add("Trains", id="unit", acceleration=0.8, length=200, slowest_speed=30)

    def add(self, table: str, **row: object) -> None:
        self.tables[table].append(row)

    def faulty(self) -> bool:
        return self.random.random() < self.faults

    def near(self, figure: int, within: int) -> int:
        return figure + self.random.randint(-within, within)

    def gradient(self) -> str:
        return (
            "level"
            if self.random.random() < 0.2
            else f"1 in {self.random.randint(250, 900)} {self.random.choice('RF')}"
        )

    def route(self, name: str, length: int = ROUTE_LENGTH, crossings: int | None = None, signals: bool = True) -> None:
        """A double-track route with 4-aspect signals, speeds, gradients, crossovers, loops and crossings."""
        lines = {f"{name}D": 1, f"{name}U": -1}
        for track, sign in lines.items():
            self.add("Tracks", id=track, start=0, end=length, direction=_direction(sign))
        for table, column, pick, span in (
            ("Speeds", "speed", lambda: self.random.choice(LINE_SPEEDS), 5000),
            ("Gradients", "gradient", self.gradient, 2000),
        ):
            changes = (self.near(at, span // 3) for at in range(span, length - span // 2, span))
            for start, end in pairwise([0, *changes, length]):
                value = pick()
                for track in lines:
                    self.add(table, track=track, **{"from": start, "to": end, column: value})
        down, up = lines
        for at in (self.near(each, 40) for each in range(8_940, length - 5000, 20_000)):
            self.add(
                "Connections",
                id=f"{name}X{at}",
                track=down,
                position=at,
                direction="decreasing",
                to_track=up,
                to_position=at - 60,
                length=61,
                speed=15,
            )
        places = [self.near(at, 20) for at in range(200, length - 100, 755)] if signals else []
        for track, sign in lines.items():
            for number, at in enumerate(places):
                astray = self.faulty() and number % LOOP_SPACING not in (20, 21)
                self.asset(f"{track}{number}", "main", track, at + 330 * astray, sign, aspects=4)
        for number in range(20, len(places) - 6, LOOP_SPACING):
            self.loop(down, number, places)
        spots = range(2_600, length - 2_000, CROSSING_SPACING)
        for number, at in enumerate(spots[:crossings]):
            # Midway between signals, so that a sound layout stays sound.
            self.crossing(f"{name}C{number}", self.near(577 + (at - 577) // 755 * 755, 5), lines, places)

    def loop(self, main: str, number: int, places: list[int]) -> None:
        """A loop past one signal, with the routes into it."""
        loop, start, end = (
            f"{main}L{number}",
            self.near(places[number] + 120, 15),
            self.near(places[number + 1] + 200, 15),
        )
        self.add("Tracks", id=loop, start=start, end=end, direction="increasing")
        self.add("Speeds", track=loop, speed=25, **{"from": start, "to": end})
        self.add(
            "Connections", id=f"{loop}A", track=main, position=start, direction="increasing", to_track=loop, speed=25
        )
        self.add(
            "Connections", id=f"{loop}B", track=loop, position=end, direction="increasing", to_track=main, speed=25
        )
        self.asset(f"{loop}S", "main", loop, places[number + 1], 1, aspects=4)
        entrance = f"{main}{number}"
        self.add(
            "Routes",
            id=f"{loop}R",
            signal=entrance,
            exit=f"{loop}S",
            sequence="MAR",
            indication="JI 1",
            release_distance=150,
        )
        self.add("Routes", id=f"{loop}M", signal=entrance, exit=f"{main}{number + 1}", indication="none")

    def asset(self, name: str, kind: str, track: str, at: int, sign: int, **facts: object) -> None:
        self.add("Assets", id=name, kind=kind, track=track, position=at, direction=_direction(sign), **facts)

    def crossing(self, name: str, at: int, lines: dict[str, int], signals: list[int], kind: str = "") -> None:
        kind = kind or self.random.choices(list(TYPES), list(TYPES.values()))[0]
        facts: Row = {"vehicles": "yes", "animals": "no", "lit": "yes"}
        facts |= {"road_width": self.near(75, 15) / 10, "crossing_length": self.near(110, 15) / 10}
        if kind in ("FP", "BW", "STAFF", "UWC"):
            facts |= {"lights": "none", "vehicles": "no"}
            facts |= {"road_width": self.near(30, 10) / 10, "sighting_distance": self.near(1800, 200)}
        if kind == "UWC":
            facts |= {"vehicles": "yes", "traverse_time": self.near(28, 4)}
        if kind in ("ABCL", "AOCL"):
            facts |= {"white_light_timeout": 180, "reset_time": 210}
        self.add("Crossings", id=name, name=f"Lane {name}", type=kind, tracks="; ".join(lines), position=at, **facts)
        if kind != "FP":
            for side in "AB":
                self.add("Assets", id=f"{name}T{side}", kind="telephone", serves=name, side=side)
        for track, sign in lines.items():
            for initials, (asset, out, more) in self.approach(kind).items():
                served = {"serves": f"{name}WB{track[-1]}" if asset == "aws" else name}
                self.asset(f"{name}{initials}{track[-1]}", asset, track, at - sign * out, sign, **served, **more)

    def approach(self, kind: str) -> dict[str, tuple[str, int, Row]]:
        """Each asset's kind, its distance out and its facts, by its initials."""
        if kind == "AHBC":
            return {"SI": ("strike_in", self.near(500 if self.faulty() else 975, 25), {})}
        if kind not in ("ABCL", "AOCL"):
            return {}
        warning_board = self.near(1750, 50)
        return {
            "DCI": ("dci", 9, {}),
            "SB": (
                "speed_board",
                self.near(200 if self.faulty() else 340, 10),
                {"speed": 30, "readable_distance": 400},
            ),
            "SI": ("strike_in", self.near(645, 15), {}),
            "WB": ("warning_board", warning_board, {}),
            "AWS": ("aws", warning_board + 180, {}),
        }

    def regulate(self) -> None:
        """Holds every signal for the whole warning time, which is enough wherever one stands inside a strike-in."""
        for row in self.tables["Assets"]:
            if row["kind"] == "main":
                row["regulation_delay"] = 27


def _direction(sign: int) -> str:
    return "increasing" if sign > 0 else "decreasing"


def routes(count: int, length: int = ROUTE_LENGTH, faults: float = 0.002) -> Tables:
    network = Network(faults=faults)
    for number in range(count):
        network.route(f"R{number}", length)
    network.regulate()
    return network.tables


def one_crossing() -> Tables:
    network = Network()
    network.route("R", 6000, crossings=0, signals=False)
    network.crossing("LC1", 3000, {"RD": 1, "RU": -1}, [], "ABCL")
    return network.tables


def yard(crossovers: int) -> Tables:
    """Two lines the same way, joined by crossover after crossover, between signals and before a crossing."""
    network = Network()
    length = 4000 + 50 * crossovers
    for track in "AB":
        network.add("Tracks", id=track, start=0, end=length + 3000, direction="increasing")
        network.add("Speeds", track=track, speed=40, **{"from": 0, "to": length + 3000})
        for number, at in enumerate((500, 1900, length + 500, length + 1900)):
            network.asset(f"S{track}{number}", "main", track, at, 1, aspects=3)
        network.asset(f"SI{track}", "strike_in", track, length - 3000, 1, serves="LC1")
    for number in range(crossovers):
        at = 2000 + 50 * number
        leaves, joins = ("A", "B") if number % 2 else ("B", "A")
        network.add(
            "Connections",
            id=f"X{number}",
            track=leaves,
            position=at,
            direction="increasing",
            to_track=joins,
            to_position=at + 40,
            length=41,
            speed=25,
        )
    network.add("Crossings", id="LC1", name="Yard Lane", type="AHBC", tracks="A; B", position=length - 1500)
    return network.tables
