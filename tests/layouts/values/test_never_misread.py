"""Each kind of value, in each spelling and number format, with stray text round it, gives that value or a refusal."""

import datetime
import random
from typing import NamedTuple

import pytest

from layouts.cells import CellReader, Empty
from layouts.model import Asset, Crossing, GradientRow, SpeedRow, Track, Train, Waiver
from layouts.problems import Unreadable
from layouts.readers.formatting.codes import number_format
from layouts.units import Quantity, si
from layouts.values.crossing_types import CrossingType
from layouts.values.form import Notation
from layouts.values.speeds import Speed
from layouts.vocabulary import VALUE_WORDS, spellings

MILE, CHAIN, YARD, FOOT, MPH = 1609.344, 20.1168, 0.9144, 0.3048, 0.44704
# These say nothing, so the value may be read or refused.
IDLE = [("", " "), ("\u00a0", "\t"), ("\ufeff", "\u200b"), ("(", ")"), ("", "."), ("'", ""), ('"', '"'), ("", ",")]
# These qualify the value, so to read it would drop a part of the cell.
TELLING = [
    *((before, "") for before in ("~", ">", "<", "≥", "?", "approx ", "not ", "was ", "c. ", "±", "*", "TBC ")),
    *(("", after) for after in ("?", " (?)", "+", "*", "!", " max", " tbc", " (old)", " or so", " or 7", " ±2", " x2")),
]


class Formatted(NamedTuple):
    code: str
    held: float


def positions(chance):
    miles, chains, yards = chance.randint(1, 300), chance.randint(0, 79), chance.randint(0, 1759)
    km, metres = chance.randint(1, 900), chance.randint(0, 999)
    at = miles * MILE + chains * CHAIN
    for form in ("{}m {}ch", "{}M{:02}C", "{} miles {} chains", "{} mi., {} chs", "{}.{:02}", "{}-{:02}", "{}m {}"):
        yield form.format(miles, chains), "miles.chains", at
    yield f"-{miles}m {chains}ch", "km", -at
    yield Formatted("0.00", miles + chains / 100), "miles.chains", at
    yield Formatted('0"m "00"ch"', miles * 100 + chains), "m", at
    yield Formatted('0"m".00"ch"', miles + chains / 100), "m", at
    at = miles * MILE + yards * YARD
    for form in ("{}m {}y", "{} miles {:,} yards", "{}.{:04}", "{} {:04}", "{}-{}"):
        yield form.format(miles, yards), "miles.yards", at
    yield Formatted('0"m "0000"yds"', miles * 10_000 + yards), "km", at
    yield f"{miles}¾ miles", "km", (miles + 0.75) * MILE
    at = km * 1000 + metres
    for form in ("{}.{:03} km", "{},{:03}km", "{}+{:03}", "km {}+{:03}", "{} km {} m", "{} {:03}", "{},{:03} metres"):
        yield form.format(km, metres), "m", at
    for code in ("0\\+000", '0.000," km"', '#,##0" m"', '[>=1000]0.0," km";0" m"', "0.00E+00"):
        yield Formatted(code, at), "m", at
    yield Formatted('0.0" km";\\(0.0" km"\\)', -at / 1000), "m", -at


def lengths(chance):
    size = chance.randint(1, 99_999) / chance.choice((1, 10, 100))
    for words, factor in (("m metres", 1), ("km", 1000), ("mm", 0.001), ("yd Yards y", YARD), ("ft feet '", FOOT)):
        for word in words.split():
            yield f"{size} {word}", "", size * factor
            yield f"{size}{word}".replace(".", ","), "", size * factor
            yield Formatted(f'#,##0.0" {word}"', size), "", size * factor
    yield f"{size:,.2f}", "", size
    yield f"{size} ch", "", size * CHAIN
    yield Formatted('0.00," km"', size), "", size


def times(chance):
    size = chance.randint(1, 600) / 2
    for word, factor in (("s", 1), ("secs", 1), ("Seconds", 1), ("min", 60), ("h", 3600)):
        yield f"{size} {word}", "", size * factor
        yield Formatted(f'General" {word}"', size), "", size * factor


def accelerations(chance):
    size = chance.randint(1, 150) / 100
    for word in ("m/s2", "m/s²", "m/s^2", "m/s/s"):
        yield f"{size} {word}", "", size


def speeds(chance):
    low, high = sorted(chance.sample(range(10, 100, 5), 2))
    for word, factor in (("mph", MPH), ("M.P.H.", MPH), ("km/h", 1 / 3.6), ("kph", 1 / 3.6), ("", MPH)):
        yield f"{high} {word}", "", [high * factor]
        yield f"{low}/{high}{word}", "", [low * factor, high * factor]
        yield f"{low}/SP{high} {word}", "", [low * factor, high * factor]
        yield Formatted(f'0" {word}"', high), "", [high * factor]
        yield Formatted(f'00"/"00" {word}"', low * 100 + high), "", [low * factor, high * factor]


