import pytest

from tests.rules.ris_0703.lines import holds, line, signals, with_branch, with_feeder

MAIN = line("S1@500:3 S3@5000:3")


def test_each_converging_line_has_a_signal():
    holds(with_feeder(MAIN, 800, "F1@600:3"), "G2.2.1.8", "P2", "pass")
    holds(with_feeder(MAIN, 800, ""), "G2.2.1.8", "P2 FD", "advisory")
    holds(with_feeder(MAIN, 799, ""), "G2.2.1.8", "P2 FD", "review")
    holds(with_feeder(MAIN.drop("S1"), 800, "F1@600:3"), "G2.2.1.8", "P2 DM", "advisory")
    holds(with_branch(MAIN, 800, ""), "G2.2.1.8", "", None)


def test_a_shunt_signal_protects_only_a_siding():
    plan = with_feeder(MAIN, 800, "H1@700:shunt")
    holds(plan, "G2.2.1.8", "P2 FD", "advisory")
    holds(plan.set("FD.use = siding"), "G2.2.1.8", "P2 FD", "pass")


def abreast(position):
    return MAIN.add(Tracks="id,start,end,direction\nDS,0,9000,increasing", Assets=signals(f"T3@{position}:3", "DS"))


@pytest.mark.parametrize(("position", "status"), [(5020, "pass"), (4980, "pass"), (5021, "advisory")])
def test_parallel_signals(position, status):
    plan = abreast(position).set("DM.elr = ABC", "DS.elr = ABC")
    holds(plan, "G2.2.1.24", "S3 T3", status, abs(position - 5000), 20)


def test_which_lines_are_parallel():
    plan = abreast(5100)
    crossover = "id,track,position,direction,to_track\nX,DM,7000,increasing,DS"
    holds(plan, "G2.2.1.24", "T3", None)
    holds(plan.set("DS.parallel_to = DM"), "G2.2.1.24", "T3", "advisory", 100)
    holds(plan.add(Connections=crossover), "G2.2.1.24", "T3", "advisory", 100)
    holds(plan.set("DS.end = 20000"), "G2.2.1.24", "T3", "advisory", 100)
    holds(plan.set("DS.end = 20000", "DS.elr = ABC", "DM.elr = XYZ"), "G2.2.1.24", "T3", None)
    holds(plan.add(Crossings="id,type,tracks,position\nLC,FP,DM; DS,100"), "G2.2.1.24", "T3", "advisory", 100)
    holds(abreast(5401).set("DS.parallel_to = DM"), "G2.2.1.24", "T3", None)


@pytest.mark.parametrize(("length", "status"), [(60, "advisory"), ("", None)])
def test_a_crossover_that_changes_mileage_shows_no_stagger(length, status):
    crossover = f"id,track,position,direction,to_track,to_position,length\nX,DM,7000,increasing,DS,7060,{length}"
    holds(abreast(5100).add(Connections=crossover), "G2.2.1.24", "T3", status)


def test_a_loop_is_parallel_but_a_branch_is_not():
    branch = with_branch(MAIN, 4500, "T3@5100:3").set("BR.end = 5200").replace(Speeds="")
    holds(branch, "G2.2.1.24", "T3", None)
    loop = branch.add(Connections="id,track,position,direction,to_track\nP2,BR,5200,increasing,DM")
    holds(loop, "G2.2.1.24", "S3 T3", "advisory", 100)


BLOCK_HOME = line("IB@2000:2 HOME@5000:2", block="AB").set("IB.role = intermediate_block_home")
CROSSING = "id,type,tracks,position\nLC,{},DM,{}"


@pytest.mark.parametrize(
    ("plan", "status"),
    [
        (BLOCK_HOME, "pass"),
        (BLOCK_HOME.add(Crossings=CROSSING.format("FP", 3000)), "pass"),
        (BLOCK_HOME.add(Crossings=CROSSING.format("AHBC", 5100)), "pass"),
        (BLOCK_HOME.add(Crossings=CROSSING.format("AHBC", 3000)), "advisory"),
        (BLOCK_HOME.add(Crossings=CROSSING.format("MCB", 3000)), "advisory"),
        (with_branch(BLOCK_HOME, 3000, ""), "advisory"),
        (with_feeder(BLOCK_HOME, 3000, ""), "advisory"),
        (BLOCK_HOME.set("DM.direction = both"), "advisory"),
        (BLOCK_HOME.set("DM.block = TCB"), "advisory"),
        (BLOCK_HOME.drop("HOME"), "review"),
    ],
)
def test_beyond_an_intermediate_block_home(plan, status):
    holds(plan, "G2.2.3.5", "IB", status)


def test_only_an_intermediate_block_home_needs_the_plate():
    holds(BLOCK_HOME, "2.2.3.1", "IB", "review")
    holds(BLOCK_HOME, "G2.2.3.5/overlap", "IB", "review")
    holds(BLOCK_HOME, "2.2.3.1", "HOME", None)


@pytest.mark.parametrize(("feeder", "status"), [("F1@600:3", "pass"), ("", "advisory")])
def test_later_points_are_protected_only_if_every_line_before_them_is(feeder, status):
    plan = with_feeder(MAIN, 900, feeder).add(
        Tracks="id,start,end,direction\nGL,0,2000,increasing",
        Connections="id,track,position,direction,to_track\nP1,GL,2000,increasing,DM",
        Assets=signals("G1@1900:3", "GL"),
    )
    holds(plan, "G2.2.1.8", "P1 DM", status)
