import pytest

from layouts.problems import Unreadable
from layouts.values.form import Notation
from layouts.values.speeds import LINE_SPEED, SPEED, highest, lowest


def read(text, form=LINE_SPEED):
    return form.read(text, "", Notation("m", "mph"))


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("60/SP75", "60/SP75 mph"),
        ("HST 100", "HST100 mph"),
        ("40/60/MU90", "40/60/MU90 mph"),
        ("75 mph / hst 100 mph", "75/HST100 mph"),
        ("75 HST 100 SP 90", "75/HST100/SP90 mph"),
        ("80/DMU100 km/h", "80/DMU100 km/h"),
        ("80 km/h/EMU100/EPS120", "80/EMU100/EPS120 km/h"),
    ],
)
def test_lettered_figures_are_read_and_written_back(text, shown):
    assert str(read(text)) == shown
    assert read(shown) == read(text)


@pytest.mark.parametrize("text", ["60/XX75", "SP75/60", "60/SP75/SP80", "60/SP75 soon", "60/SP", "20/40/60/SP75"])
def test_anything_else_is_refused(text):
    with pytest.raises(Unreadable):
        read(text)


def test_a_board_needs_a_figure_for_other_trains():
    with pytest.raises(Unreadable, match="no speed for other trains"):
        read("HST 100", SPEED)


def test_speeds_are_combined_for_each_kind_of_train():
    speeds = [read("60/SP90"), read("40/70")]
    assert (str(lowest(speeds)), str(highest(speeds))) == ("40/60/SP70 mph", "60/70/SP90 mph")
