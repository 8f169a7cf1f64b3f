"""One sheet that lists crossings and signs together is checked as it is."""

import pytest

import lcx
from layouts.load import load
from layouts.model import SpeedRow
from layouts.reading import Options
from layouts.writers import write_layout
from tests.layouts.saved import CLEAN, contents, errors, folder, notes, workbook
from tests.support import expect

MILE, CHAIN = 1609.344, 20.1168
SCHEDULE = """Kiln Road renewal

Ref,Type,Line,Mileage,Direction,Speed (mph)
X1,AOCL,Branch,3m 50ch,,
B1,Speed sign,Branch,3m 19ch,Down,40
W1,Level crossing warning sign,Branch,2m 60ch,Down,
A1,Axle counter,Branch,3m 51ch,,
"""


@pytest.fixture(params=["csv", "xlsx"])
def save(request, tmp_path):
    def saved(text):
        if request.param == "xlsx":
            return workbook(tmp_path, **dict.fromkeys(CLEAN) | {"Sheet1": text})
        (tmp_path / "kiln.csv").write_text(text)
        return tmp_path / "kiln.csv"

    return saved


def test_it_is_checked_as_it_is(save):
    path = save(SCHEDULE)
    # 31 chains.
    expect(lcx.check(lcx.load(path)), "RIS-0792-CCS:2.6.5.1", "X1 B1", "fail", 623.62, 600)
    layout = load(path)
    assert {asset.id: asset.kind for asset in layout.assets.values()} == {
        "B1": "speed_board",
        "W1": "warning_board",
        "A1": "axle_counter",
    }
    assert layout.notation == ("miles.chains", "", "increasing", ())
    assert "imply one track, Branch" in notes(path) and "Down was taken as increasing" in notes(path)


def test_which_way_trains_run_on_an_implied_track_is_unknown_until_it_is_given(save, tmp_path):
    path = save(SCHEDULE)
    assert not load(path).tracks["Branch"].states("direction")
    (tmp_path / "Tracks.csv").write_text("id,direction\nBranch,Down")
    track = load(path, [tmp_path / "Tracks.csv"]).tracks["Branch"]
    assert (track.direction, track.start.magnitude) == ("increasing", pytest.approx(2.75 * MILE - 5000))


def test_down_may_run_against_the_mileage(save):
    layout = load(save(SCHEDULE.replace("Down", "Up")))
    assert (layout.notation.down, layout.assets["B1"].direction) == ("decreasing", "increasing")


@pytest.mark.parametrize(
    "text",
    [
        SCHEDULE.replace("2m 60ch,Down", "2m 60ch,Up"),
        SCHEDULE + "X0,AOCL,Branch,1m 0ch,,",
        "id,type,mileage,direction\nX1,AHB,3m 50ch,\nS1,Signal,3m 19ch,Down",
    ],
)
def test_where_the_assets_leave_doubt_down_must_be_given(text, save):
    (error,) = errors(save(text))
    assert "Set the Project's 'down'" in error


def test_a_sign_with_no_track_or_direction_faces_trains_that_near_the_crossing(save):
    layout = load(save("No,Item,Position (km)\nX1,Level crossing,5\nB1,Whistle board,4.6\nB2,Whistle board,5.4"))
    assert [asset.direction for asset in layout.assets.values()] == ["increasing", "decreasing"]
    assert str(layout.crossings["X1"].designation) == "unknown"


@pytest.mark.parametrize("lines", ["Both", "Up Main/Down Main", "up main & down main"])
def test_a_crossing_on_two_lines(lines, save):
    text = f"id,type,line,km\nX1,AHB,{lines},5\nS1,Strike-in,Down Main,4\nS2,Strike-in,Up Main,6"
    assert set(load(save(text)).crossings["X1"].tracks) == {"Down Main", "Up Main"}


def test_one_column_may_say_what_it_is_and_another_what_sort(save):
    layout = load(
        save(
            "id,kind,type,km,crossing\nX1,Crossing,AHB,5,Kiln Road\nS1,Signal,Distant,4,Kiln Road".replace(
                "crossing\n", "crossing,direction\n"
            )
            + ",increasing"
        )
    )
    crossing, signal = layout.crossings["X1"], layout.assets["S1"]
    assert (crossing.type, crossing.name, signal.kind, signal.serves) == ("AHBC", "Kiln Road", "distant", ("X1",))


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ("Speed sign,Branch", "Speed sign,Brnach", "No crossing is on 'Brnach'. Did you mean 'Branch'?"),
        ("Speed sign", "Speed bord", "Did you mean 'speed_board'?"),
        ("Axle counter", "Water trough", "`other` for equipment that no clause measures"),
        ("3m 19ch", "3m 91ch", "a mile has only 80"),
    ],
)
def test_one_slip_is_one_error(old, new, says, save):
    (error,) = errors(save(SCHEDULE.replace(old, new)))
    assert says in error


def test_a_cell_that_its_rows_table_has_no_column_for_is_noted(save):
    assert "speed was not read on this row" in notes(save(SCHEDULE.replace("50ch,,", "50ch,,60")))


def test_a_total_is_a_remark(save):
    assert "remarks, and not read: 8" in notes(save(SCHEDULE + "Total,,,9m 20ch,,40"))


def test_a_line_speed_holds_for_its_track(save):
    text = "id,type,km,line speed (mph)\nX1,AHB,5,90\nS1,Strike-in,4,{}"
    (row,) = load(save(text.format(90))).rows(SpeedRow)
    assert (row.span, str(row.speed)) == ((-1000, 10000), "90 mph")
    assert "Say where it changes" in errors(save(text.format(70)))[0]


def test_a_mapping_gives_a_companys_words(save, tmp_path):
    (tmp_path / "names.toml").write_text('[values.kind]\nLXS = "speed_board"')
    layout = load(save(SCHEDULE.replace("Speed sign", "LXS")), (), Options(mapping=tmp_path / "names.toml"))
    assert layout.assets["B1"].kind == "speed_board"


def test_it_converts_to_tables_that_say_the_same(save, tmp_path):
    path = save(SCHEDULE)
    write_layout(load(path), tmp_path / "tables")
    assert contents(tmp_path / "tables") == contents(path)


def test_a_layout_that_has_lost_its_tracks_gets_one_error(tmp_path):
    (error,) = errors(folder(tmp_path, Tracks=None))
    assert "There are no tracks" in error


def test_equipment_that_no_clause_measures_needs_no_place(tmp_path):
    clean = lcx.check(lcx.load(folder(tmp_path / "a")))
    more = lcx.check(lcx.load(folder(tmp_path / "b", Assets=CLEAN["Assets"] + "\nC1,Location case,,,\nT1,TPWS,DM,10,")))
    assert [each.status for each in more.findings] == [each.status for each in clean.findings]


@pytest.mark.parametrize("words", ["AOCL crossing", "Level crossing (AOCL)", "AOCL Level Crossing"])
def test_a_type_may_have_the_word_crossing_with_it(save, words):
    assert str(load(save(SCHEDULE.replace("AOCL", words))).crossings["X1"].designation) == "AOCL"


@pytest.mark.parametrize("lines", ["Up and Down Main", "Up/Down Main"])
def test_two_tracks_may_share_the_end_of_their_name(save, lines):
    rows = f"X1,AHBC,{lines},3m 50ch\nS1,Strike in,Down Main,3m 0ch\nS2,Strike in,Up Main,4m 20ch"
    layout = load(save(f"Ref,Type,Line,Mileage\n{rows}"))
    assert {line.track for line in layout.crossings["X1"].lines} == set(layout.tracks) == {"Up Main", "Down Main"}
