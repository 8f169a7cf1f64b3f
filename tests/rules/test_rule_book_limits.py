"""TW8 and TS9 at their limits. The crossing is at 6 km, and 50 mph needs 800 m to stop."""

import pytest

from rules.common.rule_book import has_keeper
from tests.gb_plans import checked, holds, line, put

TW8, TS9 = "GERT8000-TW8:", "GERT8000-TS9:"


def drawn_from(plan, start):
    speed = plan.tables["Speeds"][0]["speed"]
    return plan.set(f"DN.start = {start}").replace(Speeds=f"track,from,to,speed\nDN,{start},12000,{speed}")


def rows(plan, key):
    schedules = checked(plan, "GERT8000-TS9").schedules
    return next([row.values for row in rows] for schedule, rows in schedules.items() if schedule.key == key)


def sheet(plan):
    return {row["item"]: row["text"] for row in rows(plan, "operating_sheets")}


@pytest.mark.parametrize(
    ("rule", "plan", "room"),
    [
        (TS9 + "3.2", line(50, "MCB"), 600),
        # 10 minutes at 5 m/s.
        (TS9 + "1.3.1", line("18 km/h", "AHBC"), 3000),
        (TW8 + "6.2", line(50, "OC"), 600),
        (TW8 + "6.1", line(50, "OC"), 1200),
    ],
)
def test_a_thing_is_missing_only_if_the_line_is_drawn_as_far_as_it_could_stand(rule, plan, room):
    holds(drawn_from(plan, 6000 - room), rule, "fail")
    holds(drawn_from(plan, 6001 - room), rule, "no-data")


@pytest.mark.parametrize(("start", "status"), [(5400, "review"), (5399, "fail")])
def test_trains_that_start_within_600_m_may_need_no_warning(start, status):
    holds(put(drawn_from(line(50, "OC"), start), f"B,buffer_stop,{start}"), TW8 + "6.1", status)


def test_a_board_must_stand_after_its_warning():
    holds(line(50, "OC", "WB,warning_board,5900 ST,stop_board,5900.5"), TW8 + "6.3", "pass")
    holds(line(50, "OC", "WB,warning_board,5900 ST,stop_board,5900"), TW8 + "6.3", "fail")
    holds(line(50, "OC", "WB,warning_board,5900 ST,stop_board,5900"), TW8 + "6.3/distance", None)


@pytest.mark.parametrize(("aspects", "status"), [("2", "fail"), ("3", "review"), ("", "no-data")])
def test_only_a_signal_of_three_aspects_or_more_may_give_the_caution(aspects, status):
    plan = line(50, "TMOB", "S1,main,5000 ST,stop_board,5950").set(f"S1.aspects = {aspects}")
    holds(plan, TW8 + "9.2", status)
    # With nothing to stop at, its aspects say nothing of the crossing.
    holds(plan.drop("ST"), TW8 + "9.2", "fail")


@pytest.mark.parametrize(("signal", "status"), [(5395, "pass"), (5394, "fail")])
def test_a_distant_is_not_carried_past_a_signal_over_600_m_out(signal, status):
    plan = line(50, "TMOB", f"D,distant,4500 S1,main,{signal}", road_width="10")
    holds(plan, TW8 + "9.2", status)


def test_a_distant_belongs_to_the_first_train_crew_crossing_after_it():
    plan = line(50, "TMOB", "D,distant,4500").add(Crossings="id,type,tracks,position\nL2,TMOG,DN,5500")
    holds(plan, TW8 + "9.2", "fail")
    holds(plan.set("L2.type = FP"), TW8 + "9.2", "pass")
    holds(plan.set("D.serves = LC"), TW8 + "9.2", "pass")


@pytest.mark.parametrize(
    ("signal", "limit"), [(5795, "within 200 m"), (5794, "within signal S1 on DN at 5794 m, 201 m out")]
)
def test_an_attendant_is_needed_within_200_m_or_the_signal(signal, limit):
    text = sheet(line(50, "MCB-CCTV", f"S1,main,{signal}", road_width="10"))["A possession needs an attendant"]
    assert text.startswith(f"DN (increasing): {limit}. Elsewhere")


def test_a_sheet_needs_the_type():
    assert "leaves open" in sheet(line(50, "road"))["Sections that apply"]
    assert "open crossings" in sheet(line(50, "OC"))["Sections that apply"]


@pytest.mark.parametrize(
    ("kind", "facts", "sections", "move"),
    [
        ("AHBC", {}, "TW8 3; TS9 1", "TS9 1.7.1"),
        ("AHBC-X", {}, "TW8 3; TS9 1", "TS9 1.7.2"),
        ("ABCL", {}, "TW8 4; TS9 2", "TW8 4.2"),
        ("MCB", {}, "TW8 5; TS9 3", "TS9 3.10"),
        ("MCB-RC", {}, "TW8 5; TS9 3", "TS9 3.11"),
        ("MCG", {}, "TS9 5", None),
        ("MCG", {"keeper": "yes"}, "TW8 8; TS9 6", "TS9 6.5"),
        ("MCG", {"keeper": "no"}, "TS9 5", None),
        ("OC", {}, "TW8 6", None),
        ("TMOB", {}, "TW8 9", None),
        ("UWC", {"lights": "none"}, "TW8 10; TS9 7", None),
        ("UWC", {"lights": "red_green"}, "TW8 7; TS9 4", "TS9 4.7"),
        ("FP", {"lights": "white"}, "TW8 11; TS9 8", "TS9 8.2"),
        ("STAFF", {"lights": "none"}, "TW8 11; TS9 8", None),
    ],
)
def test_each_sort_of_crossing_has_its_own_sections(kind, facts, sections, move):
    cited = {row["item"]: row["sections"] for row in rows(line(50, kind, **facts), "operating_sheets")}
    assert cited["Sections that apply"] == f"TW8 1; TW8 2; {sections}; TS9 9"
    assert cited.get("A wrong-direction move", "").partition(";")[0] == (move or "")


