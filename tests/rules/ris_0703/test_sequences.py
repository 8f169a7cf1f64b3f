import pytest

from tests.rules.ris_0703.lines import holds, line, signals, with_branch, with_feeder

SEPARATE = line("S1@1000:2 D3@2000:distant S3@3000:2 S5@5000:2")


def test_each_stop_signal_has_a_caution():
    holds(SEPARATE, "2.7.2.1", "D3 S3", "pass")
    assert holds(SEPARATE, "2.7.2.1", "S5", "fail").missing == "distant"
    holds(SEPARATE, "2.7.3.1", "S5", None)
    holds(SEPARATE, "2.7.2.1", "S1", "review")
    holds(SEPARATE.set("S3.aspects = 3"), "2.7.2.1", "S5", "pass")
    holds(SEPARATE.set("S3.aspects = "), "2.7.2.1", "S5", "no-data")


def test_one_box_is_no_excuse_on_tcb():
    holds(SEPARATE.set("S3.box = A", "S5.box = A"), "2.7.2.1", "S5", "fail")


def test_a_distant_on_one_line_does_not_serve_the_other():
    holds(with_feeder(SEPARATE, 2500, "F1@1000:2"), "2.7.2.1", "F1 S3", "fail")


def test_an_unrecorded_distant_may_be_there():
    holds(SEPARATE.add(Project="key,value\nnot_recorded,distant"), "2.7.2.1", "S5", "no-data")


def test_a_named_caution_beyond_a_two_aspect_signal_is_no_excuse_on_tcb():
    holds(SEPARATE.set("S5.first_caution = D3"), "2.7.2.1", "S5", "fail")
    holds(SEPARATE.set("S5.first_caution = S3"), "2.7.2.1", "S5", "fail")


@pytest.mark.parametrize("block", ["TCB", "OTW"])
@pytest.mark.parametrize("before", ["", "S1@1000:2", "S1@1000:stop_board"])
def test_a_warning_board_is_the_caution_for_its_stop_board(block, before):
    plan = line(f"{before} WB@4000:warning_board STOP@5000:stop_board", block=block)
    plan = plan.add(Crossings="id,type,tracks,position\nLC,AOCL,DM,5050")
    holds(plan, "2.7.2.1", "WB STOP", "pass")
    holds(plan, "2.7.3.1", "STOP", "pass", 1000, 1000)
    holds(plan.set("WB.position = 4001"), "2.7.3.1", "STOP", "fail", 999, 1000)


def test_a_warning_board_does_not_displace_a_signal_s_caution():
    holds(line("S1@4100:3 WB@4200:warning_board STOP@5000:stop_board"), "2.7.3.1", "S1 STOP", "fail", 900, 1000)


@pytest.mark.parametrize(("serves", "status"), [("", "fail"), ("NEAR", "fail"), ("FAR", "pass")])
@pytest.mark.parametrize("stop_serves", ["", "FAR"])
def test_another_crossing_s_warning_board_is_no_caution(serves, stop_serves, status):
    plan = line("S1@1000:2 WB@3000:warning_board STOP@5000:stop_board")
    plan = plan.add(Crossings="id,type,tracks,position\nNEAR,AOCL,DM,4500\nFAR,TMOB,DM,5050")
    holds(plan.set(f"WB.serves = {serves}", f"STOP.serves = {stop_serves}"), "2.7.2.1", "STOP", status)


@pytest.mark.parametrize(("position", "status"), [(1499, "review"), (1500, "fail")])
def test_a_two_aspect_signal_with_room_drawn_for_a_distant(position, status):
    # 150 % of 1000 m.
    holds(line(f"S1@{position}:2"), "2.8.1.1", "S1", status)


def test_three_or_four_aspects_on_tcb():
    holds(SEPARATE, "2.8.1.1", "S3", "pass")
    holds(SEPARATE, "2.8.1.1", "S5", "fail")
    holds(SEPARATE, "2.8.1.1", "S1", "review")
    holds(SEPARATE.set("S5.aspects = 4"), "2.8.1.1", "S5", "pass")
    holds(SEPARATE.set("S5.aspects = "), "2.8.1.1", "S5", "no-data")
    holds(SEPARATE.set("DM.block = AB"), "2.8.1.1", "S5", None)


def test_a_two_aspect_signal_among_three_aspect_ones():
    plan = line("S1@1000:3 S3@2200:2 S5@5000:3")
    holds(plan, "2.8.1.1", "S3", "fail")
    holds(plan.add(Assets=signals("D5@3800:distant")), "2.8.1.1", "S3", "pass")


@pytest.mark.parametrize(("ahead", "status"), [("D@900:distant", "pass"), ("S3@900:3", "fail"), ("", "review")])
def test_a_two_aspect_starter(ahead, status):
    holds(line(f"END@0:buffer_stop S1@200:2 {ahead}"), "2.8.1.1", "S1", status)


INTO_FOUR = line("S1@1000:3 S3@3000:4 S5@4000:4 S7@5000:4", "100")


