from compliance.subjects.survey import Survey
from layouts.model.kinds import Kind
from tests.gb_plans import AHBC, put


def test_a_trial_may_add_a_kind_that_the_layout_does_not_have():
    board = put(AHBC, "ST,stop_board,5950").load().assets["ST"]
    survey = Survey(AHBC.load())
    assert not survey.crossing("LC").approaches[0].located(Kind.STOP_BOARD)
    (sighted,) = survey.trial(None, board).crossing("LC").approaches[0].located(Kind.STOP_BOARD)
    assert (sighted.asset, sighted.path.length) == (board, 50)
