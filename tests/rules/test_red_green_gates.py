from tests.gb_plans import holds, line

GATES = "GERT8000-TW8:7.1/gates"


def test_gates_rest_across_a_bridleway_that_vehicles_use():
    plan = line(60, "BW", lights="red_green", normal_position="raised")
    holds(plan, GATES, None)
    holds(plan.set("LC.vehicles = yes"), GATES, "fail")
    holds(plan.set("LC.vehicles = yes", "LC.normal_position = lowered"), GATES, "pass")
