import pytest

from tests.layouts.saved import CLEAN, errors, folder, workbook


def test_every_error_comes_at_once_with_its_cell(tmp_path):
    assets = "id,kind,track,position,speed\nA,aws,DN,10,\nB,speed_board,DM,9001,55 kg\nLC1,strik_in,DM,10,"
    places = [error.split(": ")[0] for error in errors(workbook(tmp_path, Assets=assets))]
    assert places == [f"layout.xlsx:Assets!{cell}" for cell in ("C2", "D3", "E3", "A4", "B4")]


@pytest.mark.parametrize(
    ("tables", "says"),
    [
        ({"Speeds": CLEAN["Speeds"] + "\nDM,100,200,40"}, "overlaps Speeds.csv:2 and disagrees"),
        ({"Tracks": "id,start,end,direction\nDM,9000,0,increasing"}, "Swap the two"),
        ({"Assets": "id,kind,track,position,direction\nS1,main,DM,5,up"}, "Set the Project's 'down'"),
        ({"Crossings": CLEAN["Crossings"] + "\nLC1,,ABCL,DM,7000,"}, "already crosses DM"),
        ({"Crossings": "id,type,tracks,position,lights\nLC1,FPWM,DM,10,none"}, "'FPWM' means red_green"),
        ({"Braking": "speed,gradient,distance\n60,level,900\n60,0%,950"}, "another distance"),
        ({"Crossings": None, "Assets": None}, "nothing to check"),
    ],
)
def test_rows_that_cannot_all_hold(tables, says, tmp_path):
    (error,) = errors(folder(tmp_path, **tables))
    assert says in error
