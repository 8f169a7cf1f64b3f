"""Rule Book modules TW8 and TS9. The braking distances are invented."""

import json

import pytest

from tests.support import Plan, expect, run

LINE = Plan(
    Tracks="id,start,end,direction\nDM,0,10000,increasing",
    Speeds="track,from,to,speed\nDM,0,10000,40",
    Braking="table,speed,gradient,distance,to_speed\nall,40,level,700\nall,40,level,600,10",
)


def layout(type, *assets, **facts):
    crossing = f"id,name,type,tracks,position,{','.join(facts)}\nLC,Mill Lane,{type},DM,5000,{','.join(facts.values())}"
    rows = "\n".join(["id,kind,position,speed,direction,track,serves", *(asset_row(each) for each in assets)])
    return LINE.add(Crossings=crossing if facts else crossing.replace(",\n", "\n").rstrip(","), Assets=rows)


def asset_row(text):
    """`SB speed_board 4500 30/55`. A negative position faces the other way."""
    name, kind, position, speed = [*text.split(), "", ""][:4]
    if not position:
        return f"{name},{kind},,,,,LC"
    return f"{name},{kind},{position.lstrip('-')},{speed},{'de' if position[0] == '-' else 'in'}creasing,DM,"


def holds(plan, rule, *outcome, ids="LC"):
    return expect(plan.check("GERT8000-TW8", "GERT8000-TS9"), f"GERT8000-{rule}", ids, *outcome)


@pytest.mark.parametrize(
    ("rule", "type", "asset", "facts"),
    [
        ("TS9:2.1.2", "ABCL", "T telephone", {}),
        ("TW8:4.1", "AOCL", "SI strike_in 4000", {}),
        ("TW8:7.1", "STAFF", "SI strike_in 4000", {"lights": "red_green"}),
        ("TW8:7.1", "UWC", "SI strike_in 4000", {"lights": "red_green"}),
        ("TS9:4.1", "FP", "SI strike_in 4000", {"lights": "red_green"}),
        ("TW8:9.1", "TMOB", "CU control_unit", {}),
        ("TW8:2.2/board", "AHBC-X", "X wrong_direction_board -6000 50", {}),
        ("TW8:2.2/board", "ABCL-X", "X speed_board -5400 20", {}),
        ("TW8:6.1", "OC", "WB warning_board 4000", {}),
        ("TW8:9.2", "TMOG", "WB warning_board 4000", {}),
        ("TW8:9.2", "TMOB", "D distant 4000", {}),
        ("TS9:3.2", "MCB-CCTV", "S main 4900", {}),
    ],
)
def test_each_type_has_its_equipment(rule, type, asset, facts):
    plan = layout(type, asset, **facts)
    holds(plan, rule, "pass")
    holds(plan.drop(asset.split()[0]), rule, "fail")


@pytest.mark.parametrize(("rule", "type"), [("TW8:3.1", "AHBC"), ("TS9:1.1", "AHBC"), ("TW8:4.1", "ABCL")])
def test_half_barriers_need_both_controls_and_a_telephone(rule, type):
    plan = layout(type, "SI strike_in 4000", "T telephone")
    holds(plan, rule, "pass")
    assert holds(plan.drop("T"), rule, "fail").subject == "LC"
    assert holds(plan.drop("SI"), rule, "fail").subject == "LC/DM/increasing"
    holds(plan.set("DM.direction = both"), rule, "fail")
    holds(plan.drop("T").add(Project="key,value\nnot_recorded,telephone"), rule, "no-data")


def test_a_keepers_crossing_may_have_no_signals():
    plan = layout("MCB", keeper="yes").add(Crossings="id,type,tracks,position\nLC2,AHBC,DM,9000")
    holds(plan, "TS9:3.2", None)
    holds(plan.set("LC.keeper = no"), "TS9:3.2", "fail")


def test_a_crossing_without_lights_needs_no_controls():
    plan = layout("UWC", lights="none").add(Crossings="id,type,tracks,position\nLC2,AHBC,DM,9000")
    holds(plan, "TW8:7.1", None)


@pytest.mark.parametrize(("type", "facts"), [("AHBC", {}), ("AOCL", {}), ("STAFF", {"lights": "red_green"})])
def test_a_single_line_has_controls_both_ways(type, facts):
    plan = layout(type, "A strike_in 4000", "B strike_in -6000", **facts).set("DM.direction = both")
    holds(plan, "TW8:2.2", "pass")
    holds(plan.drop("B"), "TW8:2.2", "fail")
    holds(plan.drop("B").set("DM.direction = increasing"), "TW8:2.2", None)


