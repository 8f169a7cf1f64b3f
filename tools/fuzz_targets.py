"""What `tools.fuzz` tries. Each target takes bytes and a scratch folder, and says whether the input was accepted."""

import csv
import io
import json
import random
import shutil
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import lcx
from compliance.engine.catalogue import countries
from layouts.cells import CellReader, Empty
from layouts.model import TABLES, Asset, GradientRow, SpeedRow, Track
from layouts.model.record import Column
from layouts.problems import Unreadable
from layouts.readers.formatting.codes import number_format
from layouts.readers.headings import table_named
from layouts.reading import Fault
from layouts.values.form import Notation
from layouts.values.positions import POSITION_UNITS
from layouts.values.simple import IDS
from layouts.writers import write_layout
from lcx.output import contents
from reports import forms, terminal
from tests.layouts.readers.maps.test_files import XML
from tests.layouts.readers.maps.test_osm import LC, WAYS, signal
from tests.layouts.readers.test_railml import THREE, TWO

Target = Callable[[bytes, Path], bool]

EXAMPLES = Path(__file__).parent.parent / "examples"
_FOLDERS = sorted(path for path in EXAMPLES.iterdir() if path.is_dir())
_NOTATIONS = [Notation(), *(Notation(unit, "mph", "increasing") for unit in POSITION_UNITS)]
_UNITS = ("", "m", "km", "miles.chains", "km/h", "1 in", "%", "min")
countries()
_ONE_OF_EACH_FORM = list({id(c.form): c for table in TABLES for c in table.columns.values()}.values())
_CHANGES = 24
_TINY = "0." + "0" * 319 + "1"
_NUMBERS = (0, 0, 1, -1, 1e-320, 1e-300, 1e-9, 0.001, 0.5, 90, 180, 1000, 99_999, 999_999_999, 1e308, 10**400)
_FIGURES = ("0", "0", "1", "-1", "0.001", "0.000001", "1e-320", _TINY, "1000", "99999", "999999999", "1e308")
_WORDS = ("", "", "TBC", "-", "nan", "inf", "a/b", "<b>&\x0b", "1 in 1 F", "1 in 1 R", f"{_TINY}%", "1/999", "both")


def _cells(columns: Sequence[Column[Any]]) -> Target:
    """Three bytes choose the column, the heading's unit and the Project's. What is read must read again if written."""

    def target(data: bytes, folder: Path) -> bool:
        which, unit, project = data[:3].ljust(3)
        column, notation = columns[which % len(columns)], _NOTATIONS[project % len(_NOTATIONS)]
        raw: object = data[3:].decode("utf-8", "replace")
        if project > 200:
            try:
                raw = float(data[3:])
            except ValueError:
                return False
        try:
            value = CellReader(column, _UNITS[unit % len(_UNITS)], notation).read(raw)
        except Unreadable:
            return False
        # `?;` is a list of one id, which validation refuses later.
        if not isinstance(value, Empty) and column.form is not IDS:
            CellReader(column, "", notation).read(column.form.write(value, notation))
        return True

    return target


def _formats(data: bytes, folder: Path) -> bool:
    """The first byte chooses the value, and the rest are its number format."""
    values = (0.0, 1.0, -1.0, 0.005, 12.345, -200.0, 1250.0, 1e-300, 1e308, "5")
    code = number_format(data[1:].decode("utf-8", "replace"))
    return not (code and isinstance(code.shown(values[data[0] % len(values)]), Fault))


def _seeds(texts: str, columns: int = 1) -> list[bytes]:
    return [bytes([which, 0, 1]) + text.encode() for text in texts.split("|") for which in range(columns)]


def _whole(path: Path, chance: random.Random, spoil: Callable[[], tuple[Path, bytes]]) -> bool:
    """Keep each change that can still be read. Then check it, and write its reports and a conversion."""
    for _ in range(_CHANGES):
        file, data = spoil()
        before = file.read_bytes()
        file.write_bytes(data)
        try:
            lcx.load(path)
        except lcx.LayoutError:
            file.write_bytes(before)
    try:
        layout = lcx.load(path)
        result = lcx.check(layout)
    except lcx.LayoutError:
        return False
    json.loads(b"".join(forms.written("json", [result])))
    # The HTML report takes several times as long as all the rest.
    for form in ("sarif", "junit", "github", *["html"] * (chance.random() < 0.2)):
        list(contents(form, [result]))
    list(terminal.write([result], in_full=True))
    write_layout(layout, path.with_name("converted.geojson"))
    return True


def _tables(data: bytes, folder: Path) -> bool:
    """The first byte names the table."""
    for file in folder.iterdir():
        file.unlink()
    (folder / f"{TABLES[data[0] % len(TABLES) if data else 0].table}.csv").write_bytes(data[1:])
    try:
        return bool(lcx.load(folder))
    except lcx.LayoutError as error:
        # One table alone is never a layout, so only an error on one of its rows counts as a refusal.
        return not any(problem.place.row for problem in error.problems)


def _table_seeds() -> Iterator[bytes]:
    for file in sorted((EXAMPLES / "route").iterdir()):
        if (table := table_named(file.stem)) in TABLES:
            yield bytes([TABLES.index(table)]) + b"\n".join(file.read_bytes().splitlines()[:3])
    yield b"\4Title\nLine;From;;To;;Gradient (1 in);R/F\n;miles;chains;miles;chains\nDM;1;2,5;3;4;200;F\nTotal:"
    schedule = b"Mileages in km\nRef,Type,Line,Mileage,Dir,Line speed,extra_tme\nX,AHB,A/B,5,,90,1\nS,Strike-in,A,4,Up"
    yield bytes([TABLES.index(Asset)]) + schedule
    yield bytes([TABLES.index(SpeedRow)]) + b'track,from,to,Speed,,restriction\n,,,Down,Up\n"A; B",0,9,60,HST 90,yes'


