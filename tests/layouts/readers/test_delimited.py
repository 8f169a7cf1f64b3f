import pytest

from layouts import limits
from layouts.load import load
from tests.layouts.saved import CLEAN, contents, errors, folder, notes

WAYS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16 with tabs": lambda text: text.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-le"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "two encodings": lambda text: text.encode().replace("é".encode(), b"\xe9"),
    "decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "bars": lambda text: text.replace(",", " | "),
    "a declared separator": lambda text: "sep=;\n" + text.replace(",", ";"),
    "a title with commas": lambda text: "Scheme, issue 2, draft\n" + text.replace(",", ";"),
    "carriage returns": lambda text: text.replace("\n", "\r"),
    "text kept from Excel": lambda text: text.replace("30/55", '="30/55"'),
}


@pytest.mark.parametrize("way", WAYS)
def test_each_way_of_saving_reads_the_same(way, tmp_path):
    saved = folder(tmp_path / "saved", **{name: WAYS[way](text) for name, text in CLEAN.items()})
    assert contents(saved) == contents(folder(tmp_path / "clean"))


def test_a_comma_before_three_digits_follows_the_rest_of_the_folder(tmp_path):
    crossing = "id;type;tracks;position;road_width\nLC1;OC;DM;6000,5;7,300"
    assert load(folder(tmp_path, Crossings=crossing)).crossings["LC1"].road_width.magnitude == 7.3
    (error,) = errors(folder(tmp_path, Crossings=crossing.replace("7,300", "7.300")))
    assert "may be 7300 or 7,300" in error


@pytest.mark.parametrize(
    ("assets", "says"),
    [
        ("id,kind,track,position\nS1,main,DM,4,200", "Assets.csv:2: This row has more cells"),
        ('id,kind,track,position,side\nS1,main,DM,1,"left\nS2,main,DM,2,x', "Assets.csv:2: A quotation mark"),
        ('id,kind,track,position,side\nS1,main,DM,1,"a\nb"\nS2,main,XX,2,', "Assets.csv:4: track"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\x81", "Assets.csv: It is not text"),
        ("", "Assets.csv: The file is empty"),
        (b"PK\x03\x04", "Assets.csv: It is a workbook"),
    ],
)
def test_faults_name_their_line(assets, says, tmp_path):
    assert errors(folder(tmp_path, Assets=assets))[0].startswith(says)


def test_a_folder_with_no_tables(tmp_path):
    assert "no CSV files" in errors(tmp_path)[0]


@pytest.mark.parametrize(("limit", "says"), [("ROWS", "too many rows"), ("FILE_SIZE", "too large")])
def test_limits(limit, says, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, limit, 1)
    assert any(says in error for error in errors(folder(tmp_path)))


@pytest.mark.parametrize(("name", "page"), [("Мельница", "cp1251"), ("맙준악", "cp949"), ("第一踏切", "shift_jis")])
def test_another_code_page_is_refused_and_not_garbled(name, page, tmp_path):
    (error,) = errors(folder(tmp_path, Crossings=CLEAN["Crossings"].replace("Café Lane", name).encode(page)))
    assert error.startswith("Crossings.csv:2: It is not text in UTF-8, UTF-16 or Windows-1252")


def test_the_note_on_windows_1252_shows_how_a_word_was_read(tmp_path):
    text = CLEAN["Crossings"].replace("Café Lane", "Estação “Água” ————").encode("cp1252")
    assert "Crossings.csv:2: It is not UTF-8, so it was read as Windows-1252. Check 'Estação'" in notes(
        folder(tmp_path, Crossings=text)
    )
