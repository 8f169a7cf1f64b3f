"""On seeded random lines, nothing that leaves a design as bad, or makes it worse, lets a failing signal through."""

import random

import pytest

from tests.rules.ris_0703.lines import clause, line, signals

RULES = [clause(each) for each in ("2.7.2.1", "2.7.3.1", "2.8.1", "2.8.3.1", "2.9")]
SEEDS = range(16)
# A blank is tried only where it has no documented meaning. TBC is tried everywhere.
BLANKS = {"aspects": ["", "TBC"], "box": ["", "TBC"]}


def random_line(seed):
    """Five stop signals, S0 to S4, of which the last is too close to the one before it."""
    pick = random.Random(seed)
    block = pick.choice(["TCB", "AB"])
    words, facts, at = pick.choice([[], ["END@0:buffer_stop"]]), [], 0
    for n in range(5):
        at += 300 if n == 4 else pick.choice([400, 1100, 2500])
        words.append(f"S{n}@{at}:{pick.choice([2, 3, 3, 4])}")
        if pick.random() < 0.3:
            words.append(f"D{n}@{at - 200}:distant")
        options = {"release_distance": [150, 3000], "attainable_speed": [40], "box": ["X", "Y"], "role": ["section"]}
        facts += [f"S{n}.{name} = {pick.choice(values)}" for name, values in options.items() if pick.random() < 0.3]
    return line(" ".join(words), block=block).set(*facts), at


def signals_with(plan, *statuses):
    return {finding.site for finding in plan.check(*RULES).findings if finding.status in statuses}


@pytest.mark.parametrize("seed", SEEDS)
def test_a_cell_that_is_no_longer_known(seed):
    plan, _ = random_line(seed)
    failing = signals_with(plan, "fail")
    placing = ("id", "kind", "track", "position", "direction")
    cells = [(row["id"], name) for row in plan.tables["Assets"] for name in row if row[name] and name not in placing]
    for asset, name in random.Random(seed).sample(cells, 4):
        for value in BLANKS.get(name, ["TBC"]):
            assert failing <= signals_with(plan.set(f"{asset}.{name} = {value}"), "fail", "no-data"), (asset, name)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_distant_that_serves_something_else(seed):
    plan, last = random_line(seed)
    plan = plan.add(Crossings="id,type,tracks,position\nLC,MCG,DM,19000")
    more = plan.add(Assets=signals(f"X@{random.Random(seed).randrange(1, last)}:distant")).set("X.serves = LC")
    assert signals_with(plan, "fail") <= signals_with(more, "fail")


@pytest.mark.parametrize("seed", SEEDS)
def test_a_larger_shortfall(seed):
    plan, last = random_line(seed)
    assert signals_with(plan, "fail") <= signals_with(plan.set(f"S4.position = {last - 150}"), "fail")


def test_most_of_the_lines_have_a_fail_to_lose():
    assert sum(bool(signals_with(random_line(seed)[0], "fail")) for seed in SEEDS) >= 12
