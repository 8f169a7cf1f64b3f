import pytest

from tests.rules.ris_0703.lines import holds, line, signals

UNBOXED = line("D@1000:distant HOME@2000:2 START@2400:2", block="AB")
BOX = UNBOXED.set("D.box = A", "HOME.box = A", "START.box = A")
ROUTE = "id,signal,exit,release_distance\nR,HOME,START,"


def test_a_distant_is_measured_to_its_box_s_first_signal():
    holds(BOX, "2.7.3.1", "D HOME", "pass", 1000, 1000)
    holds(BOX.set("D.position = 1001"), "2.7.3.1", "D HOME", "fail", 999, 1000)
    holds(BOX, "2.7.3.1", "START", None)


def test_the_outer_of_two_distants_is_the_first_caution():
    holds(UNBOXED.add(Assets=signals("INNER@1600:distant")), "2.7.3.1", "D HOME", "pass", 1000, 1000)


@pytest.mark.parametrize(
    ("plan", "status"),
    [
        (BOX, "pass"),
        (UNBOXED, "review"),
        (UNBOXED.set("D.serves = HOME; START"), "pass"),
        (BOX.set("START.box = B"), "fail"),
        (BOX.set("HOME.role = section"), "fail"),
        (BOX.set("START.role = intermediate block home"), "fail"),
    ],
)
def test_station_limits_need_no_caution(plan, status):
    holds(plan, "2.7.2.1", "HOME START", status)


def test_each_box_has_a_distant():
    holds(BOX, "2.9.1.1", "HOME", "pass")
    holds(BOX, "2.9.1.1", "START", None)
    holds(BOX.set("START.box = B"), "2.9.1.1", "START", "fail")
    holds(BOX.set("DM.block = TCB"), "2.9.1.1", "HOME", None)


@pytest.mark.parametrize(("position", "status"), [(1499, "review"), (1500, "fail")])
def test_a_distant_is_missing_once_there_is_room_for_it(position, status):
    # 150 % of 1000 m
    holds(BOX.drop("D").set(f"HOME.position = {position}"), "2.9.1.1", "HOME", status)


@pytest.mark.parametrize(("position", "status"), [(3000, "pass"), (2999, "fail")])
def test_braking_distance_beyond_a_colour_light_home(position, status):
    plan = BOX.set("HOME.aspects = 3", f"START.position = {position}")
    holds(plan, "2.9.2.1", "HOME START", status, position - 2000, 1000)
    holds(plan, "2.7.3.1", "START", None)


def test_a_short_section_beyond_a_home_that_is_held():
    plan = UNBOXED.set("HOME.aspects = 3")
    holds(plan, "2.7.3.1", "HOME START", "review", 400, 1000)
    holds(plan.add(Routes=ROUTE + "180"), "2.9.2.1", "HOME START", "review", 400, 1000)
    holds(BOX, "2.9.2.1", "HOME", None)


@pytest.mark.parametrize(("release", "status"), [(180, "pass"), (181, "fail")])
def test_a_home_is_released_within_180_m(release, status):
    holds(UNBOXED.add(Routes=ROUTE + str(release)), "2.9.4.1", "HOME START R", status, release, 180)
    holds(BOX.set(f"HOME.release_distance = {release}"), "2.9.4.1", "HOME START", status, release, 180)


def test_a_home_need_not_be_held_if_both_exceptions_hold():
    early = BOX.add(Routes=ROUTE + "500")
    holds(early.set("HOME.aspects = 3", "START.position = 3000"), "2.9.4.1", "HOME", "pass", 1000, 1000)
    holds(early.set("HOME.aspects = 3"), "2.9.4.1", "HOME", "fail", 500, 180)
    holds(early.set("START.position = 3000"), "2.9.4.1", "HOME", "fail", 500, 180)
    holds(early.set("HOME.aspects = 3").replace(Braking=""), "2.9.4.1", "HOME", "no-data")


def test_a_release_that_is_not_given():
    holds(BOX, "2.9.4.1", "HOME", "review")
    holds(BOX.add(Routes=ROUTE), "2.9.4.1", "HOME", "no-data")


# Box B's outer distant is under box A's home.
CLOSE_BOXES = BOX.add(Assets=signals("OUTER@2000:distant NEXT@3000:2")).set(
    "OUTER.box = B", "NEXT.box = B", "START.form = semaphore", "START.aspects = "
)


def test_a_distant_arm_is_repeated_under_each_stop_arm():
    holds(CLOSE_BOXES, "2.7.3.1", "OUTER NEXT", "pass", 1000, 1000)
    holds(CLOSE_BOXES, "2.9.3.1", "OUTER START NEXT", "fail")
    repeated = CLOSE_BOXES.add(Assets=signals("INNER@2400:distant")).set("INNER.box = B")
    holds(repeated, "2.9.3.1", "OUTER START NEXT", "pass")
    holds(repeated, "2.7.3.1", "NEXT", "pass", 1000, 1000)


def test_only_semaphores_need_the_arm():
    holds(CLOSE_BOXES.set("START.form = colour light", "START.aspects = 2"), "2.9.3.1", "START", None)
    holds(CLOSE_BOXES.set("START.form = ", "START.aspects = 2"), "2.9.3.1", "START", "review")


def test_another_box_s_arm_is_no_caution():
    holds(CLOSE_BOXES, "2.7.3.1", "START", None)


def test_a_distant_is_not_measured_past_a_signal_that_may_be_its_own():
    plan = BOX.set("HOME.box = ")
    holds(plan, "2.7.3.1", "D START", None)
    holds(plan, "2.7.2.1", "HOME START", "no-data")


@pytest.mark.parametrize(("serves", "status"), [("H1", "review"), ("H1; H2", "fail"), ("H1; H2; H3", "pass")])
def test_a_distant_that_lists_its_signals_leaves_out_another_box_s(serves, status):
    plan = line("D@1000:distant H1@2500:2 H2@3000:2 H3@4000:2", block="AB").set(f"D.serves = {serves}")
    holds(plan, "2.7.2.1", "H3", status)


@pytest.mark.parametrize(
    ("sequence", "status"), [("none", "fail"), ("MAR", "fail"), ("MAF", "fail"), ("MAY-YY", "review")]
)
def test_a_release_is_from_red_unless_the_sequence_says_otherwise(sequence, status):
    plan = line("D@1000:distant H1@2500:2 H2@3000:2", block="AB")
    plan = plan.add(Routes=f"id,signal,exit,sequence,release_distance\nR,H1,H2,{sequence},181")
    holds(plan, "2.9.4.1", "H1", status)


def test_another_box_s_colour_light_may_show_the_distant_aspect():
    plan = BOX.set("HOME.aspects = 3")
    holds(plan.set("START.box = B"), "2.9.1.1", "HOME START", "pass")
    holds(plan, "2.9.1.1", "HOME START", None)


def test_a_form_that_is_not_yet_known_may_be_a_semaphore():
    holds(CLOSE_BOXES.set("START.form = TBC", "START.aspects = 2"), "2.9.3.1", "START", "no-data")
