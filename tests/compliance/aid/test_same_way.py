"""A window leaves out only the approaches whose trains cannot pass the asset."""

from compliance.aid.same_way import SameWay
from compliance.aid.windows import window
from compliance.checking import check
from compliance.subjects.crossings.site import Approach
from compliance.subjects.survey import Survey
from tests.compliance.aid.house import most, only
from tests.support import Plan

DOUBLE = Plan(
    Tracks="id,start,end,direction\nDN,0,9000,increasing\nUP,0,9000,decreasing\nBI,0,9000,both",
    Speeds="track,from,to,speed\nDN,0,9000,50\nUP,0,9000,50\nBI,0,9000,50",
    Crossings="id,type,tracks,position\nLC,AHBC,DN;UP;BI,5000",
    Assets="id,kind,track,position,serves\nA,warning_board,DN,3000,LC",
)


def kept(plan):
    survey = Survey(plan.load())
    same_way = SameWay(survey.network, survey.asset("A"))
    assert same_way(survey.crossing("LC"))
    return {each.spot[::2] for each in survey.crossing("LC").approaches if same_way(each)}


def test_only_its_own_line_counts_where_nothing_joins_it():
    assert kept(DOUBLE) == {("DN", 1)}


def test_a_line_that_it_could_be_moved_back_to_serve_counts_in_that_direction():
    joined = DOUBLE.add(Connections="id,track,position,direction,to_track\nP1,DN,1000,increasing,BI")
    assert kept(joined) == {("DN", 1), ("BI", 1)}


def test_a_rule_that_measures_it_from_the_other_line_still_sets_its_window():
    def from_up(approach):
        if approach.track.id == "UP":
            return most(abs(approach.site.survey.asset("A").at - 3000), 200).involving("A")
        return None

    with only(Approach, far=from_up):
        assert window(check(DOUBLE.load()), "A").between == "from 2800 m (H:far) to 3200 m (H:far) on DN"
