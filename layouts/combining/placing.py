"""Putting drawn points on their tracks."""

import re
from collections import Counter
from collections.abc import Collection, Mapping

from layouts.combining.cells import Cells, Says, track_column
from layouts.model.crossing import Crossing
from layouts.model.geometry import Alignment, LonLat
from layouts.model.kinds import LINESIDE
from layouts.problems import Problem, Unreadable
from layouts.readers.maps.ground import ABOUT, REACH, Foot, Locator, apart, at_end
from layouts.readers.maps.junctions import WIDEST_GAP
from layouts.readers.maps.shapes import SHAPE, LostLine, Point, Unassigned
from layouts.reading import RawRow, Reading
from layouts.units import figure, metres
from layouts.values.positions import show_position
from layouts.words import listed

# How far a point may lie from a track that it names, in metres.
_NAMED_REACH = 100.0
_METRES = re.compile(r"\d+(\.\d+)? m")


class Placer:
    """`unreferenced` are the tracks that have no mileage but the distance along their line."""

    def __init__(
        self, lines: Mapping[str, Alignment], unreferenced: Collection[str], cells: Cells, reading: Reading
    ) -> None:
        self.lines, self.unreferenced, self.cells, self.reading = lines, unreferenced, cells, reading
        # No remedy moves a crossing, so a drawn one that has a position shows a mileage from elsewhere.
        self._has_mileages = any(
            row.table is Crossing and SHAPE in row.values and "position" in row.values for row in reading.rows
        )

    def place(self, rows: list[RawRow], locator: Locator) -> dict[int, list[RawRow]]:
        """What each row becomes, by its identity: a crossing becomes one row for each of its tracks."""
        points = [shape.at for row in rows if isinstance(shape := row.values.pop(SHAPE), Point)]
        near = locator.near(points, REACH)
        far = [i for i, row in enumerate(rows) if set(self._named(row)) - {foot.track for foot in near[i]}]
        for index, feet in zip(far, locator.near([points[i] for i in far], _NAMED_REACH), strict=True):
            near[index] = feet
        counts = Counter(self.cells.id(row) for row in rows if row.table is Crossing)
        lost = any(isinstance(error, LostLine) for error in self.reading.errors)
        placed = {}
        for row, point, feet in zip(rows, points, near, strict=True):
            try:
                placed[id(row)] = self._rows(row, point, feet, alone=counts[self.cells.id(row)] == 1)
            except Unreadable as error:
                if feet or not lost:
                    self.reading.errors.append(Problem(row.origin.place(), str(error)))
                placed[id(row)] = []
        return placed

    def _named(self, row: RawRow) -> tuple[str, ...]:
        return () if row.table is Unassigned else self.cells.tracks(row)

    def _rows(self, row: RawRow, point: LonLat, feet: list[Foot], *, alone: bool) -> list[RawRow]:
        if row.table is Unassigned:
            raise Unreadable(
                "Give this point a kind, or a type if it is a crossing, here or in a file named by --with."
            )
        named, crossing = self._named(row), row.table is Crossing
        if crossing and not row.values.keys() & {"latitude", "longitude"}:
            row.values["longitude"], row.values["latitude"] = point
        if undrawn := [track for track in named if track not in self.lines]:
            # Its track is unknown, or has no line: validation says so, or takes the position that the row states.
            if "position" not in row.values and not any(map(self.cells.is_track, undrawn)):
                row.values["position"] = metres(0.0)
                row.values[track_column(row)] = undrawn[0]
            return [row]
        if not named and not crossing and self.cells.typed(row, "kind") in LINESIDE and "serves" in row.values:
            return [row]
        chosen = [self._on(track, row, point, feet) for track in named] or [self._nearest(row, feet)]
        if crossing and not named and alone:
            self._mind_others(row, chosen[0], feet)
        rows = []
        for foot in chosen:
            track = {"tracks": (foot.track,)} if crossing else {"track": foot.track}
            values = {**row.values, **track, "position": metres(self._position(row, foot))}
            rows.append(RawRow(row.table, values, row.origin, row.units))
        return rows

    def _on(self, track: str, row: RawRow, point: LonLat, feet: list[Foot]) -> Foot:
        passes = [foot for foot in feet if foot.track == track]
        if not passes:
            raise Unreadable(f"It is more than {figure(_NAMED_REACH)} m from {track}. Move it, or name its own track.")
        stated = self.cells.position(row, "position")
        foot = passes[0] if stated is None else min(passes, key=lambda foot: abs(foot.at - stated))
        if foot.offset > REACH:
            line = self.lines[track]
            if at_end(foot, line, 1e-6) and self._overshoot(foot, point) > REACH:
                raise Unreadable(f"It is {figure(foot.offset)} m beyond the end of {track}. Extend the line to it.")
            self._note(row, f"{self.cells.id(row)} is drawn {figure(foot.offset)} m from {track}, which it names.")
        return foot

    def _overshoot(self, foot: Foot, point: LonLat) -> float:
        """How far the point lies beyond the line's end, along the line."""
        line = self.lines[foot.track]
        end, inner = line.points[:2] if at_end(foot, line) < 0 else line.points[:-3:-1]
        leg = apart(end, inner)
        return (apart(inner, point) ** 2 - leg**2 - foot.offset**2) / (2 * leg)

    def _nearest(self, row: RawRow, feet: list[Foot]) -> Foot:
        column = track_column(row)
        if not feet:
            raise Unreadable(f"No track is within {figure(REACH)} m of it. Move it, or name one in '{column}'.")
        rivals = [foot for foot in feet if foot.offset - feet[0].offset < ABOUT]
        # Where one line runs on from another, either gives the same place and the same directions.
        ends = sorted(at_end(foot, self.lines[foot.track], ABOUT + 2 * foot.offset) for foot in rivals)
        if len(rivals) == 1 or (ends == [-1, 1] and self._end_to_end(*rivals)):
            return feet[0]
        tracks = sorted({foot.track for foot in rivals})
        if len(tracks) == 1:
            raise Unreadable(f"{tracks[0]} passes it twice, about as near each time. Move it nearer to one.")
        raise Unreadable(f"It is about as near to {listed(tracks)}. Name its own in '{column}'.")

    def _end_to_end(self, one: Foot, other: Foot) -> bool:
        these, those = self.lines[one.track].points, self.lines[other.track].points
        return min(apart(these[-1], those[0]), apart(those[-1], these[0])) <= WIDEST_GAP

    def _mind_others(self, row: RawRow, chosen: Foot, feet: list[Foot]) -> None:
        others = {f.track for f in feet if f.track != chosen.track and not at_end(f, self.lines[f.track])}
        if others:
            advice = "If it crosses that too, list them all in 'tracks'."
            beside = f"{listed(sorted(others))} is within {figure(REACH)} m"
            self._note(row, f"{self.cells.id(row)} was placed on {chosen.track} alone, but {beside}. {advice}")

    def _position(self, row: RawRow, foot: Foot) -> float:
        """The position that the row states, if the drawing bears it out."""
        stated = self.cells.position(row, "position")
        if stated is None and self.cells.says(row, "position") < Says.VALUE:
            return foot.at
        if stated is not None and abs(stated - foot.at) <= ABOUT:
            return stated
        drawn = f"{self.cells.id(row)} is drawn at {show_position(foot.at, self.cells.notation)} on {foot.track}"
        place = row.origin.place("position")
        if place == row.origin.place() and foot.track in self.unreferenced:
            if stated is not None and self._is_typed_move(row, foot, stated):
                used = f"Its position, {figure(stated, 2)} m from the line's first point, was used."
                self._note(row, f"{drawn}. {used} Move the point there, or clear its position.")
                return stated
            self._note(row, f"{drawn}. Its position was not used, because the line has no 'start' to measure from.")
            return foot.at
        if stated is None:
            self.reading.errors.append(Problem(place, f"position: {self.cells.complaint(row, 'position')}"))
            return foot.at
        differs = f"{drawn}, {figure(abs(stated - foot.at))} m from its position."
        if abs(stated - foot.at) > REACH:
            self.reading.errors.append(Problem(place, f"{differs} Correct one, or leave position blank."))
        else:
            self.reading.notes.append(Problem(place, f"{differs} Its position was used."))
        return stated

    def _is_typed_move(self, row: RawRow, foot: Foot, stated: float) -> bool:
        """Whether the position is as a remedy gives it: an asset's, in metres along a line that has no mileage."""
        in_metres = self.cells.notation.positions == "m" and _METRES.fullmatch(str(row.values["position"]))
        on_line = 0 <= stated <= self.lines[foot.track].positions[-1]
        return bool(in_metres) and on_line and row.table is not Crossing and not self._has_mileages

    def _note(self, row: RawRow, message: str) -> None:
        self.reading.notes.append(Problem(row.origin.place(), message))
