"""What a schedule of crossings and signs leaves unsaid, and its rows imply: the tracks, and which way Down is."""

import re
from collections.abc import Iterator

from layouts.combining.cells import Cells, Says, track_column
from layouts.model import Asset, Connection, Crossing, GradientRow, Kind, Project, SpeedRow, Track
from layouts.origin import FixedOrigin
from layouts.problems import Problem, as_one, problem_at
from layouts.reading import RawRow, Reading
from layouts.references import parts_of
from layouts.units import figure, metres
from layouts.values.directions import DIRECTION_OF, up_or_down
from layouts.values.form import as_text
from layouts.words import is_slip, listed, plain, spelling

# Our figure, in metres: how far a track is taken to run past the rows, so that a sign that they lack is missing.
MARGIN = 5000.0
_ONLY_TRACK = "Line"
_EVERY_TRACK = ("both", "all", "bothlines", "alllines", "bothtracks", "alltracks")
# A train meets these before the crossing that they are for.
_ON_THE_APPROACH = {
    Kind.WARNING_BOARD,
    Kind.SPEED_BOARD,
    Kind.MINI_SPEED_BOARD,
    Kind.WHISTLE_BOARD,
    Kind.SPEED_WHISTLE_BOARD,
    Kind.STRIKE_IN,
    Kind.DCI,
}
_POSITIONS = {
    Crossing: ("position",),
    Asset: ("position",),
    SpeedRow: ("from", "to"),
    GradientRow: ("from", "to"),
    Connection: ("position", "to_position"),
}
_NOTATIONS = {
    "miles.chains": re.compile(r"-?\d+ ?m[a-z]*\.?,? ?[\d.]+ ?c[a-z]*\.?", re.IGNORECASE),
    "miles.yards": re.compile(r"-?\d+ ?m[a-z]*\.?,? ?[\d.,]+ ?y[a-z]*\.?", re.IGNORECASE),
    "km": re.compile(r"-?[\d.,]+ ?km", re.IGNORECASE),
}


def imply(reading: Reading) -> None:
    """Add what is implied, if the layout is a schedule or has nothing but crossings and assets. Each gets a note."""
    if not reading.has_schedule and not lists_only_places(reading):
        return
    rows = [row for row in reading.rows if row.table in (Crossing, Asset)]
    if not any("position" in row.values for row in rows):
        return
    cells = Cells(reading.rows, reading)
    if not cells.notation.positions:
        _imply_notation(reading)
    tracks = [row for row in reading.rows if row.table is Track]
    if not tracks and not reading.errors:
        tracks = _add_tracks(reading, rows, cells)
    _add_ends(reading, tracks, cells)
    _spread_line_speeds(reading, tracks, cells)
    if not cells.notation.down:
        _imply_down(reading, rows, cells)
    _imply_directions(reading, rows, tracks, Cells(reading.rows, reading))


def lists_only_places(reading: Reading) -> bool:
    """Whether it is a spreadsheet of crossings and assets alone, which amounts to a schedule."""
    return bool(reading.separators) and all(row.table in (Project, Crossing, Asset) for row in reading.rows)


def _imply_notation(reading: Reading) -> None:
    """So that findings give positions as the rows do. No position is bare, so none is read differently for it."""
    written = {
        f"{as_text(row.values[column])} {row.units.get(column, '')}".strip()
        for row in reading.rows
        for column in (("start", "end") if row.table is Track else _POSITIONS.get(row.table, ()))
        if column in row.values
    }
    for name, pattern in _NOTATIONS.items():
        if all(pattern.match(text) for text in written):
            reading.implied["positions"] = name


