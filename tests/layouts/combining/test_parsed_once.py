import lcx
from layouts.values.positions import POSITION
from tests.support import Plan


def test_a_cell_that_joins_two_files_is_parsed_once(tmp_path, monkeypatch):
    crossing = "id,type,tracks,position\nLC,AHBC,DM,1.234 km"
    line = Plan(Tracks="id,start,end,direction\nDM,0,9000,increasing", Crossings=crossing).write(tmp_path / "line")
    (tmp_path / "Crossings.csv").write_text("id,position\nLC,1234.0 m")
    read, seen = POSITION.read, []
    monkeypatch.setattr(POSITION, "read", lambda raw, *rest: seen.append(raw) or read(raw, *rest))
    assert lcx.load(line, tmp_path / "Crossings.csv").crossings["LC"].position.magnitude == 1234
    assert (seen.count("1.234 km"), seen.count("1234.0 m")) == (1, 1)
