"""The engine, on rules made up for the purpose."""

import pytest

from compliance.engine.errors import RuleCrashed
from compliance.engine.runner import Engine
from compliance.engine.standard import Standard
from compliance.engine.verdicts import at_least, failed, no_data, passed, require
from compliance.subjects.crossings.site import Approach, CrossingSite
from compliance.subjects.signals.site import SignalSite
from compliance.subjects.survey import Survey
from layouts.trace import Lack, Unknown, assume, current, work
from layouts.units import Q, metres, si
from tests.gb_plans import line

PLAN = line(50, "AHBC", "S1,main,5000")
LACK = Lack("width", "Fill in the width.")
YES_OR_NO = ("vehicles", "lit", "road_lit", "trains_after_dark")


def findings(check, subject_type=CrossingSite, plan=PLAN, clause="1", **options):
    def rule(subject):
        return check(subject)

    rule.__annotations__["subject"] = subject_type
    standard = Standard("OURS", "Our rules", "1")
    standard.rule(clause, "A rule", **options)(rule)
    standard.process("9", "A duty", "It raises no finding.")
    return Engine(standard.rules.values()).findings_at(Survey(plan.load()).crossing("LC"))


def statuses(check, *arguments, **options):
    return [finding.status for finding in findings(check, *arguments, **options)]


def lacking(_):
    raise Unknown(LACK)


def test_a_rule_that_applies_to_nothing_gives_no_finding():
    assert statuses(lambda _: None) == []
    assert statuses(lambda _: passed("Yes."), SignalSite) == []
    assert statuses(lambda _: passed("Yes."), scope=()) == []


@pytest.mark.parametrize(
    ("clause", "guidance", "status"),
    [
        ("1", None, "fail"),
        ("G1", None, "advisory"),
        ("G1", False, "fail"),
        ("1", True, "advisory"),
        ("G.1", None, "fail"),
    ],
)
def test_guidance_advises(clause, guidance, status):
    assert statuses(lambda _: failed("No."), clause=clause, guidance=guidance) == [status]
    assert statuses(lambda _: passed("Yes."), clause=clause, guidance=guidance) == ["pass"]


def test_a_subject_has_its_worst_verdict_and_the_first_of_equals():
    def verdicts(*lengths):
        return lambda _: [at_least(metres(length), Q("10 m"), f"path {n}") for n, length in enumerate(lengths)]

    assert [f.message[:6] for f in findings(verdicts(12, 9, 8, 8, 11))] == ["Path 2"]
    assert statuses(lambda _: [passed("Yes."), no_data(LACK), passed("Yes.")]) == ["no-data"]


def test_a_verdict_about_something_is_a_finding_of_its_own():
    found = findings(lambda _: [passed("Yes.").of("A"), failed("No.").involving("B")])
    assert [(f.subject, f.involves) for f in found] == [("LC/A", ("LC", "A")), ("LC", ("LC", "B"))]


def test_a_blank_is_no_data_and_hides_no_earlier_fail():
    def check(site):
        yield failed("No.").of("A")
        lacking(site)

    assert statuses(check) == ["fail", "no-data"]


def test_a_subject_that_cannot_be_made_out_is_no_data():
    class Vague(CrossingSite):
        at = staticmethod(lacking)

    assert statuses(lambda _: passed("Yes."), Vague) == ["no-data"]


def test_a_subject_in_doubt_never_passes():
    assert statuses(lambda _: passed("Yes."), Approach) == ["pass"]
    assert set(statuses(lambda _: passed("Yes."), Approach, PLAN.set("DN.direction = "))) == {"no-data"}


def test_a_crash_names_the_rule_and_gives_no_result():
    class Broken(CrossingSite):
        at = staticmethod(lambda _: 1 / 0)

    with pytest.raises(RuleCrashed, match="OURS:1 crashed on LC/DN/increasing"):
        findings(lambda _: 1 / 0, Approach)
    with pytest.raises(RuleCrashed, match="OURS:1 crashed on LC,"):
        findings(lambda _: None, Broken)
    with pytest.raises(RuleCrashed, match="must be annotated with a kind of subject"):
        findings(lambda _: None, int)


def test_an_assumption_holds_for_later_verdicts_but_working_does_not():
    def check(_):
        assume("Ours.")
        work("1 + 1 = 2")
        yield passed("Yes.").of("A")
        yield passed("Yes.").of("B")

    assert [(f.assumptions, f.working) for f in findings(check)] == [(["Ours."], ["1 + 1 = 2"]), (["Ours."], [])]


