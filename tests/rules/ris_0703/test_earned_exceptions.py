"""A shortfall is a review only where the layout shows the exception. MSBD is 1000 m at 60 mph, and 2000 m at 100."""

import pytest

from tests.rules.ris_0703.lines import holds, line, signals, with_branch, with_feeder

ROUTES = "id,signal,exit,class,sequence,release_distance\n"


def terminus(starter, block=""):
    return line(f"END@0:buffer_stop S1@{starter}:3 S3@{starter + 600}:3", block=block)


def trains(*lengths):
    return "id,length" + "".join(f"\nT{n},{length}" for n, length in enumerate(lengths))


@pytest.mark.parametrize(
    ("starter", "lengths", "status"),
    [
        (1100, (), "review"),
        (1101, (), "fail"),
        (300, (50, 200), "review"),
        (301, (50, 200), "fail"),
        (300, (200, "TBC"), "review"),
        (301, (200, "TBC"), "no-data"),
    ],
)
def test_a_standing_start_is_within_a_berth_and_100_m(starter, lengths, status):
    plan = terminus(starter).add(Trains=trains(*lengths)) if lengths else terminus(starter)
    holds(plan, "2.7.3.1", "S1 S3", status, 600)
    at_start = None if lengths else "pass"
    holds(plan, "2.7.2.1", "S1 DM", at_start if status == "review" else status)


def test_a_standing_start_names_its_facts():
    message = holds(terminus(200), "2.7.3.1", "S1 S3", "review").message
    assert "A standing start" in message
    assert "200 m from buffer stop END" in message


def test_a_section_that_is_short_at_the_attainable_speed_fails():
    plan = line("END@0:buffer_stop S1@200:3 S3@1500:4 S5@2100:4", "100")
    holds(plan, "2.7.3.1", "S3 S5", "review", 600, 2000)
    for number in ("2.7.3.1", "2.8.1.2"):
        holds(plan.set("S3.attainable_speed = 60"), number, "S3 S5", "fail", 600, 1000)
        holds(plan.set("S3.attainable_speed = 40"), number, "S3 S5", "pass", 600, 600)
        holds(plan.set("S3.attainable_speed = TBC"), number, "S3 S5", "no-data")


@pytest.mark.parametrize("starter", ["3", "stop_board"])
@pytest.mark.parametrize(("yellow", "status"), [(1699, "review"), (1700, "fail")])
def test_trains_that_started_150_percent_of_msbd_back_are_at_speed(starter, yellow, status):
    plan = line(f"END@0:buffer_stop S1@200:{starter} S3@{yellow}:4 S5@{yellow + 600}:4")
    holds(plan, "2.7.3.1", "S3 S5", status, 600, 1000)


def test_a_stop_board_out_on_the_line_is_no_standing_start():
    holds(line("D@500:distant B@2000:stop_board S3@3000:4 S5@3600:4"), "2.7.3.1", "S3 S5", "fail", 600, 1000)


@pytest.mark.parametrize("block", ["TCB", "OTW"])
def test_a_caution_is_missing_however_far_back_the_buffer_stop_is(block):
    plan = line("END@0:buffer_stop H@70000:2", block=block).set("DM.end = 80000")
    assert holds(plan, "2.7.2.1", "H", "fail").missing == "distant"
    holds(plan, "2.8.1.1" if block == "TCB" else "2.9.1.1", "H", "fail")


def test_a_shunt_signal_at_a_terminus_does_not_make_every_train_a_shunt():
    holds(line("END@0:buffer_stop G@100:shunt H@3000:2", block="OTW"), "2.9.1.1", "H", "fail")


def from_siding(signal_at, text=""):
    """The siding runs from 0 to its exit at 3000 m."""
    return with_feeder(line(f"A@2000:3 Z@{signal_at}:3"), 3000, text).set("FD.use = siding")


def test_a_standing_start_is_measured_from_the_siding_s_exit():
    holds(from_siding(4100), "2.7.2.1", "Z FD", "pass")
    holds(from_siding(4101), "2.7.2.1", "Z FD", "fail")


