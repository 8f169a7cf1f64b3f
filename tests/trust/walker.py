"""A slow and plain calculator: it walks every path of a random layout, a metre at a time.

It shares no code with lcx.
"""

from typing import NamedTuple

from tests.random_layouts import SIGN
from tests.support import MPH


class Metre(NamedTuple):
    """One metre of a path, walked backwards, and the assets that stand at its far end."""

    mph: float
    percent: float
    assets: list


class Walker:
    def __init__(self, plan):
        self.tables = plan.tables
        self.tracks = {row["id"]: row for row in plan.tables["Tracks"]}
        self.assets = {}
        for row in plan.tables["Assets"]:
            self.assets.setdefault((row["track"], row["position"]), []).append(row)

    def value(self, table, column, track, at):
        rows = [row for row in self.tables[table] if row["track"] == track and row["from"] < at < row["to"]]
        return float(str(rows[0][column]).rstrip("%")) if rows else None

    def speed_at(self, row):
        """The higher of the speeds either side."""
        sides = (self.value("Speeds", "speed", row["track"], row["position"] + half) for half in (-0.5, 0.5))
        return max(side for side in sides if side)

    def paths(self, track, at, metres):
        """Every way back from a place, as lists of metres, nearest first."""
        sign = SIGN[self.tracks[track]["direction"]]
        walked = []
        while len(walked) < metres:
            joins = [row for row in self.tables["Connections"] if (row["to_track"], row["to_position"]) == (track, at)]
            for join in joins:
                start = (join["track"], join["position"])
                percent = SIGN[join["direction"]] * (
                    self.value("Gradients", "gradient", start[0], start[1] - 0.5 * SIGN[join["direction"]]) or 0
                )
                so_far = walked + [Metre(join.get("speed"), percent, [])] * join.get("length", 0)
                if so_far:
                    so_far[-1] = so_far[-1]._replace(assets=so_far[-1].assets + self.assets.get(start, []))
                for rest in self.paths(*start, metres - len(so_far)):
                    yield so_far + rest
            speed = self.value("Speeds", "speed", track, at - sign / 2)
            if speed is None:
                if joins:
                    return
                break
            percent = sign * self.value("Gradients", "gradient", track, at - sign / 2)
            at -= sign
            walked.append(Metre(speed, percent, self.assets.get((track, at), [])))
        yield walked


def first(path, kind):
    """The first asset of that kind on a path, and how many metres back it stands."""
    for index, metre in enumerate(path):
        for asset in metre.assets:
            if asset["kind"] == kind:
                return asset, index + 1
    return None, None


def seconds_a_metre(path):
    """For each metre, at the permissible speed or the speed board's if that is lower and has been passed."""
    board, back = first(path, "speed_board")
    return [1 / (MPH * (min(m.mph, board["speed"]) if board and i < back else m.mph)) for i, m in enumerate(path)]


def length_lasting(path, seconds):
    for index, time in enumerate(seconds_a_metre(path)):
        if time >= seconds:
            return index + seconds / time
        seconds -= time
    raise AssertionError("the path is too short")


def braking_distance(table, mph, percent):
    speed = min(row["speed"] for row in table if row["speed"] >= mph)
    rows = [row for row in table if row["speed"] == speed and float(row["gradient"][:-1]) <= percent + 1e-9]
    return max(rows, key=lambda row: float(row["gradient"][:-1]))["distance"]
