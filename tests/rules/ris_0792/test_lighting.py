from tests.gb_plans import ABCL, AHBC, holds, line, put, unrecorded

NIGHT = ABCL.set("LC.vehicles = yes", "LC.trains_after_dark = yes")


def test_lit_after_dark():
    holds(NIGHT.set("LC.lit = yes"), "2.11.1.1", "pass")
    holds(ABCL.set("LC.lit = yes"), "2.11.1.1", "pass")
    holds(NIGHT.set("LC.lit = no"), "2.11.1.1", "fail")
    holds(NIGHT, "2.11.1.1", "no-data")
    holds(ABCL.set("LC.lit = no", "LC.trains_after_dark = no"), "2.11.1.1", None)
    holds(NIGHT.set("LC.lit = no", "LC.type = AHBC"), "2.11.1.1", None)


def test_as_bright_as_the_road():
    town = AHBC.set("LC.road_lit = yes", "LC.road_illuminance = 15")
    holds(town.set("LC.illuminance = 15"), "2.11.2.1", "pass", 15, 15)
    holds(town.set("LC.illuminance = 14.9"), "2.11.2.1", "fail", 14.9, 15)
    holds(town.set("LC.lit = no"), "2.11.2.1", "fail")
    holds(town.set("LC.lit = yes"), "2.11.2.1", "no-data")
    holds(AHBC.set("LC.road_lit = yes", "LC.lit = yes"), "2.11.2.1", "review")
    holds(AHBC.set("LC.lit = no"), "2.11.2.1", "no-data")
    holds(AHBC.set("LC.illuminance = 14"), "2.11.2.1", "no-data")
    holds(AHBC.set("LC.road_lit = no"), "2.11.2.1", None)


def test_sighting_is_asked_once_of_a_crossing_with_signs():
    assert holds(ABCL, "2.12.1.1", "review").subject == "LC"
    holds(put(line(60, "FP"), "W,whistle_board,5700"), "2.12.1.1", "review")
    holds(AHBC, "2.12.1.1", None)


def test_glare_is_asked_only_where_a_driver_has_something_to_see():
    path = line(60, "FP", lit="yes")
    for clause in "2.11.2.2", "2.11.2.3":
        holds(AHBC.set("LC.lit = yes"), clause, "review")
        holds(AHBC, clause, None)
        holds(ABCL, clause, "review")
        holds(ABCL.set("LC.lit = no"), clause, None)
        holds(ABCL.set("LC.trains_after_dark = no"), clause, None)
        holds(put(path, "S,main,6300"), clause, "review")
        holds(put(path, "S,main,6301"), clause, None)
        holds(unrecorded(path, "main"), clause, "review")


def test_either_fact_about_the_road_shows_that_it_is_lit():
    holds(AHBC.set("LC.road_lit = yes", "LC.lit = no"), "2.11.2.1", "fail")
    holds(AHBC.set("LC.road_illuminance = 15", "LC.lit = no"), "2.11.2.1", "fail")
    holds(AHBC.set("LC.road_illuminance = 0", "LC.lit = no"), "2.11.2.1", None)


def test_an_unlit_crossing_fails_whatever_its_illuminance():
    plan = AHBC.set("LC.road_illuminance = 15", "LC.illuminance = 20")
    holds(plan.set("LC.lit = no"), "2.11.2.1", "fail")


def test_no_light_at_all_is_not_lit():
    holds(NIGHT.set("LC.lit = yes", "LC.illuminance = 0"), "2.11.1.1", "fail")
    holds(NIGHT.set("LC.lit = yes", "LC.illuminance = 1"), "2.11.1.1", "pass")


def test_an_unlit_road_with_an_illuminance_is_a_contradiction():
    plan = AHBC.set("LC.lit = yes", "LC.illuminance = 5", "LC.road_lit = no")
    holds(plan.set("LC.road_illuminance = 20"), "2.11.2.1", "no-data")
    holds(plan.set("LC.road_illuminance = 0"), "2.11.2.1", None)
