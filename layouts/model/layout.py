"""A whole layout, as read."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple, TypeVar

from layouts.model.asset import Asset
from layouts.model.crossing import Crossing
from layouts.model.geometry import Geometry
from layouts.model.held_limits import LimitName, LimitRow
from layouts.model.kinds import SIGNALS
from layouts.model.project import Project
from layouts.model.record import Record
from layouts.model.track import Connection, Track
from layouts.problems import Problem
from layouts.units import Quantity, metres
from layouts.values.form import Notation

R = TypeVar("R", bound=Record)


class InputFile(NamedTuple):
    name: str
    path: Path
    sha256: str


@dataclass(eq=False, repr=False)
class Layout:
    """A layout's tables. `path` is the file or folder that was named, and `files` is all that was read."""

    path: Path
    project: Project
    tables: dict[type[Record], list[Record]]
    files: list[InputFile] = field(default_factory=list)
    geometry: Geometry | None = None
    # What the reader wants the user to know, short of an error.
    notes: list[Problem] = field(default_factory=list)

    def rows(self, table: type[R]) -> list[R]:
        return self.tables.get(table, [])  # type: ignore[return-value]

    def rows_as_written(self, table: type[Record]) -> list[Record]:
        """As they stand in the sheets, where a crossing may have a row for each line."""
        if table is Crossing:
            return [row for crossing in self.rows(Crossing) for row in crossing.rows]
        return [self.project] if table is Project else self.rows(table)

    def text_of(self, row: Record, column: str) -> str:
        """A cell as this layout would write it. Empty if it is blank."""
        return row.columns[column].form.write(row.values[column], self.notation) if column in row.values else ""

    @cached_property
    def tracks(self) -> dict[str, Track]:
        return {track.id: track for track in self.rows(Track)}

    @cached_property
    def connections(self) -> dict[str, Connection]:
        return {connection.id: connection for connection in self.rows(Connection)}

    @cached_property
    def crossings(self) -> dict[str, Crossing]:
        return {crossing.id: crossing for crossing in self.rows(Crossing)}

    @cached_property
    def assets(self) -> dict[str, Asset]:
        return {asset.id: asset for asset in self.rows(Asset)}

    @cached_property
    def limits(self) -> dict[LimitName, LimitRow]:
        return {row.name: row for row in self.rows(LimitRow)}

    @cached_property
    def notation(self) -> Notation:
        return self.project.notation

    @property
    def name(self) -> str:
        path = self.path.resolve()
        return str(self.project.values.get("name") or (path.name if path.is_dir() else path.stem))

    @property
    def counts(self) -> dict[str, int]:
        signals = sum(asset.kind in SIGNALS for asset in self.rows(Asset))
        return {"tracks": len(self.tracks), "crossings": len(self.crossings), "signals": signals}

    @property
    def track_length(self) -> Quantity:
        return metres(sum(track.end.magnitude - track.start.magnitude for track in self.rows(Track)))

    def __repr__(self) -> str:
        return f"<Layout {self.name}>"
