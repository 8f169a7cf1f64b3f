"""A figure that cannot be true never makes a limit vanish."""

import pytest

from tests.gb_plans import holds, line
from tests.rules.as_7658.plans import LIGHTS

FOOTPATH = line(70, "FP", lights="none", vehicles="no", crossing_length="12", sighting_distance="100")
PASSIVE = LIGHTS.drop("A", "B").set("LX.type = PASSIVE", "LX.sighting_distance = 50")


@pytest.mark.parametrize("column", ["crossing_length", "traverse_time"])
def test_nobody_crosses_in_no_time(column):
    finding = holds(FOOTPATH.set(f"LC.{column} = 0"), "GB-PRACTICE:sighting", "no-data")
    assert f"{column} cannot be 0" in finding.message


def test_no_view_is_needed_only_if_the_figure_is_wrong():
    holds(PASSIVE.set("LX.required_sighting = 0"), "AS-7658:2.3.2", "no-data", ids="LX")


def test_booms_do_not_fall_in_no_time():
    plan = LIGHTS.set("LX.type = BOOMS", "LX.boom_delay = 6", "LX.boom_descent = 0")
    holds(plan, "AS-7658:C.2/arrival", "no-data", ids="LX")


def test_a_count_of_audible_devices_does_not_overrule_a_no():
    plan = LIGHTS.set("LX.footway = lights", "LX.audible_device = no", "LX.audible_devices = 2")
    holds(plan, "AS-7658:5.2.7", "no-data", ids="LX")