def test_the_lower_figure_is_on_top():
    holds(layout("ABCL", "SB speed_board 4500 30/55"), "TW8:4.2", "pass")
    holds(layout("ABCL", "SB speed_board 4500 55/30"), "TW8:4.2", "fail")
    holds(layout("ABCL", "SB speed_board 4500 30/55", "M mini_speed_board 4700 55/30"), "TW8:4.2", "fail", ids="M")
    holds(layout("ABCL", "SB speed_board 4500 30/55", "M mini_speed_board 4700"), "TW8:4.2", "pass")
    holds(layout("OC", "SB speed_board 4900 15/10"), "TW8:6.2", "fail")


def test_gates_at_a_red_green_crossing_rest_across_the_road():
    plan = layout("UWC", lights="red_green", vehicles="yes")
    holds(plan, "TW8:7.1/gates", "review")
    holds(plan.set("LC.normal_position = lowered"), "TW8:7.1/gates", "pass")
    holds(plan.set("LC.normal_position = raised"), "TW8:7.1/gates", "fail")
    holds(plan.set("LC.normal_position = raised", "LC.vehicles = no"), "TW8:7.1/gates", None)


def test_an_open_crossing_that_trains_run_over():
    plan = layout("OC", "WB warning_board 4300", "SB speed_whistle_board 4900 10")
    holds(plan, "TW8:6.2", "pass")
    holds(plan.drop("SB"), "TW8:6.2", "fail")
    holds(plan, "TW8:6.2/distance", "pass", 600, 600)
    holds(plan.set("WB.position = 4301"), "TW8:6.2/distance", "advisory", 599, 600)
    holds(plan.set("WB.position = 4950"), "TW8:6.2", "fail")
    holds(plan.drop("WB"), "TW8:6.2", "fail")
    holds(plan.set("SB.kind = speed_board"), "TW8:6.2", "fail")
    separate = layout("OC", "WB warning_board 4300", "SB speed_board 4900 10", "W whistle_board 4900")
    holds(separate, "TW8:6.2", "pass")


def test_a_whistle_board_on_one_line_does_not_serve_another():
    plan = layout("OC", "WB warning_board 4000", "W whistle_board 4700", "SB speed_board 4900 10").add(
        Tracks="id,start,end,direction\nBR,0,4800,increasing",
        Connections="id,track,position,direction,to_track\nP,BR,4800,increasing,DM",
        Assets="id,kind,track,position\nWB2,warning_board,BR,4000",
    )
    holds(plan, "TW8:6.2", "fail", ids="SB")
    holds(plan.set("W.position = 4850"), "TW8:6.2", "pass", ids="SB")


def test_an_open_crossing_that_trains_stop_at():
    plan = layout("OC", "WB warning_board 4275", "ST stop_board 4975")
    holds(plan, "TW8:6.2", None)
    holds(plan, "TW8:6.3", "pass")
    holds(plan.drop("WB"), "TW8:6.3", "fail")
    holds(layout("OC", "BS buffer_stop -4700", "ST stop_board 4975"), "TW8:6.3", "review")
    holds(plan.set("WB.position = 4980"), "TW8:6.3", "fail")
    holds(plan, "TW8:6.3/distance", "pass", 700, 700)
    holds(plan.set("WB.position = 4276"), "TW8:6.3/distance", "advisory", 699, 700)


def test_room_to_stop_for_a_train_crew_crossing():
    holds(layout("TMOG", "WB warning_board 4300"), "TW8:9.2", "pass", 700, 700)
    holds(layout("TMOG", "D distant 4300", "ST stop_board 4950"), "TW8:9.2", "advisory", 650, 700)
    holds(layout("TMOG", "S main 4000"), "TW8:9.2", "fail")
    # A warning board could stand 1.5 × 700 = 1050 m out.
    holds(layout("TMOG").set("LC.position = 1049"), "TW8:9.2", "no-data")
    holds(layout("TMOG").set("LC.position = 1050"), "TW8:9.2", "fail")


def test_a_distant_warns_of_a_train_crew_crossing_only_if_it_leads_there():
    plan = layout("TMOG", "D distant 3000")
    signal = plan.add(Assets="id,kind,track,position,aspects\nS,main,DM,4400,2")
    holds(signal, "TW8:9.2", "pass", 2000, 700)
    holds(signal.set("S.position = 4399"), "TW8:9.2", "fail")
    holds(signal.set("S.position = 4399", "D.serves = LC"), "TW8:9.2", "pass")
    earlier = plan.add(Crossings="id,type,tracks,position\nLC0,TMOG,DM,4000")
    holds(earlier, "TW8:9.2", "fail")
    holds(earlier, "TW8:9.2", "pass", 1000, 700, ids="LC0")
    holds(earlier.set("D.serves = LC0; LC"), "TW8:9.2", "pass")
    holds(earlier.set("LC0.type = FP"), "TW8:9.2", "pass")
    holds(layout("TMOG", "ST stop_board 4950", "D distant 4960"), "TW8:9.2", "fail")