def test_figure_1_the_second_four_aspect_signal_has_no_red():
    plan = INTO_FOUR.set("S5.kind = distant")
    holds(plan, "2.8.1.2", "S3 S7", "pass", 2000, 2000)
    holds(plan, "2.8.3.1", "S3 S5 S7", "pass", 1000, 660)
    holds(plan.set("S7.position = 4999"), "2.8.1.2", "S3 S7", "fail", 1999, 2000)


def test_figure_2_the_first_four_aspect_section_is_braking_distance():
    holds(INTO_FOUR.set("S5.position = 5000", "S7.position = 6000"), "2.8.1.2", "S3 S5", "pass", 2000, 2000)
    holds(INTO_FOUR, "2.8.1.2", "S3 S5", "fail", 1000, 2000)
    holds(INTO_FOUR, "2.8.1.2", "S7", None)


@pytest.mark.parametrize(("release", "status"), [(2000, "pass"), (2001, "fail")])
def test_figure_3_the_first_four_aspect_signal_is_released_from_red(release, status):
    holds(INTO_FOUR.set(f"S3.release_distance = {release}"), "2.8.1.2", "S3 S5", status, release, 2000)


@pytest.mark.parametrize(("speed", "status"), [("30", "review"), ("35", "fail")])
def test_a_slow_converging_junction_may_omit_the_double_yellow(speed, status):
    plan = with_feeder(INTO_FOUR.set("S1.aspects = 4"), 2500, "F1@2300:3", speed)
    holds(plan, "2.8.1.2", "F1 S3 S5", status, 1000, 2000)
    holds(plan, "2.7.3.1", "S3 S5", status, 1000, 2000)


def test_from_four_aspects_to_three():
    plan = line("S1@1000:4 S3@2000:4 S5@3000:3 S9@4999:3", "100")
    holds(plan, "2.8.1.2", "S5 S9", "fail", 1999, 2000)
    holds(with_branch(plan, 2200, "S7@4000:3"), "2.8.1.2", "S3 S7", "pass", 2000, 2000)


def sequence(aspects):
    return line(" ".join(f"S{n}@{1000 + 1200 * n}:{each}" for n, each in enumerate(aspects)))


@pytest.mark.parametrize(
    ("aspects", "status"),
    [("43334", "pass"), ("4334", "advisory"), ("34443", "pass"), ("3443", "advisory"), ("334", None), ("444", None)],
)
def test_three_cycles_between_transitions(aspects, status):
    holds(sequence(aspects), "G2.8.1.12", "", status)


@pytest.mark.parametrize(("aspects", "status"), [("4434", "advisory"), ("4334", "pass"), ("3433", None)])
def test_an_isolated_three_aspect_signal(aspects, status):
    holds(sequence(aspects), "G2.8.1.19", "", status)


def test_a_block_system_that_is_not_yet_known_may_have_station_limits():
    holds(SEPARATE.set("DM.block = TBC"), "2.7.2.1", "S5", "no-data")


def test_a_signal_whose_aspects_are_blank_may_give_the_caution_before_a_warning_board():
    # 900 m is short from S1 at 60 mph, though 800 m is enough from the board at 40 mph.
    plan = line("S1@4100:3 WB@4200:warning_board STOP@5000:stop_board")
    plan = plan.replace(Speeds="track,from,to,speed\nDM,0,4150,60\nDM,4150,20000,40")
    holds(plan, "2.7.3.1", "STOP", "fail", 900, 1000)
    holds(plan.set("S1.aspects = "), "2.7.3.1", "STOP", "no-data", 900)


@pytest.mark.parametrize("text", ["B@2000:2 D@3000:distant", "D@2000:distant B@3000:2"])
def test_a_stop_signal_and_a_distant_are_one_cycle_in_either_order(text):
    finding = holds(line(f"A@1000:4 {text} Z@4000:4"), "G2.8.1.19", "A B Z", "advisory")
    assert finding.message.startswith("B is a lone")


def test_an_unrecorded_distant_leaves_a_two_aspect_signal_open_unless_it_has_one():
    plan = SEPARATE.add(Project="key,value\nnot_recorded,distant")
    holds(plan, "2.8.1.1", "S3", "pass")
    holds(plan, "2.8.1.1", "S1", "no-data")


def test_a_signal_that_faces_against_its_line_has_no_sequence():
    holds(line("S1@1000:2").set("S1.direction = decreasing"), "2.8.1.1", "S1", None)


def test_an_approach_that_may_not_be_signalled_is_left_open():
    holds(line("S1@1000:3").set("DM.direction = "), "2.7.2.1", "S1", "no-data")


def test_with_signals_unrecorded_all_open_approaches_are_one_finding():
    plan = with_feeder(line("S1@1000:3"), 500, "")
    holds(plan, "2.7.2.1", "S1 FD", "review")
    plan = plan.add(Project="key,value\nnot_recorded,main")
    holds(plan, "2.7.2.1", "S1 FD", None)
    holds(plan, "2.7.2.1", "S1 DM", "no-data")
