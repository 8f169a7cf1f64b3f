import pytest

from reports.html import drawings


@pytest.fixture(scope="module", autouse=True)
def without_windows():
    """They take most of a small report's time, so only the test of them has any."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(drawings, "MOST_WINDOWS", 0)
        patch.setattr(drawings, "MOST_WINDOWS_IF_LARGE", 0)
        yield


@pytest.fixture(scope="module", params=["chromium", "firefox"])
def each_browser(request, tmp_path_factory):
    from tests.reports.html import browsers

    with getattr(browsers, request.param)(tmp_path_factory.mktemp("browser")) as browser:
        yield browser