def test_the_blank_cell_comes_first_and_the_site_last():
    (finding,) = findings(lambda site: passed(f"{site.crossing.crossing_length}"))
    assert [cell.column for cell in finding.cells] == ["crossing_length", "id"]


@pytest.mark.parametrize(
    ("if_lit", "if_not", "status"),
    [
        (passed, passed, "pass"),
        (failed, failed, "fail"),
        (passed, failed, "no-data"),
        (failed, passed, "no-data"),
        (passed, None, "pass"),
        (failed, None, "no-data"),
        (passed, lacking, "no-data"),
        (lacking, lacking, "no-data"),
    ],
)
def test_a_blank_choice_gives_a_verdict_only_if_every_value_does(if_lit, if_not, status):
    def check(site):
        verdict = if_lit if site.crossing.lit else if_not
        return verdict and verdict("So.")

    (finding,) = findings(check)
    assert finding.status == status
    assert finding.cells[0].column == "lit"
    assert ("blank lit" in finding.message) == (status != "no-data")
    assert (LACK in finding.lacks) == (if_not is lacking)


@pytest.mark.parametrize(("limit", "shown", "value"), [(10, 20, "yes"), (40, 30, "no")])
def test_a_blank_choice_shows_the_value_nearest_to_changing_the_verdict(limit, shown, value):
    (finding,) = findings(lambda site: at_least(metres(20 if site.crossing.lit else 30), metres(limit), "it"))
    assert si(finding.measured) == shown
    assert f"as '{value}'" in finding.message


def test_of_several_failing_values_the_mildest_is_shown():
    def check(site):
        return at_least(metres({"none": 10, "red_green": 30, "white": 20}[site.crossing.lights]), metres(40), "it")

    (finding,) = findings(check)
    assert (finding.status, si(finding.measured)) == ("fail", 30)


def test_a_finding_covers_its_subjects_track_unless_the_verdict_names_its_own():
    class Stretch(CrossingSite):
        path = "the subject's"

        @classmethod
        def at(cls, site):
            return [cls(site.survey, site.crossing)]

    assert [f.path for f in findings(lambda _: passed("Yes."), Stretch)] == ["the subject's"]
    assert [f.path for f in findings(lambda _: passed("Yes.").over("its own"), Stretch)] == ["its own"]


def test_the_worst_path_counts_under_each_value():
    assert statuses(lambda site: [require(site.crossing.lit, "Yes.", "No."), passed("Yes.")]) == ["no-data"]


def test_a_verdict_that_needed_no_blank_is_left_alone():
    def check(site):
        yield failed("No.").of("A")
        yield require(site.crossing.lit, "Yes.", "No.").of("B")

    assert {f.subject: f.message for f in findings(check)} == {"LC/A": "No.", "LC/B": "Fill in lit for LC."}


@pytest.mark.parametrize(("blanks", "status"), [(3, "pass"), (4, "no-data")])
def test_three_blanks_are_tried_together(blanks, status):
    assert statuses(lambda site: passed(str([getattr(site.crossing, c) for c in YES_OR_NO[:blanks]]))) == [status]


@pytest.mark.parametrize(("values", "status"), [(0, "no-data"), (1, "pass"), (6, "pass"), (7, "no-data")])
def test_up_to_six_values_are_tried(values, status):
    def check(site):
        if site.crossing.cell("lit") not in current().supposed:
            raise Unknown(site.crossing.lack("lit", (True,) * values))
        return passed("Yes.")

    assert statuses(check) == [status]


def test_a_schedule_has_rows_only_for_subjects_that_it_can_make_out():
    site = Survey(PLAN.load()).crossing("LC")

    def rows(row, **options):
        standard = Standard("OURS", "Our rules", "1")

        @standard.schedule("table", "A table", {"id": "Id"}, **options)
        def table(subject: CrossingSite, _):
            yield row(subject)

        assert not standard.schedules[0].by_site
        return [row for _, row in Engine((), standard.schedules).rows_at(site, [])]

    assert rows(lambda subject: {"id": subject.id}) == [{"id": "LC"}]
    assert rows(lambda subject: {"id": subject.id}, scope=()) == []
    assert rows(lacking) == []
    with pytest.raises(RuleCrashed, match="table crashed on LC"):
        rows(lambda _: 1 / 0)
