import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from layouts.problems import Unreadable
from layouts.units import si
from layouts.values.crossing_types import DESIGNATION, implied_facts
from layouts.values.form import Notation
from layouts.values.gradients import GRADIENT
from layouts.values.measures import LENGTH, TIME
from layouts.values.positions import POSITION, POSITION_UNITS
from layouts.values.simple import DATE, IDS
from layouts.values.speeds import SPEED

MILE, CHAIN, YARD, MPH = 1609.344, 20.1168, 0.9144, 0.44704
NONE = Notation()


@pytest.mark.parametrize(
    ("raw", "heading", "declared", "metres"),
    [
        ("12m 34ch", "", "", 12 * MILE + 34 * CHAIN),
        ("5M9Ch", "", "km", 5 * MILE + 9 * CHAIN),
        ("17m 1430y", "", "", 17 * MILE + 1430 * YARD),
        ("56 miles 1,540 yards", "", "", 56 * MILE + 1540 * YARD),
        ("7¾ m", "", "miles", 7.75 * MILE),
        ("7 3/4 miles", "", "", 7.75 * MILE),
        ("−0m\u00a020ch", "", "", -20 * CHAIN),
        ("12.345 km", "", "miles", 12345),
        ("12,345 km", "", "", 12345),
        ("12,345", "", "m", 12345),
        ("12 345,5", "", "m", 12345.5),
        ("12+345", "", "", 12345),
        ("12 m", "", "miles.chains", 12 * MILE),
        ("12 m", "", "km", 12),
        (12.3, "", "miles.chains", 12 * MILE + 30 * CHAIN),
        (12.299999999999999, "", "miles.chains", 12 * MILE + 30 * CHAIN),
        (-0.2, "", "miles.chains", -20 * CHAIN),
        (10.15, "", "miles.yards", 10 * MILE + 1500 * YARD),
        (4800.0, "yd", "m", 4800 * YARD),
    ],
)
def test_positions(raw, heading, declared, metres):
    assert si(POSITION.read(raw, heading, Notation(declared))) == pytest.approx(metres)


@pytest.mark.parametrize(
    ("raw", "heading", "rise"),
    [
        ("Level", "1 in", 0),
        ("1 in 200 R", "", 0.005),
        ("1 in 200 F", "", -0.005),
        ("F 1 in 200", "", -0.005),
        ("–1:200", "", -0.005),
        ("1 in 1,000 (falling)", "", -0.001),
        ("0,5%", "", 0.005),
        ("5‰", "%", 0.005),
        (-200.0, "1 in", -0.005),
        ("200", "1_in_x", 0.005),
    ],
)
def test_gradients(raw, heading, rise):
    assert GRADIENT.read(raw, heading, NONE) == pytest.approx(rise)


def test_a_differential_keeps_its_order():
    speed = SPEED.read("55 / 30MPH", "", Notation(speeds="km/h"))
    assert [si(each) for each in speed.figures] == pytest.approx([55 * MPH, 30 * MPH])


@pytest.mark.parametrize(("raw", "metres"), [("656 yd", 656 * YARD), ("1,100", 1100), ("1,100 km", 1100), ("7,5", 7.5)])
def test_lengths(raw, metres):
    assert si(LENGTH.read(raw, "", NONE)) == pytest.approx(metres)


@pytest.mark.parametrize(
    ("form", "raw", "says"),
    [
        (POSITION, 10.15, "no unit"),
        (POSITION, "12 m", "metres or miles"),
        (POSITION, "1m 80ch", "only 80"),
        (POSITION, "1m 1760y", "only 1760"),
        (POSITION, "9" * 400 + " km", "cannot be read"),
        (SPEED, "55", "no unit"),
        (SPEED, "30-May", "date or time"),
        (SPEED, "0 mph", "more than 0"),
        (GRADIENT, "200", "no unit"),
        (GRADIENT, "-1 in 200 R", "both rises and falls"),
        (GRADIENT, "04:20:00", "date or time"),
        (GRADIENT, "1 in 0", "no gradient"),
        (LENGTH, "-5", "0 or more"),
        (LENGTH, "1,2,3", "cannot be read"),
        (TIME, "27 m", "not a unit"),
        (TIME, "1e999", "cannot be read"),
        (DATE, "01/02/2030", "2030-01-02 or 2030-02-01"),
        (DESIGNATION, "AHBD", "Did you mean 'AHBC'"),
    ],
)
def test_what_cannot_be_read_says_why(form, raw, says):
    with pytest.raises(Unreadable, match=says):
        form.read(raw, "", NONE)


@pytest.mark.parametrize("raw", ["2030-06-30", "30/06/2030", "30 June 2030", "30-Jun-30", "2030-06-30 00:00:00"])
def test_dates(raw):
    assert DATE.read(raw, "", NONE) == datetime.date(2030, 6, 30)


def test_a_list_may_be_on_several_lines():
    assert IDS.read("DM;\nUM\nDown Loop", "", NONE) == ("DM", "UM", "Down Loop")


@pytest.mark.parametrize(
    ("code", "means", "facts"),
    [
        ("AHB-X", "AHBC-X", {}),
        ("aoclb", "AOCL+B", {}),
        ("MCB/MB", "MCB", {}),
        ("TMO", "TMOB or TMOG", {}),
        ("UWCT", "UWC", {"telephone": "yes"}),
        ("FPWM", "FP", {"lights": "red_green"}),
        ("R/G-X", "BW or FP or UWC-X", {"lights": "red_green"}),
        ("Footpath Crossing with MSL", "FP", {"lights": "red_green"}),
        ("Automatic half barrier (AHBC-X)", "AHBC-X", {}),
    ],
)
def test_registers_codes(code, means, facts):
    designation = DESIGNATION.read(code, "", NONE)
    assert (str(designation), implied_facts(code)) == (means, facts)
    assert DESIGNATION.read(means, "", NONE) == designation


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.floats(-1e6, 1e6), st.sampled_from(("", *POSITION_UNITS)))
def test_a_written_position_reads_back(at, declared):
    notation = Notation(declared)
    position = POSITION.read(at, "metres", notation)
    assert si(POSITION.read(POSITION.write(position, notation), "", notation)) == pytest.approx(at, abs=1e-7)
