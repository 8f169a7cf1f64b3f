"""Signals and boards that stand at one position. No verdict may turn on the order of their ids."""

import pytest

from tests.rules.ris_0703.lines import holds, line, signals, with_branch

EITHER_ORDER = pytest.mark.parametrize("name", ["A", "Y"])


@EITHER_ORDER
def test_a_distant_on_a_signal_s_own_post_gives_the_caution_that_it_cannot(name):
    holds(line(f"K@1000:3 M@2000:2 {name}@2000:distant N@3000:3"), "2.8.1.1", "M", "pass")


@EITHER_ORDER
def test_a_distant_on_the_next_signal_s_post_does_not(name):
    holds(line(f"K@1000:3 M@2000:2 N@3000:2 {name}@3000:distant"), "2.8.1.1", "M", "fail")


def test_a_distant_must_follow_on_every_line():
    plan = with_branch(line("K@1000:3 M@2000:2 D@3000:distant"), 2500, "B@3000:3")
    holds(plan, "2.8.1.1", "M", "fail")
    holds(plan.set("B.kind = distant"), "2.8.1.1", "M", "pass")


@pytest.mark.parametrize("block", ["TCB", "AB"])
@pytest.mark.parametrize("post", ["", "K@1000:2"])
def test_each_distant_on_a_bracket_is_for_its_own_line(block, post):
    plan = with_branch(line(f"{post} D1@1000:distant D2@1000:distant M@2000:2", block=block), 1500, "B@1999:2")
    plan = plan.set(f"BR.block = {block}", "D1.serves = B", "D2.serves = M")
    holds(plan, "2.7.3.1", "D2 M", "pass", 1000, 1000)
    holds(plan, "2.7.3.1", "D1 B", "fail", 999, 1000)
    holds(plan, "2.7.3.1", "D1 M", None)


def test_an_outer_distant_on_a_bracket():
    plan = line("D1@1000:distant D2@1000:distant INNER@1500:distant M@2000:2 N@9000:2", block="AB")
    holds(plan.set("D1.serves = N", "D2.serves = M"), "2.7.3.1", "D2 M", "pass", 1000, 1000)


def test_a_distant_that_names_nothing_will_do_beside_one_for_another_line():
    plan = with_branch(line("D1@1000:distant D2@1000:distant M@2000:2"), 1500, "B@1999:2")
    holds(plan.set("D1.serves = B"), "2.7.3.1", "D2 M", "pass", 1000, 1000)


def test_a_shunt_signal_on_the_post_is_no_distant_arm():
    holds(line("A@1000:shunt K@1000:2 M@2000:2"), "2.7.2.1", "K M", "fail")


@EITHER_ORDER
@pytest.mark.parametrize("kind", ["stop_board", "points_indicator"])
def test_a_distant_board_may_share_a_post(name, kind):
    plan = line("PI@2000:points_indicator", block="RETB").add(
        Assets=signals(f"D@1000:distant_board {name}@1000:{kind}")
    )
    holds(plan, "4.3.3.1", "D PI", "pass", 1000, 1000)


def test_a_signal_that_names_an_indicator_is_not_its_board():
    holds(line("K@1000:2 PI@2000:points_indicator").set("K.serves = PI"), "4.3.2.1", "K PI", "fail")
