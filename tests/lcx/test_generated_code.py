"""Code that is kept from an earlier run does just what it would if it were compiled again."""

import collections
import dataclasses
import re
import typing

import pytest

from lcx.generated_code import reusing

MODULE = r"""
import dataclasses, re, typing

@dataclasses.dataclass(frozen=True, order=True)
class Board:
    name: str
    speed: int = SPEED

class Post(typing.NamedTuple):
    name: "str"
    at: float = SPEED

MILEAGE = re.compile(r"(?P<miles>\d+)m ?(\d+)ch", re.IGNORECASE)
BYTES = re.compile(rb"[^\x00-\x1f]+")
"""


def imported(file, speed=40, text=MODULE):
    names = {"SPEED": speed, "__name__": __name__}
    with reusing(file):
        exec(compile(text, "module", "exec", dont_inherit=True), names)
    return names


@pytest.fixture
def file(tmp_path):
    return tmp_path / "kept"


def test_a_second_run_compiles_nothing_and_gives_the_same(file, monkeypatch):
    imported(file)
    with monkeypatch.context() as patch:
        patch.setattr("lcx.generated_code.compile", None, raising=False)
        patch.setattr(re._compiler, "compile", None)
        names = imported(file, speed=55)
    board, mileage = names["Board"], names["MILEAGE"]
    assert board("A") == board("A", 55) < board("B", 5) and repr(board("A")) == "Board(name='A', speed=55)"
    with pytest.raises(dataclasses.FrozenInstanceError):
        board("A").speed = 0
    assert names["Post"]("A") == ("A", 55)
    assert mileage == re.compile(r"(?P<miles>\d+)m ?(\d+)ch", re.IGNORECASE)
    assert mileage.fullmatch("14M 35CH").group("miles", 2) == ("14", "35")
    assert names["BYTES"].findall(b"a\x00b") == [b"a", b"b"]


def test_changed_text_is_compiled_again(file):
    imported(file)
    names = imported(file, text=MODULE.replace(", re.IGNORECASE", "").replace("speed", "figure"))
    assert not names["MILEAGE"].match("14M 35CH") and names["Board"]("A").figure == 40


def test_a_damaged_file_is_not_used(file):
    imported(file)
    file.write_bytes(file.read_bytes().replace(b"miles", b"yards"))
    assert imported(file)["MILEAGE"].groupindex == {"miles": 1}


def test_a_pattern_that_a_function_compiles_is_not_kept(file):
    with reusing(file):
        assert re.compile("Mill Lane").match("Mill Lane")
    assert not file.exists()


def test_a_bad_pattern_is_the_usual_error_and_the_library_is_left_as_it_was(file):
    before = [dict(vars(module)) for module in (collections, dataclasses, typing, re, re._compiler)]
    with pytest.raises(re.error):
        imported(file, text="import re; re.compile('(')")
    assert [vars(module) for module in (collections, dataclasses, typing, re, re._compiler)] == before
