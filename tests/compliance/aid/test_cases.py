"""The design aid on layouts small enough to work on paper."""

import json

import pytest

import lcx
from compliance.aid.design import design
from compliance.aid.headroom import headroom
from compliance.aid.windows import window
from tests.support import MPH, Plan, expect, found, run

BRAKING = """table,speed,gradient,distance
all,20,level,200
all,30,level,400
all,40,level,650
all,60,level,1000
all,70,level,1250
all,80,level,1500"""
AHBC = Plan(
    Tracks="id,start,end,direction\nDM,0,9000,increasing",
    Speeds="track,from,to,speed\nDM,0,9000,60",
    Crossings="id,name,type,tracks,position\nLC1,Fen Drove,AHBC,DM,5000",
    Assets="id,kind,track,position,direction\nSI1,strike_in,DM,4500,increasing",
    Braking=BRAKING,
)
BARE = AHBC.replace(Assets="")
# The near edge is at 4996 m.
ABCL = AHBC.set("LC1.type = ABCL", "LC1.road_width = 8").replace(
    Assets="""id,kind,track,position,speed
    DCI1,dci,DM,4991
    SB1,speed_board,DM,4500,30
    SI1,strike_in,DM,4400
    WB1,warning_board,DM,3400
    AWS1,aws,DM,3220"""
)
SIGNALS = BARE.replace(
    Crossings="", Assets="id,kind,track,position,aspects\nS1,main,DM,1000,3\nS3,main,DM,2300,3\nS5,main,DM,3200,3"
)
STRIKE_IN = "GB-PRACTICE:strike-in"


def remedies(plan, rule, ids=""):
    return found(plan.check(), rule, ids)[0].remedies


def edits(plan, rule, ids=""):
    return [(each.id, each.column, each.value, each.also) for each in remedies(plan, rule, ids)]


def test_a_strike_in_is_moved_out_to_the_next_whole_metre():
    # 27 s at 60 mph is 724.2 m, so 4275.8 m.
    assert edits(AHBC, STRIKE_IN) == [("SI1", "position", "4275 m", {})]


@pytest.mark.parametrize(
    ("notation", "value"),
    # 4275.8 m is 212.55 chains, 4676.07 yards and 2.6569 miles.
    [
        ("km", "4.275 km"),
        ("miles.chains", "2m 52ch"),
        ("miles.yards", "2m 1156y"),
        ("yards", "4676 yd"),
        ("miles", "2.65 miles"),
    ],
)
def test_a_remedy_is_in_the_layouts_units_and_rounded_to_the_safe_side(notation, value):
    plan = AHBC.set(f"positions.value = {notation}")
    for row in (row for rows in plan.tables.values() for row in rows):
        row |= {name: f"{row[name]} metres" for name in ("start", "end", "from", "to", "position") if name in row}
    assert edits(plan, STRIKE_IN) == [("SI1", "position", value, {})]


def test_a_limit_on_a_whole_metre_is_met_exactly():
    assert edits(ABCL.set("SB1.position = 4390", "SI1.position = 4300"), "RIS-0792-CCS:2.6.5.1") == [
        ("SB1", "position", "4396 m", {})
    ]


def test_across_a_change_of_mileage_the_track_and_direction_change_too():
    # 600 m on DM, so 124.2 m more on A, whose mileage falls towards the join.
    plan = AHBC.set("DM.start = 4400").replace(Speeds="track,from,to,speed\nDM,4400,9000,60\nA,100,3000,60")
    plan = plan.add(
        Tracks="id,start,end,direction\nA,100,3000,decreasing",
        Connections="id,track,position,direction,to_track,to_position,to_direction\nJ1,A,100,decreasing,DM,4400,increasing",
    )
    assert edits(plan, STRIKE_IN) == [("SI1", "position", "225 m", {"track": "A", "direction": "decreasing"})]


def test_the_remedy_that_breaks_nothing_comes_first():
    # 40 mph needs 650 m and the board has 491 m. No board may stand 650 m out, but 30 mph needs only 400 m.
    first, *others = remedies(ABCL.set("SB1.speed = 40"), "RIS-0792-CCS:2.6.6.1")
    assert (first.id, first.column, first.value, first.breaks) == ("SB1", "speed", "30 mph", ())
    assert "RIS-0792-CCS:2.6.5.1" in next(each for each in others if each.id == "SB1").breaks


def test_only_the_figure_at_fault_is_lowered():
    assert ("SB1", "speed", "30/55 mph", {}) in edits(ABCL.set("SB1.speed = 30/60"), "RIS-0792-CCS:2.6.7.1")


def test_a_signal_is_moved_where_its_other_section_has_room():
    # S3 to S5 lacks 100 m. S1 to S3 has 300 m to spare.
    moves = remedies(SIGNALS, "RIS-0703-CCS:2.7.3.1", "S3 S5")
    assert {(each.id, each.value, each.breaks) for each in moves} == {("S3", "2200 m", ()), ("S5", "3300 m", ())}