def test_a_move_out_of_a_siding_that_is_no_main_move_needs_no_caution():
    holds(from_siding(4101, "G@2950:shunt"), "2.7.2.1", "Z FD", None)
    holds(from_siding(4101).set("P2.ground_frame = yes"), "2.7.2.1", "Z FD", None)
    holds(from_siding(4101).set("P2.secured = yes"), "2.7.2.1", "Z FD", None)
    holds(from_siding(4101).add(Project="key,value\nnot_recorded,shunt"), "2.7.2.1", "Z FD", "no-data")
    holds(from_siding(8000, "G@2950:shunt"), "2.7.2.1", "Z FD", "fail")


def other_way(plan):
    return plan.add(Tracks="id,start,end,direction\nUM,0,20000,decreasing", Speeds="track,from,to,speed\nUM,0,20000,60")


def test_a_route_against_a_line_s_direction_gives_its_exit_a_first_caution():
    plan = other_way(line("A@1000:3 Z@3000:3")).add(
        Connections="id,track,position,direction,to_track\nX,DM,1100,increasing,UM", Assets=signals("W@1450:3", "UM")
    )
    holds(plan, "2.7.3.1", "W", None)
    holds(plan.add(Routes=ROUTES + "R,A,W,main"), "2.7.3.1", "A W", "fail", 450, 1000)
    holds(plan.add(Routes=ROUTES + "R,A,W,shunt"), "2.7.3.1", "W", None)


def test_a_turnback_signal_is_at_a_standing_start():
    plan = other_way(line("A@1000:3 Z@3000:3")).add(
        Connections="id,track,position,direction,to_track\nX,UM,2500,increasing,DM",
        Assets=signals("T@2400:3", "UM"),
        Routes=ROUTES + "R,T,Z,main",
    )
    holds(plan, "2.7.2.1", "T UM", None)
    holds(plan, "2.7.3.1", "T Z", "review", 600, 1000)
    holds(plan, "G2.2.1.8", "X UM", "pass")


def test_the_join_of_a_two_way_and_a_one_way_line_is_no_edge_of_the_drawing():
    plan = line("END@0:buffer_stop").set("DM.end = 600", "DM.direction = both", "END.direction = decreasing")
    plan = plan.replace(Speeds="track,from,to,speed\nDM,0,600,60\nOUT,600,9000,60\nIN,500,9000,60").add(
        Tracks="id,start,end,direction\nOUT,600,9000,increasing\nIN,500,9000,decreasing",
        Connections="id,track,position,direction,to_track\nJ,DM,600,increasing,OUT\nX,IN,500,decreasing,DM",
        Assets="id,kind,track,position,aspects\nS2,main,IN,1000,3",
    )
    holds(plan, "2.7.3.1", "END", "pass", 1000, 1000)


@pytest.mark.parametrize(("length", "status"), [(200, "review"), (199, "fail")])
def test_a_slow_junction_still_needs_room_to_stop_from_its_own_speed(length, status):
    plan = with_feeder(line(f"X@100:4 B@3000:4 Z@{3000 + length}:4"), 2500, "A@2000:3", "20")
    holds(plan, "2.7.3.1", "B Z", status, length, 1000)
    holds(plan.set("B.attainable_speed = 40"), "2.7.3.1", "B Z", "fail", length, 600)


@pytest.mark.parametrize(("yellow", "status"), [(3999, "review"), (4000, "fail")])
def test_a_slow_junction_150_percent_of_msbd_back_excuses_nothing(yellow, status):
    plan = with_feeder(line(f"X@100:4 B@{yellow}:4 Z@{yellow + 500}:4"), 2500, "A@2000:3", "20")
    holds(plan, "2.7.3.1", "B Z", status, 500, 1000)


SHORT = line("S1@1000:3 S3@2000:3 S5@2400:3")


@pytest.mark.parametrize(("release", "status"), [(1000, "review"), (1001, "fail"), ("TBC", "no-data"), ("", "fail")])
def test_a_release_from_red_comes_after_the_signal_in_rear(release, status):
    holds(SHORT.set(f"S3.release_distance = {release}"), "2.7.3.1", "S3 S5", status, 400)


def test_a_release_must_be_late_enough_on_every_approach():
    holds(with_feeder(SHORT, 1800, "F@1500:3").set("S3.release_distance = 501"), "2.7.3.1", "S3 S5", "fail")


@pytest.mark.parametrize(
    ("facts", "status"), [("MAR,", "no-data"), ("MAR,1001", "fail"), ("TBC,200", "no-data"), ("MAY-FA3,", "fail")]
)
def test_a_route_s_own_cells_must_show_its_release(facts, status):
    holds(SHORT.add(Routes=ROUTES + f"R,S3,S5,main,{facts}"), "2.7.3.1", "S3 S5", status, 400)


