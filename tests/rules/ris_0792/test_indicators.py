import pytest

from tests.gb_plans import ABCL, AHBC, holds, put, trains, unrecorded

STOPPING = put(ABCL.drop("SB", "SI"), "ST,stop_board,5945")


def test_indicator_provided():
    holds(ABCL, "2.6.1.1", "pass", ids="LC DCI")
    holds(ABCL.drop("DCI"), "2.6.1.1", "fail")
    holds(ABCL.set("DCI.position = 6010"), "2.6.1.1", "fail")
    holds(put(ABCL.drop("DCI"), "S1,main,5950"), "2.6.1.1", "review")
    holds(unrecorded(ABCL.drop("DCI"), "dci"), "2.6.1.1", "no-data")


@pytest.mark.parametrize(("out", "status"), [(4, "pass"), (6, "pass"), (6.1, "review"), (10, "review"), (10.1, "fail")])
def test_indicator_position(out, status):
    holds(ABCL.set(f"DCI.position = {5995 - out}"), "2.6.2.1", status, out, 5)


@pytest.mark.parametrize(("at", "status"), [(5990, "pass"), (5944, "pass"), (5947, "review"), (5956, "fail")])
def test_indicator_with_a_stop_board(at, status):
    holds(STOPPING.set(f"DCI.position = {at}"), "2.6.2.1", status)


@pytest.mark.parametrize(("at", "status"), [(5400, None), (5700, "review"), (6305, "review"), (6306, None)])
def test_signal_near_the_indicator(at, status):
    holds(put(ABCL, f"S1,main,{at}"), "2.6.3.1", status, ids="LC S1")


def test_white_light_lead():
    timed = ABCL.set("LC.white_light_timeout = 180")
    holds(timed.set("LC.reset_time = 210"), "2.6.12.1", "pass", 30, 30)
    holds(timed.set("LC.reset_time = 209.9"), "2.6.12.1", "fail", 29.9, 30)
    holds(timed, "2.6.12.1", "no-data")


def test_slowest_train_arrives_first():
    # 795 m at 5 m/s takes 159 s.
    slow = trains(ABCL, slowest_speed="18 km/h")
    holds(slow.set("LC.reset_time = 159"), "G2.6.12.3", "pass", 159, 159)
    holds(slow.set("LC.reset_time = 158"), "G2.6.12.3", "advisory", 158, 159)
    calling = put(slow, "PE,platform_end,5900").set("PE.dwell_time = 60", "LC.reset_time = 210")
    holds(calling, "G2.6.12.3", "advisory", 210, 219)


def test_plunger():
    holds(put(STOPPING, "P,plunger,5944"), "2.7.1.1", "pass", ids="LC P")
    holds(STOPPING, "2.7.1.1", "fail")
    holds(unrecorded(STOPPING, "strike_in"), "2.7.1.1", "no-data")
    holds(STOPPING.set("LC.crew_initiated = no"), "2.7.1.1", None)
    holds(put(STOPPING, "SI,strike_in,5800"), "2.7.1.1", None)
    holds(AHBC.set("LC.crew_initiated = yes"), "2.7.1.1", "fail")
    holds(put(STOPPING, "P,plunger,5944"), "2.7.1.2", "review", ids="Project")
    holds(AHBC, "2.7.1.2", None, ids="Project")


def test_each_dci_on_a_path_is_measured():
    two = put(ABCL, "OUTER,dci,5900")
    holds(two, "2.6.2.1", "pass", 5, ids="DCI")
    holds(two, "2.6.2.1", "fail", 95, ids="OUTER")
    holds(two, "2.6.6.1", "fail", 405, 480)


def test_only_the_last_signal_could_stand_in_for_a_dci():
    finding = holds(put(ABCL.drop("DCI"), "S1,main,5600 S2,main,5900"), "2.6.1.1", "review")
    assert set(finding.involves) & {"S1", "S2"} == {"S2"}