def test_a_remedy_says_what_it_would_break():
    move = next(
        each for each in remedies(SIGNALS.set("S1.position = 1250"), "RIS-0703-CCS:2.7.3.1", "S3 S5") if each.id == "S3"
    )
    assert move.breaks == ("RIS-0703-CCS:2.7.3.1",)
    assert "would break RIS-0703-CCS:2.7.3.1" in move.text


HELD = AHBC.set("SI1.position = 4200").add(
    Assets="id,kind,track,position,aspects\nS1,main,DM,4915.5,3", Trains="id,acceleration\nunit,1"
)


def test_a_time_is_raised():
    # 84.5 m from rest at 1 m/s² takes 13 s, which leaves 14 s of the 27 s.
    assert ("S1", "regulation_delay", "14 s", {}) in edits(HELD, "RIS-0792-CCS:A.5.1")


def test_a_missing_asset_gets_its_range():
    (remedy,) = remedies(ABCL.drop("DCI1"), "RIS-0792-CCS:2.6.1.1")
    # 5 m, give or take 20 %.
    assert (remedy.adds, remedy.value, remedy.also["kind"], remedy.also["track"]) == (True, "4991 m", "dci", "DM")
    assert "from 4990 m (RIS-0792-CCS:2.6.2.1) to 4992 m (RIS-0792-CCS:2.6.2.1)" in remedy.text


def test_a_narrowed_check_still_minds_the_other_rules():
    result = SIGNALS.set("S1.position = 1250").check("RIS-0703-CCS:2.7.3.1")
    assert [each.id for each in found(result, "RIS-0703-CCS:2.7.3.1", "S3 S5")[0].remedies] == ["S5", "S3"]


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


def placed(proposed):
    return [(each.asset.kind, each.asset.at, str(each.asset.values.get("speed", ""))) for each in proposed.proposals]


def test_a_whole_approach_is_designed():
    # 30 mph is the highest that stops within 595 m: its board is 400 m before the DCI, with the strike-in no nearer.
    # With no row for slowing, the warning board is a whole stop from 60 mph before that, and AWS is 180 m before it.
    assert placed(design(ABCL.replace(Assets="").load(), "LC1")) == [
        ("dci", 4991, ""),
        ("speed_board", 4591, "30 mph"),
        ("strike_in", 4591, ""),
        ("warning_board", 3591, ""),
        ("aws", 3411, ""),
    ]


def test_wrong_direction_controls_get_a_board_at_50_mph():
    # 27 s at 50 mph is 603.5 m.
    assert sorted(placed(design(BARE.set("LC1.type = AHBC-X").load(), "LC1"))) == [
        ("strike_in", 4275, ""),
        ("strike_in", 5604, ""),
        ("wrong_direction_board", 5604, "50 mph"),
    ]


def test_an_australian_crossing_is_designed_each_way():
    # The booms need 8 + 13 + 5 = 26 s, which is 780 m at 108 km/h.
    plan = BARE.add(Project="key,value\nstandards,AU").replace(Speeds="track,from,to,speed\nDM,0,9000,108 km/h")
    plan = plan.set("DM.direction = both", "LC1.type = BOOMS", "LC1.crossing_length = 12", "LC1.boom_delay = 8")
    assert sorted(placed(design(plan.set("LC1.boom_descent = 13").load(), "LC1"))) == [
        ("strike_in", 4220, ""),
        ("strike_in", 5780, ""),
    ]
    undecided = design(plan.load(), "LC1")
    assert (undecided.exit_status, undecided.proposals) == (3, [])
    assert "boom_descent" in undecided.unmet[0].reason


def test_a_signal_inside_the_strike_in_is_held_at_red():
    proposed = design(HELD.drop("SI1").load(), "LC1")
    assert [(each.id, each.column, each.value) for each in proposed.changes] == [("S1", "regulation_delay", "14 s")]
    expect(lcx.check(proposed.layout), "RIS-0792-CCS:A.5.1", "S1", "pass", 27, 27)


def test_assets_are_kept_unless_asked():
    kept, afresh = (design(AHBC.load(), "fen drove", afresh=afresh) for afresh in (False, True))
    assert (placed(kept), kept.exit_status) == ([], 1)
    assert (placed(afresh), afresh.exit_status) == ([("strike_in", 4275, "")], 0)


def test_design_writes_a_new_layout_and_leaves_the_old(tmp_path):
    layout = ABCL.replace(Assets="").write(tmp_path / "bare.xlsx")
    before = layout.read_bytes()
    done = run("design", layout, "LC1", "--output", tmp_path / "new.xlsx")
    assert (done.exit_code, layout.read_bytes()) == (0, before)
    assert "400 m ≥ 400 m" in done.stdout
    expect(lcx.check(lcx.load(tmp_path / "new.xlsx")), "RIS-0792-CCS:2.6.6.1", "LC1", "pass", 400, 400)
    assert run("design", layout, "LC1", "--output", layout).exit_code == 2