def gradients(chance):
    run, sign = chance.choice((40, 80, 125, 200, 250, 1000, 1250)), chance.choice((1, -1))
    letter, word, minus = ("R", "rising", "+") if sign > 0 else ("F", "Falling", "-")
    for text in (f"1 in {run:,} {letter}", f"{letter} 1:{run}", f"1/{run} ({word})", f"{minus}1 in {run}"):
        yield text, "", sign / run
    for text in (f"1 in {minus}{run}", f"{sign * 100 / run}%", f"{1000 / run}‰ {letter}", f"{sign * 1000 / run} mm/m"):
        yield text, "", sign / run
    for code in (f'"1 in "0" {letter}"', f'"1 in "#,##0" ({letter})"', f'"{letter} 1:"0', f'"{minus}1 in "0'):
        yield Formatted(code, run), "", sign / run
    for code in ('"1 in "0', '"1 in "0" R";"1 in "0" F";"level"', '[<0]"F 1/"0;"R 1/"0', '"1:"0;[Red]"1:"0'):
        yield Formatted(code, sign * run), "", sign / run
    for code in ("0.00%", "0.0%;[Red]0.0%", '0.0%" R";0.0%" F"', "+0.0%;-0.0%"):
        yield Formatted(code, sign / run), "", sign / run
    yield chance.choice(("Level", "L", "0", "1 in ∞")), "", 0


def dates(chance):
    day = datetime.date(2030, chance.randint(1, 12), chance.randint(13, 28))
    for form in ("%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d %B %Y", "%b %d, %Y", "%d-%b-%y"):
        yield day.strftime(form), "", day


def words_for(noun, meaning=str):
    def written(chance):
        for value, words in VALUE_WORDS[noun].items():
            for word in (value, *spellings(words)):
                yield chance.choice((str, str.upper, str.title))(word), "", meaning(value)

    return written


def types(chance):
    open_ended = {"TMOB TMOG": "TMO, train crew operated, train crew operated crossing, trainman operated"}
    for codes, words in ({each: each.also_written for each in CrossingType} | open_ended).items():
        for word in spellings(words):
            yield chance.choice((str, str.upper))(word), "", " or ".join(codes.split())


# Each column, what writes its values, and how many times that is run.
KINDS = {
    "position": (Asset.columns["position"], positions, 12),
    "length": (Crossing.columns["road_width"], lengths, 8),
    "time": (Crossing.columns["warning_time"], times, 8),
    "acceleration": (Train.columns["acceleration"], accelerations, 4),
    "speed": (SpeedRow.columns["speed"], speeds, 8),
    "gradient": (GradientRow.columns["gradient"], gradients, 12),
    "date": (Waiver.columns["expires"], dates, 2),
    "yes or no": (Crossing.columns["telephone"], words_for("yes or no", lambda word: word == "yes"), 1),
    "aspects": (Asset.columns["aspects"], words_for("number of aspects", int), 1),
    "direction": (Track.columns["direction"], words_for("direction"), 1),
    "block": (Track.columns["block"], words_for("block system"), 1),
    "kind": (Asset.columns["kind"], words_for("kind of asset"), 1),
    "type": (Crossing.columns["type"], types, 1),
}


def cell(written, before="", after=""):
    if not isinstance(written, Formatted):
        return f"{before}{written}{after}"
    before, after = ("".join(f"\\{each}" for each in text) for text in (before, after))
    code = number_format(";".join(f"{before}{section}{after}" for section in written.code.split(";")))
    return code.shown(float(written.held)) if code else float(written.held)


def read(column, raw, positions):
    """None for a refusal, or for a value that is taken as not known."""
    try:
        value = CellReader(column, "", Notation(positions, "mph")).read(raw)
    except Unreadable:
        return None
    if isinstance(value, Speed):
        return [si(each) for each in (*value.figures, *value.lettered.values())]
    if value is Empty.UNDECIDED:
        return None
    return si(value) if isinstance(value, Quantity) else str(value) if column.name == "type" else value


@pytest.mark.parametrize("kind", KINDS)
def test_a_cell_gives_its_value_or_a_refusal(kind):
    column, write, rounds = KINDS[kind]
    chance = random.Random(kind)
    wrong = []
    for written, notation, value in (each for _ in range(rounds) for each in write(chance)):
        meant = pytest.approx(value) if type(value) in (int, float, list) else value
        if (got := read(column, cell(written), notation)) != meant:
            wrong.append((written, got))
        for stray in chance.sample(IDLE, 4):
            if (got := read(column, cell(written, *stray), notation)) is not None and got != meant:
                wrong.append((written, stray, got))
        for stray in chance.sample(TELLING, 8):
            if (got := read(column, cell(written, *stray), notation)) is not None:
                wrong.append((written, stray, got))
    assert not wrong, wrong[:12]
