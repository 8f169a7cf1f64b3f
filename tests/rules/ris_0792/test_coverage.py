from compliance.engine.catalogue import installed
from compliance.engine.standard import Level
from tests.gb_plans import ABCL, at_crossing, put, trains

# Each section, with how many requirements it numbers.
SECTIONS = """
2.1.1:2 2.1.2:2 2.1.3:1 2.1.4:2 2.1.5:1 2.1.6:3 2.2.1:1 2.2.2:1 2.2.3:3 2.3.1:1 2.4.1:3 2.4.2:2 2.4.3:1 2.4.4:1 2.4.5:1
2.4.6:1 2.4.7:1 2.4.8:1 2.4.9:1 2.5.1:2 2.5.2:1 2.6.1:1 2.6.2:1 2.6.3:1 2.6.4:3 2.6.5:1 2.6.6:1 2.6.7:1 2.6.8:1 2.6.9:2
2.6.10:1 2.6.11:1 2.6.12:1 2.7.1:2 2.8.1:5 2.8.2:2 2.9.1.1:1 2.9.1.2:1 2.9.1.3:2 2.9.1.4:1 2.9.2:1 2.9.3.1:2 2.9.3.2:1
2.9.4:1 2.9.5:4 2.9.6:3 2.10.1:1 2.11.1:1 2.11.2:3 2.12.1:2 2.13.1:1 3.1.1:1 3.1.2:1 3.2.1:1 3.3.1:1 B.1:4
"""
APPENDIX_A = "A.1:1 A.2:6 A.3:1 A.4:2 A.5:4"


def clauses(sections):
    counts = (section.split(":") for section in sections.split())
    return {f"{section}.{number + 1}" for section, count in counts for number in range(int(count))}


def test_every_requirement_is_in_the_catalogue():
    standard = next(each for each in installed() if each.id == "RIS-0792-CCS")
    listed = {rule.clause.partition("/")[0] for rule in standard.rules.values() if rule.clause[0] != "G"}
    assert len(clauses(SECTIONS)) == 89
    assert listed == clauses(SECTIONS) | clauses(APPENDIX_A)


def test_a_sound_crossing_leaves_only_a_few_questions():
    facts = (
        "vehicles=yes trains_after_dark=no lit=no road_lit=no sighting_distance=600 white_light_timeout=180 "
        "reset_time=210 tone_low=800 tone_high=1000 tone_repeat=0.5 grid_reference=SK000447"
    )
    plan = ABCL.set(*(f"LC.{fact}" for fact in facts.split()), "DCI.readable_distance = 600")
    plan = trains(put(at_crossing(plan, "telephone", "up", "down"), "S1,main,3000"), slowest_speed="20")
    findings = plan.check("RIS-0792-CCS", "GB-PRACTICE").findings
    assert {finding.status for finding in findings} == {"pass", "review"}
    assert sum(finding.status == "review" and finding.site == "LC" for finding in findings) <= 5


def test_appendix_a_is_guidance_but_for_the_warning_from_rest():
    (standard,) = (each for each in installed() if each.id == "RIS-0792-CCS")
    rules = [rule for rule in standard.rules.values() if rule.clause.startswith("A.")]
    assert [rule.clause for rule in rules if rule.level is not Level.GUIDANCE] == ["A.5.1"]