def test_design_says_why_nothing_can_comply(tmp_path):
    done = run("design", ABCL.replace(Assets="").write(tmp_path / "bare"), "LC1", "--speed", "40", "--format", "json")
    reason = next(each["reason"] for each in json.loads(done.stdout)["unmet"] if each["rule"].endswith("2.6.4.2"))
    assert done.exit_code == 1
    assert "2.6.5.1" in reason
    assert "2.6.6.1" in reason


@pytest.mark.parametrize(
    ("edit", "name", "says"), [("LC1.type = MCB", "LC1", "MCB"), ("LC1.type = AHBC", "LC2", "LC1")]
)
def test_design_refuses_what_it_cannot_do(tmp_path, edit, name, says):
    done = run("design", BARE.set(edit).write(tmp_path / "bare"), name)
    assert done.exit_code == 2
    assert says in done.stderr


def speeds(plan):
    return {
        row.subject: (row.speed and str(row.speed), row.stopped_by and row.stopped_by.rule)
        for row in headroom(plan.load())
    }


def test_headroom_of_a_crossing():
    # 1000 m in 27 s is 82.8 mph.
    assert speeds(AHBC.set("SI1.position = 4000"))["LC1"] == ("80 mph", STRIKE_IN)


def test_headroom_of_each_signal_section():
    # 1300 m stops from 70 mph, and 900 m from 40 mph.
    found = speeds(SIGNALS)
    assert (found["S1/S3"], found["S3/S5"]) == (("70 mph", "RIS-0703-CCS:2.7.3.1"), ("40 mph", "RIS-0703-CCS:2.7.3.1"))


def test_missing_data_gives_no_headroom():
    assert speeds(SIGNALS.replace(Braking=""))["S1/S3"][0] is None
    assert speeds(BARE)["LC1"][0] is None


def test_headroom_past_the_braking_table_is_only_a_floor(tmp_path):
    done = run("headroom", SIGNALS.set("S5.position = 8000").write(tmp_path / "line"), "--format", "json")
    row = next(row for row in json.loads(done.stdout)["headroom"] if row["subject"] == "S3/S5")
    assert (row["text"], row["status"]) == ("80 mph or more", "no-data")
    assert row["speed"]["value"] == pytest.approx(80 * MPH)


def test_line_speed_asks_what_would_break(tmp_path):
    layout = AHBC.set("SI1.position = 4000").write(tmp_path / "line")
    # 27 s at 90 mph is 1086.3 m.
    expect(lcx.check(lcx.load(layout), line_speed="90"), STRIKE_IN, "SI1", "fail", 1000, 1086.307)
    assert "90 mph" in run("check", layout, "--line-speed", "90 mph").stdout.split("FAIL")[0]
    assert "90 mph" in (tmp_path / "line.report.html").read_text("utf-8")


def test_where_paths_are_too_many_a_note_says_that_remedies_were_left_out(monkeypatch):
    monkeypatch.setattr("compliance.aid.remedies.MOST_EFFORT", 0)
    monkeypatch.setattr("compliance.aid.windows.MOST_EFFORT", 0)
    result = AHBC.add(
        Tracks="id,start,end,direction\nL,4600,4800,increasing",
        Speeds="track,from,to,speed\nL,4600,4800,20",
        Connections="id,track,position,direction,to_track\nP1,DM,4600,increasing,L\nP2,L,4800,increasing,DM",
    ).check()
    assert expect(result, STRIKE_IN, "SI1", "fail", 500).remedies == ()
    assert "too many paths at LC1" in result.notes[-1].message
    assert (window(result, "SI1").stretches, window(result, "SI1").conflict) == ([], ())


def test_with_very_many_fails_each_gets_one_remedy(monkeypatch):
    monkeypatch.setattr("compliance.aid.remedies.MOST_WITH_OTHERS", 0)
    # Moving S3 back would break the section before it.
    assert edits(SIGNALS.set("S1.position = 1250"), "RIS-0703-CCS:2.7.3.1", "S3 S5") == [
        ("S5", "position", "3300 m", {})
    ]


def test_a_note_says_when_too_many_assets_are_missing_to_place_them_all(monkeypatch):
    monkeypatch.setattr("compliance.aid.remedies.MOST_ADDITIONS", 1)
    result = BARE.set("DM.direction = both").check("GB-PRACTICE")
    assert sorted(len(each.remedies) for each in found(result, STRIKE_IN)) == [0, 1]
    assert "2 assets are missing" in result.notes[-1].message


def test_remedies_can_be_skipped(tmp_path):
    done = run("check", AHBC.write(tmp_path / "line"), "--no-report", "--no-remedies")
    assert (done.exit_code, "Remedy" in done.stdout) == (1, False)


def test_two_missing_assets_are_offered_different_ids():
    gaps = found(BARE.set("DM.direction = both").check(), STRIKE_IN)
    assert sorted(each.remedies[0].id for each in gaps) == ["LC1-SI1", "LC1-SI2"]
