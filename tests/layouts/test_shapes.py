import pytest

from layouts.load import load
from layouts.model.geometry import Obstruction
from layouts.writers import write_layout
from tests.layouts.saved import errors, folder
from tests.support import EXAMPLES

# 9,000 m north from the equator, at 110,574 m a degree.
LINE = "track,position,obstruction,ring,corner,hole,longitude,latitude\nDM,9000,,,,,0,0.08139\nDM,0,,,,,0,0"
OUTER, INNER, OTHER = ([(x, 0.0), (x + 1, 0.0), (x, 1.0), (x, 0.0)] for x in (1.0, 1.1, 5.0))


def outline(ring, points, hole=""):
    return "".join(f"\n,,Barn,{ring},{n},{hole},{x},{y}" for n, (x, y) in reversed(list(enumerate(points[:-1], 1))))


def test_lines_outlines_and_holes_in_any_order_and_every_form(tmp_path):
    shapes = LINE + outline(3, OTHER) + outline(2, INNER, "yes") + outline("", OUTER)
    path = folder(tmp_path / "source", Shapes=shapes)
    for name in ("layout.xlsx", "tables", "again"):
        layout = load(path)
        assert layout.geometry.alignments == {"DM": ([(0, 0), (0, 0.08139)], [0, 9000])}
        assert layout.geometry.obstructions == [Obstruction("Barn", [OUTER, INNER]), Obstruction("Barn", [OTHER])]
        path = tmp_path / name
        assert write_layout(layout, path) == []


@pytest.mark.parametrize(
    ("shapes", "says"),
    [
        (LINE.replace("9000", "8900"), "must end at the track's end"),
        (LINE + "\nDM,4500,,,,,0.04,0.04", "m by position. Correct its place"),
        (LINE + "\nDM,0,,,,,0,0", "and 0 m by position"),
        (LINE + "\nUM,0,,,,,0,0", "'UM' is not an id in Tracks"),
        (LINE + "\nDM,,,,,,0,0", "needs a track and a position"),
        (LINE + outline(1, OUTER[1:]), "three corners or more"),
        (LINE + outline(1, OUTER, "yes"), "no outline of Barn before it"),
    ],
)
def test_shapes_that_would_give_wrong_sight_lines(shapes, says, tmp_path):
    (error,) = errors(folder(tmp_path, Shapes=shapes))
    assert error.startswith("Shapes.csv:") and says in error


def test_a_converted_map_can_be_laid_back_over_the_map(tmp_path):
    source = load(EXAMPLES / "curve.geojson")
    write_layout(source, tmp_path / "tables")
    (tmp_path / "tables" / "Trains.csv").unlink()
    layout = load(source.path, [tmp_path / "tables"])
    assert layout.geometry.obstructions == source.geometry.obstructions
    assert layout.geometry.alignments["SL"].points == source.geometry.alignments["SL"].points
    assert "because the map draws the same things" in str(layout.notes[-1])