def test_tracks_side_by_side_are_listed_as_one_line():
    plan = line(50, "FP").add(
        Tracks="id,start,end,direction\nUP,0,12000,decreasing\nEL,0,12000,both",
        Crossings="id,type,tracks,position\nL1,FP,EL,100\nL2,FP,UP,200\nL3,FP,DN; UP,300",
    )
    assert [row["crossing"] for row in rows(plan, "signallers_list")] == ["L2", "L3", "LC", "L1"]


@pytest.mark.parametrize(
    ("kind", "facts", "items"),
    [
        ("AHBC", {}, "Protecting Telephone Limits wrong-direction possession"),
        ("AHBC", {"supervised_by": "York"}, "Supervised Protecting Telephone Limits wrong-direction possession"),
        ("ABCL", {}, "Protecting Telephone Limits wrong-direction Propelling"),
        ("MCB", {}, "Protecting wrong-direction"),
        ("MCB-CCTV", {}, "Protecting wrong-direction possession"),
        ("OC", {}, "Propelling"),
        ("FP", {"lights": "none"}, ""),
        ("UWC", {"lights": "none"}, "Protecting Telephone"),
        ("FP", {"lights": "white"}, "Protecting Telephone Limits wrong-direction"),
        ("TMOB", {"lights": "red_green"}, ""),
    ],
)
def test_the_items_on_each_sort_of_sheet(kind, facts, items):
    first, *rest, last = sheet(line(50, kind, **facts))
    assert (first, last) == ("Sectional Appendix entry", "Sections that apply")
    assert [item.removeprefix("A ").split()[0] for item in rest] == items.split()


def test_a_sheet_says_where_things_stand_and_what_is_not_known():
    ahbc = sheet(line(50, "AHBC-X", "S1,main,5000", road_width="10"))
    assert ahbc["Protecting signals"] == "DN (increasing): signal S1 on DN at 5000 m, 995 m out."
    assert (ahbc["Telephone"], "(none is drawn)" in ahbc["A wrong-direction move"]) == ("None.", True)
    assert "both ways" in sheet(line(50, "AHBC").set("DN.direction = both"))["A wrong-direction move"]
    assert "not drawn" in sheet(line(50, "MCB-RC", "G,shunt,5000"))["A possession needs an attendant"]
    assert "not recorded" in sheet(line(50, "FP"))["Sections that apply"]
    assert "not recorded" not in sheet(line(50, "AHBC"))["Sections that apply"]
    assert "not recorded" not in sheet(line(50, "FP", lights="none"))["Sections that apply"]


def test_a_line_of_several_tracks_is_listed_under_the_first():
    plan = line(50, "FP").add(
        Tracks="id,start,end,direction,elr\nUP,0,12000,decreasing,ZZZ\nEL,0,12000,both,MMM",
        Crossings="id,type,tracks,position\nL1,FP,EL,100\nL3,FP,UP; DN,300",
    )
    assert [row["crossing"] for row in rows(plan.set("DN.elr = AAA"), "signallers_list")] == ["L3", "LC", "L1"]


def test_a_crossing_that_is_only_known_to_be_worked_by_train_crew():
    assert "leaves open" in sheet(line(50, "TMO"))["Sections that apply"]
    plan = line(50, "TMOB", "D,distant,4500").add(Crossings="id,type,tracks,position\nL2,TMO,DN,5500")
    holds(plan, TW8 + "9.2", "fail")
    twins = line(50, "TMO").add(Crossings="id,name,type,tracks,position\nL2,Carr Lane,TMO,DN,6050")
    holds(twins, "2.8.1.1", "review", ids="LC L2")


def test_a_keeper_may_work_any_controlled_type():
    plan = line(50, "MCB or MCB-CCTV or MCB-RC or MCB-OD or MCG", keeper="yes")
    assert has_keeper(plan.load().crossings["LC"])
    assert not has_keeper(line(50, "AHBC", keeper="yes").load().crossings["LC"])


def test_a_train_must_stop_at_the_first_of_two_stop_boards():
    plan = line(50, "TMOB", "W,warning_board,4700 A,stop_board,5600 B,stop_board,5900")
    plan = plan.add(
        Tracks="id,start,end,direction\nL,5650,5950,increasing",
        Connections="id,track,position,direction,to_track\nI,DN,5650,increasing,L\nO,L,5950,increasing,DN",
    )
    holds(plan, TW8 + "9.2", "pass", 900, 800)


def test_a_distant_that_names_a_signal_may_warn_of_the_crossing_too():
    plan = line(50, "TMOB", "D,distant,5000 S,main,5900").add(Crossings="id,type,tracks,position\nL2,MCB,DN,9000")
    holds(plan.set("D.serves = S"), TW8 + "9.2", "pass", 1000, 800)
    holds(plan.set("D.serves = L2", "S.aspects = 2"), TW8 + "9.2", "fail")


def test_gates_matter_only_at_a_red_and_green_crossing_that_vehicles_use():
    rule, plan = TW8 + "7.1/gates", line(50, "UWC", lights="red_green")
    holds(plan.set("LC.lights = none"), rule, None)
    holds(plan.set("LC.vehicles = no"), rule, None)
    holds(plan.set("LC.normal_position = raised"), rule, "no-data")
    assert "blank" not in holds(plan.set("LC.normal_position = lowered"), rule, "pass").message
