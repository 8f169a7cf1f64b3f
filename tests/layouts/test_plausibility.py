import pytest

from tests.layouts.saved import CLEAN, folder, notes


def test_an_ordinary_layout_has_no_notes(tmp_path):
    assert notes(folder(tmp_path)) == ""


@pytest.mark.parametrize(
    ("tables", "says"),
    [
        ({"Assets": CLEAN["Assets"].replace(",40", ",400")}, "Assets.csv:2: A speed of 400 mph"),
        ({"Gradients": "track,from,to,gradient\nDM,0,9000,1 in 2 R"}, "Gradients.csv:2: A gradient of 1 in 2 rising"),
        ({"Tracks": CLEAN["Tracks"] + "\nT9,0,100,both"}, "Tracks.csv:3: Track T9 is joined to nothing"),
        ({"Signals": "id,kind,track,position\nS1,main,DM,10\nS2,main,DM,10"}, "S1 and S2 are in one place"),
        ({"Braking": "speed,gradient,distance\n60,level,1.1"}, "No train brakes from 60 mph in 1.1 m"),
        ({"Crossings": CLEAN["Crossings"].replace("7.5", "750")}, "road_width: 750 m is unlikely"),
    ],
)
def test_likely_slips(tables, says, tmp_path):
    assert says in notes(folder(tmp_path, **tables))


def test_lines_over_one_crossing_and_signals_back_to_back_are_ordinary(tmp_path):
    path = folder(
        tmp_path,
        Tracks=CLEAN["Tracks"] + "\nUM,0,9000,both",
        Crossings=CLEAN["Crossings"].replace(",DM,", ",DM; UM,"),
        Signals="id,kind,track,position,direction\nS1,main,UM,10,increasing\nS2,main,UM,10,decreasing",
    )
    assert notes(path) == ""
