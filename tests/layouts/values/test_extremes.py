"""Figures that are legal and absurd, as `tools.fuzz` finds them."""

import pytest

from layouts.model.held_limits import LengthOrTime
from layouts.problems import Unreadable
from layouts.units import kph
from layouts.values.form import Notation
from layouts.values.gradients import GRADIENT
from layouts.values.measures import ACCELERATION, LENGTH
from layouts.values.positions import POSITION
from layouts.values.speeds import SPEED, Speed
from tests.layouts.saved import errors, folder

TINY = "0." + "0" * 319 + "1"


@pytest.mark.parametrize(("form", "text"), [(SPEED, f"{TINY} mph"), (SPEED, f"{TINY}/5 mph"), (ACCELERATION, "1e-320")])
def test_a_divisor_too_small_to_divide_by(form, text):
    with pytest.raises(Unreadable, match="must be more than 0"):
        form.read(text, "", Notation())


@pytest.mark.parametrize("text", [f"-{TINY}%", f"1 in {'9' * 320}"])
def test_a_gradient_too_slight_to_write_is_level(text):
    assert GRADIENT.write(GRADIENT.read(text, "", Notation()), Notation()) == "level"


@pytest.mark.parametrize("noise", [0.3 - 0.1 - 0.2, 1e-320])
def test_the_noise_of_a_formula_is_nothing(noise):
    assert LENGTH.read(noise, "", Notation()).magnitude == 0


@pytest.mark.parametrize("raw", [999_999_999.0, "30/1001", Speed(kph(99_999.0))])
def test_a_speed_with_too_many_below_it_to_try(raw):
    with pytest.raises(Unreadable, match="No train runs at"):
        SPEED.read(raw, "mph", Notation())


def test_a_position_is_limited_in_metres_not_in_its_own_unit():
    with pytest.raises(Unreadable, match="cannot be read"):
        POSITION.read(2e8, "km", Notation())


def test_a_track_of_no_length(tmp_path):
    (error,) = errors(folder(tmp_path, Tracks="id,start,end,direction\nDM,0,1e-99,increasing"))
    assert "must end at a higher position" in error


@pytest.mark.parametrize("text", ["1e-320", "1e-320 m"])
def test_a_held_limit_too_small_to_write(text):
    with pytest.raises(Unreadable, match="must be more than 0"):
        LengthOrTime().read(text, "", Notation())
