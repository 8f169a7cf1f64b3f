"""A strike-in that a train at a buffer stop may stand over."""

import pytest

from tests.gb_plans import STRIKE_IN, holds, line, put, trains

# The strike-in is 50 m from the buffer stop, and 350 m from the crossing.
TERMINUS = (
    line(20, "AHBC", "BS,buffer_stop,5600 SI,strike_in,5650", crossing_length="10")
    .set("DN.start = 5600", "BS.direction = ")
    .replace(Speeds="track,from,to,speed\nDN,5600,12000,20")
)
AUSTRALIAN = TERMINUS.set("LC.type = LIGHTS").add(Project="key,value\nstandards,AU")


@pytest.mark.parametrize(("plan", "rule"), [(TERMINUS, STRIKE_IN), (AUSTRALIAN, "AS-7658:5.3.1")])
def test_the_longest_train_must_stand_behind_the_strike_in(plan, rule):
    holds(trains(plan, length="50", acceleration="1"), rule, "pass", 350)
    holds(plan.replace(Trains="id,length,acceleration\nA,20,1\nB,51,1"), rule, "fail", 50, 51)
    holds(trains(plan, acceleration="1"), rule, "no-data")
    holds(plan.replace(Trains="id,length,acceleration\nA,20,1\nB,,1"), rule, "no-data")


def test_a_signal_whose_clearing_starts_the_crossing_makes_up_for_it():
    plan = put(trains(TERMINUS, length="200", acceleration="1"), "S1,main,5850").set("S1.regulation_delay = 20")
    holds(plan, "GERT8000-TW8:3.1", "pass", ids="SI")
    holds(plan.drop("S1"), "GERT8000-TW8:3.1", "fail", 50, 200, ids="SI")