def test_a_signal_s_release_distance_is_not_from_red_on_a_route_with_flashing_aspects():
    plan = SHORT.set("S3.release_distance = 200").add(Routes=ROUTES + "R,S3,S5,main,MAY-FA3")
    holds(plan, "2.7.3.1", "S3 S5", "fail", 400, 1000)


CLOSING_UP = line("S1@1000:4 S3@1700:4 S5@2400:4 S7@3100:4 S9@3300:4")


@pytest.mark.parametrize(("release", "status"), [(700, "review"), (701, "fail")])
def test_a_close_yellow_is_released_after_the_yellow_before_it(release, status):
    # 0.33 x 900 = 297
    holds(CLOSING_UP.set(f"S7.release_distance = {release}"), "2.8.3.1", "S7 S9", status, 200, 297)


@pytest.mark.parametrize(("earlier", "status"), [(2772, "review"), (2773, "fail")])
def test_a_closing_up_signal_follows_a_yellow_that_complies(earlier, status):
    # 0.33 x 1600 = 528, which is 3300 - 2772.
    plan = CLOSING_UP.set("S9.first_caution = S3", f"S5.position = {earlier}")
    holds(plan, "2.8.3.1", "S7 S9", status, 200, 528)


@pytest.mark.parametrize(
    ("drawn", "length", "status"), [(1499, 500, "review"), (1500, 500, "fail"), (1500, 739, "review")]
)
def test_a_double_yellow_off_the_drawing_must_be_able_to_comply(drawn, length, status):
    # 150 % of 1000 m, and 0.33 x (1500 + 739) = 738.9
    holds(line(f"A@{drawn}:4 Z@{drawn + length}:4"), "2.7.3.1", "A Z", status, length, 1000)


def two_homes(gap, *facts):
    return line(f"D@1000:distant A@2000:2 B@{2000 + gap}:2", block="AB").set(*facts)


@pytest.mark.parametrize(
    ("facts", "near", "far"),
    [
        (["A.role = home", "B.role = section"], "pass", "pass"),
        (["A.box = X", "B.box = X"], "pass", "review"),
        (["D.serves = A; B"], "pass", "review"),
        (["A.box = X"], "no-data", "no-data"),
        (["B.box = X"], "no-data", "no-data"),
        ([], "review", "fail"),
        (["A.role = home", "B.kind = buffer_stop"], "pass", "review"),
        (["A.box = X", "B.kind = buffer_stop"], "review", "fail"),
        (["A.role = section", "B.kind = buffer_stop"], "fail", "fail"),
    ],
)
def test_station_limits_by_what_shows_them(facts, near, far):
    # 150 % of 1000 m
    holds(two_homes(1499, *facts), "2.7.2.1", "A B", near)
    holds(two_homes(1500, *facts), "2.7.2.1", "A B", far)


def test_a_distant_is_missing_where_nothing_shows_station_limits():
    holds(two_homes(1499), "2.9.1.1", "B", None)
    holds(two_homes(1500), "2.9.1.1", "B", "fail")


@pytest.mark.parametrize("blank", [{"Speeds": ""}, {"Braking": ""}])
def test_a_blank_does_not_turn_a_missing_distant_into_a_question(blank):
    plan = line("H@1500:2", block="AB")
    holds(plan, "2.9.1.1", "H", "fail")
    holds(plan.replace(**blank), "2.9.1.1", "H", "no-data")


def test_a_home_that_clears_before_the_distant_is_passed_earns_nothing():
    plan = two_homes(400, "A.aspects = 3", "A.box = X", "B.box = X")
    holds(plan.set("A.release_distance = 1000"), "2.9.2.1", "A B", "review", 400, 1000)
    holds(plan.set("A.release_distance = 1001"), "2.9.2.1", "A B", "fail", 400, 1000)


def test_a_form_that_is_not_yet_known_may_show_no_caution():
    holds(SHORT.set("S1.form = TBC"), "2.7.2.1", "S1 S3", "no-data")


def test_a_red_and_green_signal_whose_next_distant_is_off_the_drawing():
    plan = line("A@1000:3 B@2000:2")
    holds(plan, "2.8.1.1", "B", "review")
    holds(plan.add(Assets=signals("END@4000:buffer_stop")), "2.8.1.1", "B", "fail")


