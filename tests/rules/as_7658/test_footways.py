"""A footway beside a road."""

from tests.gb_plans import holds
from tests.rules.as_7658.plans import LIGHTS


def test_gates_are_shut_within_13_s_of_the_booms_starting_down():
    plan = LIGHTS.set("LX.type = BOOMS", "LX.footway = gates", "LX.boom_delay = 6", "LX.gate_closing = 10")
    holds(plan.set("LX.gate_delay = 9"), "AS-7658:C.2/gates", "pass", 13, 13, ids="LX")
    holds(plan.set("LX.gate_delay = 10"), "AS-7658:C.2/gates", "fail", 14, 13, ids="LX")
    holds(plan, "AS-7658:C.2/gates", "no-data", ids="LX")


def test_walkers_are_not_given_a_vehicles_time_at_a_passive_road():
    # 450 m at 30 m/s is 15 s, and 24 m at 1.2 m/s is 20 s.
    plan = LIGHTS.drop("A", "B").set("LX.type = PASSIVE", "LX.footway = passive", "LX.sighting_distance = 450")
    plan = plan.set("LX.traverse_time = 14")
    holds(plan, "AS-7658:4.3.3", "pass", 15, 14, ids="LX")
    holds(plan.set("LX.crossing_length = 24"), "AS-7658:4.3.3", "fail", 15, 20, ids="LX")
    holds(plan.set("LX.crossing_length = "), "AS-7658:4.3.3", "no-data", ids="LX")


def test_an_audible_device_that_is_said_to_be_absent_fails():
    holds(LIGHTS.set("LX.footway = lights", "LX.audible_device = no"), "AS-7658:5.2.7", "fail", ids="LX")
