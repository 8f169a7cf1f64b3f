"""Where a blank with a documented default clears a fail, the finding says that it used the default."""

import pytest

from layouts.trace import Default
from tests.junctions import JUNCTION, with_speeds
from tests.rules.ris_0703.lines import holds, line

TERMINUS = line("END@0:buffer_stop S1@200:3 S3@1500:4 S5@2100:4", "100")
BLOCK = line("D@500:distant H@2000:2 S@2400:2", block="AB")
TWO_STATIONS = line("A@2000:3 B@3400:3 C@8000:3 D@9400:3").add(
    Routes="id,signal,exit,indication\nR,A,B,SARI A\nQ,C,D,SARI A"
)
FAR_STARTER = line("END@0:buffer_stop H@800:3").add(Trains="id,length\nT,100")
SLOW_POINTS = with_speeds(JUNCTION, 75, 75).set("P1.speed = 15", "R7.sequence = MAF").drop("R9", "S9", "P2")


@pytest.mark.parametrize(
    ("plan", "cell", "failing", "showing", "ids", "status"),
    [
        (TERMINUS.set("S3.attainable_speed = 60"), "S3.attainable_speed", "2.7.3.1", "2.7.3.1", "S3 S5", "review"),
        (FAR_STARTER, "T.length", "2.7.2.1", "2.7.2.1", "H", "pass"),
        (BLOCK.set("H.role = section"), "H.role", "2.7.2.1", "2.7.2.1", "H S", "review"),
        (BLOCK.drop("S").set("D.box = A", "H.box = B"), "D.box", "2.9.1.1", "2.9.1.1", "H", "pass"),
        (TWO_STATIONS.set("A.location = X", "C.location = X"), "A.location", "3.1.2.2", "3.1.2.2", "A", "pass"),
        (TWO_STATIONS.set("A.location = X", "C.location = X"), "R.indication", "3.1.2.2", "3.1.1.1", "R", "pass"),
        (JUNCTION.set("R5.sequence = MAY-FA4"), "R5.sequence", "3.9.3.1", "3.6.1.1", "R5", "pass"),
        (SLOW_POINTS, "P1.speed", "3.1.3.1", "3.1.3.1", "R7", "pass"),
    ],
)
def test_the_default_is_shown(plan, cell, failing, showing, ids, status):
    holds(plan, failing, ids, "fail")
    finding = holds(plan.set(f"{cell} = "), showing, ids, status)
    column = cell.partition(".")[2]
    assert any(isinstance(entry, Default) and column in str(entry) for entry in finding.trace)


def test_a_stop_board_with_a_blank_box_may_not_be_its_distant_board_s():
    plan = line("D@500:distant_board B@2000:stop_board", block="RETB").set("D.box = A")
    holds(plan.set("B.box = B"), "2.9.1.1", "B", "fail")
    holds(plan, "2.9.1.1", "B", "no-data")