@pytest.mark.parametrize("start", ["B@1000:stop_board", "B@1000:buffer_stop"])
@pytest.mark.parametrize(("indicator", "status"), [(2100, "review"), (2101, "fail")])
def test_a_points_indicator_does_without_a_board_only_at_a_standing_start(start, indicator, status):
    holds(line(f"{start} PI@{indicator}:points_indicator"), "4.3.2.1", "PI", status)


@pytest.mark.parametrize(
    ("facts", "status"), [([], "review"), (["LC.interlocked = no"], "fail"), (["S.position = 3900"], "fail")]
)
def test_a_signal_stands_in_for_a_dci_only_inside_the_strike_in(facts, status):
    plan = line("SI@4000:strike_in S@4900:3").add(Crossings="id,type,tracks,position\nLC,AOCL,DM,5000")
    holds(plan.set(*facts), "4.2.1.1", "LC", status)


def test_a_short_section_towards_a_branch_is_not_excused_by_the_other_route_s_release():
    plan = with_branch(SHORT, 2100, "S7@2500:3").add(Routes=ROUTES + "R,S3,S7,main,MAR,300")
    holds(plan, "2.7.3.1", "S3 S7", "review", 500, 1000)
    holds(plan, "2.7.3.1", "S3 S5", "fail", 400, 1000)


@pytest.mark.parametrize(("length", "status"), [(600, "review"), (599, "fail")])
def test_a_junction_is_slow_only_for_the_trains_that_it_halves_the_speed_of(length, status):
    # 30 mph is under half of the Sprinters' 100 mph, but other trains keep their 40 mph, and need 600 m.
    plan = with_feeder(line(f"X@100:4 B@3000:4 Z@{3000 + length}:4", "40/SP100"), 2500, "A@2000:3", "30")
    plan = plan.add(Braking="table,speed,gradient,distance\nSP,30,level,150\nSP,100,level,1400")
    holds(plan, "2.7.3.1", "B Z", status, length, 1400)


def test_a_route_against_a_line_s_direction_is_measured_from_a_distant_on_it():
    plan = other_way(line("A@1000:2 D@1050:distant Z@3000:2")).add(
        Connections="id,track,position,direction,to_track\nX,DM,1100,increasing,UM", Assets=signals("W@1450:2", "UM")
    )
    holds(plan.add(Routes=ROUTES + "R,A,W,main"), "2.7.3.1", "D W", "fail", 400, 1000)
    holds(plan.add(Routes=ROUTES + "R,A,W,shunt"), "2.7.3.1", "W", None)


@pytest.mark.parametrize("facts", [["H.role = home"], ["H.box = X", "END.box = X"]])
def test_station_limits_do_not_hide_a_short_section_to_a_buffer_stop(facts):
    plan = line("A@1000:3 H@2000:3 END@2400:buffer_stop", block="AB").set(*facts)
    holds(plan, "2.7.3.1", "H END", "fail", 400, 1000)


def test_a_home_is_held_for_a_stop_board_within_station_limits_too():
    plan = two_homes(400, "A.box = X", "B.box = X", "B.kind = stop_board", "A.release_distance = 181")
    holds(plan, "2.9.4.1", "A B", "fail", 181, 180)


def test_a_route_against_the_line_opposes_an_intermediate_block_home():
    plan = other_way(line("H@1000:2 Z@3000:2", block="AB")).set("H.role = intermediate_block_home")
    plan = plan.add(
        Assets="id,kind,track,position,direction\nG,shunt,DM,4000,decreasing\nL,limit_of_shunt,DM,2900,decreasing"
    )
    holds(plan.drop("G", "L"), "G2.2.3.5", "H", "pass")
    holds(plan.add(Routes=ROUTES + "R,G,L,shunt"), "G2.2.3.5", "H", "advisory")


def test_a_question_that_only_the_drawing_s_end_raises_says_so():
    assert holds(SHORT, "2.7.2.1", "S1 DM", "review").review == "edge"
    assert holds(terminus(200), "2.7.3.1", "S1 S3", "review").review == "shortfall"


@pytest.mark.parametrize(("release", "status"), [(1000, "review"), (1001, "no-data")])
def test_a_release_further_out_than_the_drawing_goes_is_not_shown_to_be_late_enough(release, status):
    holds(line("A@1000:3 B@1400:3").set(f"A.release_distance = {release}"), "2.7.3.1", "A B", status, 400)
