import pytest
from hypothesis import settings

from compliance.engine.catalogue import countries
from layouts import limits

pytest.register_assert_rewrite("tests.support")

# Some tests use the loader or the tables without going through `lcx`.
countries()

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=30)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def _limits_as_in_two_gigabytes():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(limits, "usable_memory", lambda: 2e9)
        yield


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """The rules' tests share a process, and the test that they cover every rule comes after them."""
    for item in items:
        if item.nodeid.startswith("tests/rules/"):
            item.add_marker(pytest.mark.xdist_group("rules"))
    items.sort(key=lambda item: item.name == "test_every_computed_rule_was_seen_to_pass_and_to_fail")