def _add_tracks(reading: Reading, rows: list[RawRow], cells: Cells) -> list[RawRow]:
    first: dict[str, tuple[str, RawRow]] = {}
    for row in sorted(rows, key=lambda row: row.table is Crossing):
        if row.table is Crossing:
            _spell_out_pair(row, first)
        for name in _tracks_named(row, cells, first):
            first.setdefault(spelling(name), (name, row))
    first = first or {"": (_ONLY_TRACK, rows[0])}
    names = [name for name, _ in first.values()]
    for row in (*rows, *(row for row in reading.rows if row.table is SpeedRow and "from" not in row.values)):
        column = track_column(row)
        if spelling(as_text(row.values.get(column, ""))) in _EVERY_TRACK and row.table is not Asset:
            row.values[column] = "; ".join(names)
        elif len(names) == 1 and cells.says(row, column) is Says.NOTHING and _stands_on_track(row):
            row.values[column] = names[0]
    tracks = [
        RawRow(Track, {"id": name}, FixedOrigin(row.origin.place(track_column(row)))) for name, row in first.values()
    ]
    reading.rows += tracks
    reading.errors += _misspelt(tracks, rows, cells)
    message = (
        f"There is no Tracks table, so the rows imply {'the tracks' if len(names) > 1 else 'one track,'} "
        f"{listed(names)}: plain line, with no junctions, for {figure(MARGIN / 1000)} km past the first and last. "
        "To say which way trains run, add a Tracks table with the columns id and direction."
    )
    reading.notes.append(Problem(rows[0].origin.place()._replace(row=0), message))
    return tracks


def _spell_out_pair(crossing: RawRow, known: dict[str, tuple[str, RawRow]]) -> None:
    """`Up and Down Main` is Up Main and Down Main, unless an asset is on a track that is called just that, or `Up`."""
    text = as_text(crossing.values.get("tracks", ""))
    parts = parts_of(text)
    if len(parts) == 2 and not known.keys() & {spelling(text), spelling(parts[0])}:
        way, _, line = parts[1].partition(" ")
        if line and {plain(parts[0]), plain(way)} == {"up", "down"}:
            crossing.values["tracks"] = f"{parts[0]} {line}; {parts[1]}"


def _stands_on_track(row: RawRow) -> bool:
    return row.table is not Asset or "position" in row.values


def _tracks_named(row: RawRow, cells: Cells, known: dict[str, tuple[str, RawRow]]) -> Iterator[str]:
    for name in cells.tracks(row):
        if spelling(name) not in _EVERY_TRACK:
            yield from parts_of(name) if row.table is Crossing and spelling(name) not in known else [name]


def _lines_of(row: RawRow, cells: Cells) -> set[str]:
    """The row's tracks, without case or punctuation."""
    return {spelling(part) for name in cells.tracks(row) for part in (name, *parts_of(name))}


def _misspelt(tracks: list[RawRow], rows: list[RawRow], cells: Cells) -> Iterator[Problem]:
    """A slip in a track's name would move a sign to a track of its own, where nothing would check it."""
    crossed = {line for row in rows if row.table is Crossing for line in _lines_of(row, cells)}
    names = [cells.id(track) for track in tracks if spelling(cells.id(track)) in crossed]
    for track in tracks:
        name = cells.id(track)
        for other in names if spelling(name) not in crossed else ():
            if (
                len(other) > 3
                and is_slip(plain(name), plain(other))
                and re.findall(r"\d", name) == re.findall(r"\d", other)
            ):
                yield problem_at(track, "id", f"No crossing is on '{name}'. Did you mean '{other}'?")


def _add_ends(reading: Reading, tracks: list[RawRow], cells: Cells) -> None:
    known = (cells.position(row, column) for row in reading.rows for column in _POSITIONS.get(row.table, ()))
    positions = [at for at in known if at is not None] or [0.0]
    for track in tracks:
        track.values.setdefault("start", metres(min(positions) - MARGIN))
        track.values.setdefault("end", metres(max(positions) + MARGIN))


