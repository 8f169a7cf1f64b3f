import pytest

from compliance.engine.status import Status
from compliance.results.compare import change_of, compare
from compliance.results.state import Standing, state_of
from tests.gate import BOARD, FAULTY, SOUND, SPEED, waived
from tests.support import Plan


def diff(old, new, rule=BOARD, new_rule=None):
    return compare(state_of(old.check(rule)), state_of(new.check(new_rule or rule)), ("old", "new"))


@pytest.mark.parametrize(
    ("old", "new", "change"),
    [
        (None, ("pass", 0), None),
        (None, ("review", None), "new"),
        (("pass", 0), ("fail", 1), "new"),
        (("attested", None), ("review", None), "new"),
        (("fail", 10), ("fail", 10), None),
        (("fail", 10), ("fail", 10.001), "worse"),
        (("fail", 10), ("fail", 9.999), "better"),
        (("fail", 10), ("fail", None), "worse"),
        (("fail", None), ("fail", 10), "better"),
        (("fail", None), ("fail", None), None),
        (("fail", 10), ("no-data", None), "undecided"),
        (("fail", 10), ("review", 5), "better"),
        (("fail", 10), ("waived", 10), "waived"),
        (("fail", 10), ("pass", 0), "cured"),
        (("waived", 10), ("fail", 10), "worse"),
        (("no-data", None), ("fail", 1), "worse"),
        (("no-data", None), ("no-data", 3), None),
        (("review", None), ("no-data", None), "worse"),
    ],
)
def test_each_change(old, new, change):
    before, after = (pair and Standing(Status(pair[0]), pair[1], "", ()) for pair in (old, new))
    assert change_of(before, after) == change


@pytest.mark.parametrize(
    ("new", "change"),
    [
        (SOUND, "cured"),
        (FAULTY.set("SB1.position = 4380"), "worse"),
        (FAULTY.set("SB1.position = 4390"), "better"),
        (waived(FAULTY), "waived"),
        (FAULTY.drop("LC1", "SB1"), "gone"),
        (FAULTY.drop("SB1"), "gone"),
    ],
)
def test_what_became_of_a_fail(new, change):
    assert diff(FAULTY, new).summary == {change: 1}


def test_it_says_why_a_finding_is_gone():
    assert diff(FAULTY, FAULTY.drop("LC1", "SB1")).findings[0].why == "LC1 and SB1 are no longer in the layout."
    assert diff(FAULTY, FAULTY, BOARD, SPEED).findings[0].why == "The new result did not check this rule."


def test_adding_a_missing_asset_is_a_cure():
    assert diff(SOUND.drop("SB1"), SOUND, "RIS-0792-CCS:2.6.4.2").summary == {"cured": 1}


def test_the_order_of_rows_changes_nothing():
    changes = diff(FAULTY, Plan(**{name: rows[::-1] for name, rows in FAULTY.tables.items()}))
    assert (changes.findings, changes.rows) == ([], [])


def test_rows_added_removed_and_changed():
    new = waived(FAULTY.drop("SB2").replace(Speeds="track,from,to,speed\nDM,0,10000,70"))
    rows = {(row.table, row.name): row for row in diff(SOUND, new).rows}
    assert {key: row.change for key, row in rows.items()} == {
        ("Speeds", "DM, 0 m"): "changed",
        ("Assets", "SB1"): "changed",
        ("Assets", "SB2"): "removed",
        ("Waivers", f"{BOARD}, SB1"): "added",
    }
    assert rows["Assets", "SB1"].cells == {"position": ("4396 m", "4386 m")}


@pytest.mark.parametrize("missing", ["measured", "limit"])
def test_a_finding_with_only_one_figure_has_no_shortfall(missing):
    result = FAULTY.check(BOARD)
    for finding in result.findings:
        setattr(finding, missing, None)
    assert {each.shortfall for each in state_of(result).findings.values()} == {None}
