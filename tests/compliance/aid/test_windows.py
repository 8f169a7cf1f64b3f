"""The stretch in which an asset meets all its clauses."""

import pytest

from compliance.aid.feasible_range import RangeEnd
from compliance.aid.windows import Window, window
from tests import gb_plans as gb
from tests.compliance.aid.house import HOME, LINE, holds, house, lacking, least, most, on_a, only
from tests.compliance.aid.plans import ABCL, JOIN, SIGNALS, STRIKE_IN
from tests.gb_plans import checked
from tests.support import Plan


def test_a_window_names_the_clause_at_each_end():
    ((track, low, high, low_rule, high_rule),) = window(ABCL.set("WB1.position = 3300").check(), "SB1").stretches
    # 600 m from the edge, and 400 m from the DCI.
    assert (track, low_rule, high_rule) == ("DM", "RIS-0792-CCS:2.6.5.1", "RIS-0792-CCS:2.6.6.1")
    assert (low, high) == pytest.approx((4396, 4591), abs=0.01)


def test_a_signals_window_is_set_by_the_sections_either_side():
    ((_, low, high, *rules),) = window(SIGNALS.check(), "S3").stretches
    assert (low, high) == pytest.approx((2000, 2200), abs=0.01)
    assert rules == ["RIS-0703-CCS:2.7.3.1"] * 2


def test_with_no_window_the_clauses_that_conflict_are_named():
    none = window(ABCL.set("SB1.speed = 40").check(), "SB1")
    assert none.stretches == []
    assert {"RIS-0792-CCS:2.6.5.1", "RIS-0792-CCS:2.6.6.1"} <= set(none.conflict)


def test_a_window_owns_up_to_a_clause_that_lacks_data():
    found = window(ABCL.replace(Braking="").check(), "SB1")
    assert "RIS-0792-CCS:2.6.6.1" in found.undecided
    assert "may narrow this" in found.text


def test_a_window_over_a_change_of_mileage_has_a_stretch_on_each_track():
    plan = gb.AHBC.set("DN.start = 4600").replace(Speeds="track,from,to,speed\nDN,4600,12000,100\nB,0,9000,100")
    plan = plan.add(
        Tracks="id,start,end,direction\nB,0,9000,increasing", Connections=JOIN + "J,B,9000,increasing,DN,4600"
    )
    found = window(checked(plan), "SI")
    # 5 km back is as far as a strike-in is looked for, and 27 s needs 1207 m.
    far, near = found.stretches
    assert (far.track, far.high, far.high_rule, near.track, near.low, near.low_rule) == ("B", 9000, "", "DN", 4600, "")
    assert (far.low, near.high) == pytest.approx((5400, 6000 - 1207.008), abs=0.01)
    assert far.low_rule
    assert near.high_rule == STRIKE_IN
    assert " on B to 4792.9 m" in found.text


def window_of_a(plan=LINE, **rules):
    return window(house(plan, **{name: on_a(rule) for name, rule in rules.items()}), "A")


@pytest.mark.parametrize(
    ("rear", "front", "text"),
    [
        (-20.04, 30.06, "from 9980 m (H:a) to 10030 m (H:b)"),
        (-20.16, 30.16, "from 9979.9 m (H:a) to 10030.1 m (H:b)"),
        (-20, 30, "from 9980 m (H:a) to 10030 m (H:b)"),
    ],
)
def test_its_ends_are_rounded_inwards(rear, front, text):
    found = window_of_a(a=lambda at: holds(at >= rear), b=lambda at: holds(at <= front))
    assert found.text == f"Warning board A may stand {text} on DN."


def test_in_miles_and_chains_its_ends_are_to_a_hundredth_of_a_chain():
    plan = Plan(
        Project="key,value\npositions,miles.chains",
        Tracks="id,start,end,direction\nDN,0m 0ch,20m 0ch,increasing",
        Crossings="id,type,tracks,position\nLC,AHBC,DN,15m 0ch",
        Assets=f"id,kind,track,position,serves\nA,warning_board,DN,{HOME} metres,LC",
    )
    # 9980 m is 496.103 chains, and 10030 m is 498.588.
    found = window_of_a(plan, a=lambda at: least(at, -20), b=lambda at: most(at, 30))
    assert found.between == "from 6m 16.11ch (H:a) to 6m 18.58ch (H:b) on DN"