def _layouts(data: bytes, folder: Path) -> bool:
    chance, path = random.Random(data), folder / "layout"
    shutil.rmtree(path, ignore_errors=True)
    shutil.copytree(chance.choice(_FOLDERS), path)
    # These name routes and rules, so most changes would have the check refuse them.
    for name in ("Routes", "Evidence", "Waivers") if chance.random() < 0.8 else ():
        (path / f"{name}.csv").unlink(missing_ok=True)
    return _whole(path, chance, lambda: _spoilt_table(chance.choice(sorted(path.iterdir())), chance))


def _spoilt_table(file: Path, chance: random.Random) -> tuple[Path, bytes]:
    """With a cell or a column made absurd, copied from another row, or added."""
    rows = list(csv.DictReader(io.StringIO(file.read_text("utf-8-sig"))))
    table, row = table_named(file.stem), chance.choice(rows)
    assert table
    name = chance.choice(list(row if chance.random() < 0.6 or "key" in row else table.columns))
    column = table.columns.get(name)
    if column and column.form.choices:
        value = column.form.write(chance.choice(column.form.choices), Notation())
    elif column and column.form.figures and chance.random() < 0.7:
        value = chance.choice(_FIGURES)
    else:
        value = chance.choice([chance.choice(rows).get(name, ""), chance.choice(_WORDS + _FIGURES)])
    for each in rows if chance.random() < 0.3 else [row]:
        each[name] = value
    writer = csv.DictWriter(text := io.StringIO(), list(row))
    writer.writeheader()
    writer.writerows(rows)
    return file, text.getvalue().encode()


def _slots(value: Any) -> Iterator[tuple[Any, Any]]:
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from _slots(value[key])


def _geojson(data: bytes, folder: Path) -> bool:
    chance, path = random.Random(data), folder / "map.geojson"
    public = json.dumps({"type": "FeatureCollection", "features": [*WAYS, LC, signal(1500)]})
    path.write_bytes(chance.choice([public.encode(), (EXAMPLES / "curve.geojson").read_bytes()]))
    return _whole(path, chance, lambda: _spoilt_map(path, chance))


def _spoilt_map(file: Path, chance: random.Random) -> tuple[Path, bytes]:
    """With a member replaced, and perhaps a feature copied."""
    document = json.loads(file.read_bytes())
    features = document["features"]
    holder, key = chance.choice(list(_slots(chance.choice([features, *features]))) or [({}, "")])
    other, its_key = chance.choice(list(_slots(document)))
    values: Any = (chance.choice(_NUMBERS), chance.choice(_WORDS + _FIGURES), chance.choice([None, [], {}, True]))
    holder[key] = json.loads(json.dumps(chance.choice([*values, other[its_key]])))
    if chance.random() < 0.1:
        features.append(chance.choice(features))
    return file, json.dumps(document).encode()


def _railml(data: bytes, folder: Path) -> bool:
    chance, path = random.Random(data), folder / "layout.xml"
    path.write_text(chance.choice([TWO, THREE]), "utf-8")
    return _whole(path, chance, lambda: _spoilt_xml(path, chance))


def _osm(data: bytes, folder: Path) -> bool:
    chance, path = random.Random(data), folder / "map.osm"
    path.write_text(XML, "utf-8")
    return _whole(path, chance, lambda: _spoilt_xml(path, chance))


def _spoilt_xml(file: Path, chance: random.Random) -> tuple[Path, bytes]:
    """With an attribute changed, or an element copied or taken out."""
    root = ElementTree.fromstring(file.read_bytes())
    elements = list(root.iter())
    element = chance.choice(elements)
    if element.attrib:
        name = chance.choice(list(element.attrib))
        given = [value for each in elements for value in each.attrib.values()]
        element.set(name, chance.choice(chance.choice([given, _FIGURES, _WORDS[:7]])))
        if chance.random() < 0.2:
            del element.attrib[name]
    elif len(element):
        chance.choice([element.remove, element.append])(chance.choice(list(element)))
    return file, ElementTree.tostring(root)


# Guided by coverage, from these seeds.
FROM_TEXT: dict[str, tuple[Target, list[bytes]]] = {
    "positions": (
        _cells([Track.columns["start"]]),
        _seeds("12m 34ch|17m 1,430y|7¾ m|-0m 20ch|12.345 km|12+345|3 km 20 m|1 234,5|999999999|1e-99"),
    ),
    "speeds": (_cells([SpeedRow.columns["speed"]]), _seeds(f"30/55 mph|88,5 km/h|20 m/s|999999999|{_TINY}")),
    "gradients": (
        _cells([GradientRow.columns["gradient"]]),
        _seeds(f"level|1 in 1,200 R|F 1/50|-1:200|0.5%|5‰|{_TINY}%|1 in {'9' * 320}"),
    ),
    "cells": (
        _cells(_ONE_OF_EACH_FORM),
        _seeds("27 s|1e-320|999999999 km|A; B|2030-06-30|UWCM-X|LC1: 14 s|NY 9552 0301|yes", len(_ONE_OF_EACH_FORM)),
    ),
    "formats": (
        _formats,
        [
            b"\4" + code
            for code in (b'[>=1000]0.0," km";0" m"', b'0"m".00"ch"', b"0\\+000;(0%);?/?;@", b'"F "#,##0E+00')
        ],
    ),
    "tables": (_tables, list(_table_seeds())),
}
OF_EXAMPLES: dict[str, Target] = {"layouts": _layouts, "geojson": _geojson, "osm": _osm, "railml": _railml}