def test_signals_can_protect_an_ahbc():
    holds(layout("AHBC", "S main 1000"), "TS9:1.3.1", "pass")
    holds(layout("AHBC", "BS buffer_stop -0"), "TS9:1.3.1", "fail")
    # Ten minutes at 40 mph is 10.7 km, and 5 km are drawn.
    holds(layout("AHBC"), "TS9:1.3.1", "no-data")


def schedules(plan, tmp_path):
    result = json.loads(run("check", plan.write(tmp_path / "layout"), "--format", "json", "--no-report").stdout)
    return result.get("schedules", result)


def sheet(plan, tmp_path):
    return {row["item"]: (row["text"], row["sections"]) for row in schedules(plan, tmp_path)["operating_sheets"]}


def test_the_sheet_of_an_ahbc(tmp_path):
    assets = ("S main 3000", "A strike_in 4400", "B strike_in -5600", "X wrong_direction_board -5700 30", "T telephone")
    rows = sheet(layout("AHBC-X", *assets), tmp_path)
    assert rows["Sectional Appendix entry"][0] == "Mill Lane LC (AHBC-X)"
    assert rows["Protecting signals"][0] == "DM (increasing): signal S on DM at 3000 m, 2000 m out."
    assert "strike-in B on DM at 5600 m, 600 m out" in rows["Limits of its controls"][0]
    assert "board (X)" in rows["A wrong-direction move"][0]
    assert rows["Sections that apply"][1] == "TW8 1; TW8 2; TW8 3; TS9 1; TS9 9"


@pytest.mark.parametrize(("position", "limit"), [(4800, "within 200 m."), (4799, "within signal S on DM at 4799 m")])
def test_a_possession_is_attended_within_200_m_or_the_signal(position, limit, tmp_path):
    text, section = sheet(layout("MCB-CCTV", f"S main {position}"), tmp_path)["A possession needs an attendant"]
    assert text.startswith(f"DM (increasing): {limit}")
    assert section == "TS9 3.12 e"


@pytest.mark.parametrize(
    ("type", "facts", "entry", "move"),
    [
        ("AHBC", {}, "AHBC", "TS9 1.7.1"),
        ("AOCL", {}, "AOCL", "TW8 4.2"),
        ("MCB", {}, "MCB", "TS9 3.10"),
        ("MCB-RC", {}, "RC", "TS9 3.11"),
        ("MCB-RC", {"keeper": "yes"}, "RC", "TS9 6.6"),
        ("MCG", {"keeper": "yes"}, "MG", "TS9 6.5"),
        ("UWC-X", {"lights": "red_green"}, "R/G-X", "TS9 4.7"),
        ("STAFF", {"lights": "white"}, "STAFF", "TS9 8.2"),
    ],
)
def test_each_type_has_its_code_and_its_wrong_direction_move(type, facts, entry, move, tmp_path):
    rows = sheet(layout(type, **facts), tmp_path)
    assert rows["Sectional Appendix entry"][0] == f"Mill Lane LC ({entry})"
    assert rows["A wrong-direction move"][1].startswith(move)


def test_the_signallers_list_is_in_order_along_the_line(tmp_path):
    plan = layout("AHBC").add(Crossings="id,name,type,tracks,position\nZ,Fen LC,OC,DM,100\nA,Moor,TMOG,DM,9000")
    names = [row["name"] for row in schedules(plan, tmp_path)["signallers_list"]]
    assert names == ["Fen LC (OC)", "Mill Lane LC (AHBC)", "Moor LC (TMO)"]


@pytest.mark.parametrize(("module", "sections"), [("TW8", 11), ("TS9", 9)])
def test_the_catalogue_has_every_section_with_no_number_skipped(module, sections):
    ids = (
        rule["id"].partition(f"GERT8000-{module}:")[2] for rule in json.loads(run("rules", "--format", "json").stdout)
    )
    clauses = [tuple(map(int, each.partition("/")[0].split("."))) for each in ids if each]
    numbers = {clause[:depth] for clause in clauses for depth in range(1, len(clause) + 1)}
    assert max(numbers)[0] == sections
    assert all(last == 1 or (*parent, last - 1) in numbers for *parent, last in numbers)