def _spread_line_speeds(reading: Reading, tracks: list[RawRow], cells: Cells) -> None:
    """A line speed beside a crossing or a sign has no ends of its own, so it holds for its whole track."""
    kept: dict[str, RawRow] = {}
    rows = []
    for row in reading.rows:
        is_beside = row.table is SpeedRow and "from" not in row.values and "to" not in row.values
        lines = _lines_of(row, cells) if is_beside and reading.has_schedule else ()
        its_tracks = [track for track in tracks if spelling(cells.id(track)) in lines] if lines else []
        if not its_tracks:
            rows.append(row)
        for track in its_tracks:
            first = kept.setdefault(cells.id(track), row)
            if first is row or cells.says(row, "speed") is Says.UNREADABLE:
                ends = {"track": cells.id(track), "from": track.values["start"], "to": track.values["end"]}
                units = {"from": track.units.get("start", ""), "to": track.units.get("end", ""), **row.units}
                rows.append(row._replace(values=row.values | ends, units=units))
                message = f"This line speed was taken for all of {cells.id(track)}."
                reading.notes.append(problem_at(row, "speed", message))
            elif cells.typed(first, "speed") != cells.typed(row, "speed"):
                message = f"{cells.id(track)} has another line speed at {first.origin.place('speed')}."
                reading.errors.append(problem_at(row, "speed", f"{message} Say where it changes, in a Speeds table."))
    reading.rows = rows


def _signs_to_crossing(assets: list[RawRow], rows: list[RawRow], cells: Cells) -> Iterator[tuple[RawRow, int]]:
    """Each asset of an approach that has all its track's crossings on one side, and the sign of travel towards them."""
    crossings: dict[str, list[tuple[float, set[str]]]] = {}
    for row in rows:
        if row.table is Crossing and (at := cells.position(row, "position")) is not None:
            for line in _lines_of(row, cells):
                crossings.setdefault(line, []).append((at, {cells.id(row), cells.typed(row, "name")}))
    for asset in assets:
        if cells.typed(asset, "kind") in _ON_THE_APPROACH and (at := cells.position(asset, "position")) is not None:
            serves = cells.typed(asset, "serves")
            on_line = crossings.get(spelling(cells.typed(asset, "track") or ""), ())
            signs = {(to > at) - (to < at) for to, names in on_line if not serves or names.intersection(serves)}
            if len(signs) == 1 and 0 not in signs:
                yield asset, signs.pop()


def _imply_down(reading: Reading, rows: list[RawRow], cells: Cells) -> None:
    directed = [row for row in rows if row.table is Asset and up_or_down(row.values.get("direction", ""))]
    shown_by: dict[int, RawRow] = {}
    for asset, sign in _signs_to_crossing(directed, rows, cells):
        shown_by.setdefault(sign if up_or_down(asset.values["direction"]) == "down" else -sign, asset)
    if len(shown_by) == 1:
        ((sign, asset),) = shown_by.items()
        reading.implied["down"] = str(DIRECTION_OF[sign])
        because = f"that puts {cells.id(asset)} before its crossing, and no other asset disagrees"
        message = f"Down was taken as {DIRECTION_OF[sign]} position: {because}. The Project's 'down' overrides this."
        reading.notes.append(problem_at(asset, "direction", message))


def _imply_directions(reading: Reading, rows: list[RawRow], tracks: list[RawRow], cells: Cells) -> None:
    """A sign with no direction, on a track with none, is for the trains that run from it towards its crossing."""
    one_way = {spelling(cells.id(track)) for track in tracks if "direction" in track.values}
    blank = [
        row
        for row in rows
        if row.table is Asset and cells.says(row, "direction") is Says.NOTHING and not _lines_of(row, cells) & one_way
    ]
    notes = []
    for asset, sign in _signs_to_crossing(blank, rows, cells):
        asset.values["direction"] = str(DIRECTION_OF[sign])
        notes.append(
            problem_at(
                asset, "direction", "With no direction given, it was taken to be for trains nearing its crossing."
            )
        )
    reading.notes += [as_one(notes)] if notes else []
