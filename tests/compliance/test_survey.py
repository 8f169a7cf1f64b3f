from compliance.engine.progress import counted
from compliance.subjects.survey import Survey
from layouts.units import metres
from tests.gb_plans import AHBC, at_crossing, put

PLAN = at_crossing(put(AHBC, "S2,main,3000 S1,main,4000"), "telephone", "up", "down")


def test_sites_are_the_scheme_the_crossings_and_the_signals():
    survey = Survey(PLAN.load())
    assert survey.site_ids() == ["LC", "S1", "S2"]
    assert survey.site("Project").group == "scheme"
    assert [survey.has_site(each) for each in ("LC", "S1", "SI", "E0", "DN")] == [True, True, False, False, False]
    assert [survey.has_id(each) for each in ("LC", "DN", "E0", "S9")] == [True, True, True, False]
    assert survey.crossing("LC") is survey.site("LC")
    assert survey.signal("S1") is survey.site("S1")


def test_a_trial_changes_its_own_survey_alone():
    survey = Survey(PLAN.load())
    signal, telephone = survey.asset("S1"), survey.asset("E0")
    moved = signal.changed({"position": metres(4100.0)})
    trial = survey.trial(signal, moved).trial(telephone, None).trial(None, telephone.changed({"id": "E7"}))
    assert (trial.asset("S1"), trial.current(signal), survey.current(signal)) == (moved, moved, signal)
    assert (trial.signal("S1").spots, survey.signal("S1").spots) == ([("DN", 4100, 1)], [("DN", 4000, 1)])
    assert [[asset.id for asset in each.serving("LC")] for each in (survey, trial)] == [["E0", "E1"], ["E1", "E7"]]
    assert (trial.has_asset("E0"), trial.has_id("E7"), survey.has_id("E7")) == (False, True, False)


def test_a_trial_may_change_a_crossing():
    survey = Survey(PLAN.load())
    old = survey.layout.crossings["LC"]
    trial = survey.trial(old, old.changed({"road_width": metres(8.0)}))
    assert (survey.crossing("LC").half_width, trial.crossing("LC").half_width) == (0, 4)


def test_progress_is_told_before_each_item():
    told = []
    assert list(counted("ab", "Reading", lambda *words: told.append(words))) == ["a", "b"]
    assert told == [("Reading", 0, 2), ("Reading", 1, 2)]
