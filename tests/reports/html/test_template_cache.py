"""A kept template is used only while it is whole and current."""

import sys
from unittest.mock import Mock

import jinja2
import pytest

from reports.html.template_cache import TemplateCache


@pytest.fixture
def settings(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "pycache_prefix", None)
    (tmp_path / "settings.py").write_text("autoescape = True")
    return tmp_path / "settings.py"


def rendered(settings, text="{{ 1 + 1 }}"):
    """What a new run gives, and whether it had to compile the template."""
    environment = jinja2.Environment(loader=jinja2.DictLoader({"a.html": text}), bytecode_cache=TemplateCache(settings))
    environment.compile = Mock(wraps=environment.compile)
    return environment.get_template("a.html").render(), environment.compile.called


def test_a_template_is_compiled_once(settings):
    assert [rendered(settings), rendered(settings)] == [("2", True), ("2", False)]


def test_any_change_compiles_it_again(settings, monkeypatch):
    rendered(settings)
    settings.write_text("autoescape = None")
    assert rendered(settings) == ("2", True)
    monkeypatch.setattr(jinja2, "__version__", "99")
    assert rendered(settings) == ("2", True)
    assert rendered(settings, "{{ 1 + 2 }}") == ("3", True)


@pytest.mark.parametrize("damage", [lambda kept: b"", lambda kept: kept[:-9], lambda kept: kept[:-1] + b"?"])
def test_a_damaged_file_is_replaced(settings, damage):
    rendered(settings)
    (file,) = settings.with_name("__pycache__").iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert [rendered(settings), rendered(settings)] == [("2", True), ("2", False)]


def test_with_nowhere_to_keep_it_each_run_compiles(settings):
    settings.with_name("__pycache__").touch()
    assert [rendered(settings), rendered(settings)] == [("2", True), ("2", True)]