def test_a_narrowed_check_does_not_widen_a_window():
    with only(a=on_a(lambda at: most(at, 90)), b=on_a(lambda at: least(at, 30))):
        assert window(LINE.check("H:a"), "A").between == "from 10030 m (H:b) to 10090 m (H:a) on DN"


def test_against_the_mileage_each_end_keeps_its_clause():
    found = window_of_a(LINE.set("DN.direction = decreasing"), a=lambda at: least(at, -20), b=lambda at: most(at, 30))
    assert found.stretches == [("DN", HOME - 20, HOME + 30, "H:a", "H:b")]
    assert "from 10030 m (H:b) to 9980 m (H:a) on DN." in found.text


def test_points_do_not_cut_a_stretch_in_two():
    plan = LINE.add(
        Tracks="id,start,end,direction\nBR,0,900,increasing", Connections=JOIN + "P,DN,10010,increasing,BR,0"
    )
    assert window_of_a(plan, a=lambda at: most(at, 30)).stretches == [("DN", HOME - 6000, HOME + 30, "", "H:a")]


def test_a_connection_is_no_part_of_a_window():
    plan = LINE.set("DN.start = 9900").replace(Speeds="")
    plan = plan.add(
        Tracks="id,start,end,direction\nB,0,500,increasing",
        Connections=JOIN + "J,B,500,increasing,DN,9900,increasing,30",
    )
    assert [each[:3] for each in window_of_a(plan, a=lambda at: most(at, 30)).stretches] == [
        ("B", 0, 500),
        ("DN", 9900, 10030),
    ]


def test_with_no_window_it_says_why():
    alone = window_of_a(a=lambda at: least(-1 - abs(at), 0))
    assert alone.text == "No place on its line lets warning board A meet H:a."
    both = window_of_a(a=lambda at: least(at, 30), b=lambda at: most(at, 20))
    assert (both.text, both.undecided) == ("No place on its line lets warning board A meet H:a and H:b together.", ())
    mixed = window_of_a(a=lambda at: least(at, 30), b=lambda at: lacking() if at > 20 else holds(True))
    assert (mixed.conflict, mixed.undecided) == (("H:b",), ("H:b",))
    assert mixed.text == "Where warning board A may stand is not known, because H:b cannot be decided. Add a row."


def test_a_conflict_with_a_lack_of_data_in_it_says_what_to_add():
    found = window_of_a(
        a=lambda at: least(at, 30), b=lambda at: most(at, 20), c=lambda at: lacking() if at else holds(True)
    )
    assert found.undecided == ("H:c",)
    assert found.text.startswith("No place on its line")
    assert found.text.endswith("together. Add a row.")


def test_only_a_placed_asset_that_a_clause_sees_has_a_window():
    plan = LINE.add(Assets="id,kind,track,position,serves\nB,aws,DN,500\nP,platform_end,DN,600\nT,telephone,,,LC")
    result = house(plan, a=lambda site: holds(True).involving("A", "P", "T"))
    assert [window(result, name) is not None for name in ("A", "B", "P", "T", "LC")] == [
        True,
        False,
        False,
        False,
        False,
    ]


def test_a_window_is_worked_out_once():
    result = house(a=on_a(lambda at: most(at, 30)))
    assert window(result, "A") is window(result, "A")


def test_a_window_holds_its_ends_to_the_millimetre():
    found = Window(None, [], (), (), "", (RangeEnd(0.001, ""), RangeEnd(10, "")))
    assert [found.holds(at) for at in (-0.0001, 0, 5, 10 + 0.001, 10.0011)] == [False, True, True, True, False]
    assert not found._replace(ends=None).holds(5)


@pytest.mark.parametrize(("effort", "text"), [(6150, "may stand from"), (6151, "too many paths")])
def test_in_dense_pointwork_it_gives_up(effort, text):
    efforts = [effort]

    def laborious(site):
        if efforts and site.survey.trial_assets:
            site.survey.network.graph.effort += efforts.pop()
        return holds(True).involving("A")

    assert text in window(house(a=laborious), "A").text


def test_a_rule_that_crashes_on_a_trial_is_named():
    found = window_of_a(a=lambda at: 1 / 0 if at else holds(True))
    assert (found.stretches, found.text) == ([], "Rule H:a crashed as warning board A was tried elsewhere.")
