"""The system's Chromium and Firefox behind the same few methods. Playwright cannot drive a stock Firefox."""

import base64
import io
import os
import shutil
import socket
import time
from contextlib import contextmanager

import pytest
from playwright.sync_api import sync_playwright
from pypdf import PdfReader

WIDTH, HEIGHT = 1280, 800
# Seconds. A busy machine is no failure.
PATIENCE = 30


def chromium_path():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        refuse = pytest.fail if os.environ.get("CI", "").lower() == "true" else pytest.skip
        refuse("The report's browser tests need Chromium on the PATH.")
    return path


class Browser:
    def until(self, expression):
        """Waits for a JavaScript expression to be true, and gives its value."""
        deadline = time.monotonic() + PATIENCE
        while not (value := self.value(expression)):
            assert time.monotonic() < deadline, expression
            time.sleep(0.05)
        return value

    def open(self, path, fragment=""):
        self.go("about:blank")
        self.go(path.as_uri() + (fragment and f"#{fragment}"))

    def texts(self, selector):
        """Of the elements that are displayed."""
        shown = f"[...document.querySelectorAll({selector!r})].filter((each) => each.getClientRects().length)"
        return [" ".join(each.split()) for each in self.value(f"{shown}.map((each) => each.textContent)")]

    def printed(self):
        """The text of each page, which must be A4."""
        pages = PdfReader(io.BytesIO(self.pdf())).pages
        assert all(abs(page.mediabox.width - 595) < 2 and abs(page.mediabox.height - 842) < 2 for page in pages)
        return [" ".join(page.extract_text().split()) for page in pages]


class Chromium(Browser):
    def __init__(self, page):
        self.go, self.back, self.value = page.goto, page.go_back, page.evaluate
        self._page = page

    def click(self, selector):
        self._page.evaluate_handle("(css) => document.querySelector(css)", selector).click()

    def pdf(self):
        return self._page.pdf(prefer_css_page_size=True)


class Firefox(Browser):
    def __init__(self, session):
        self.go, self.back = session.navigate, session.go_back
        self._session = session

    def value(self, expression):
        return self._session.execute_script(f"return {expression}")

    def click(self, selector):
        element = self._session.find_element("css selector", selector)
        self._session.execute_script("arguments[0].scrollIntoView({block: 'center'})", [element])
        self._session.actions.sequence("pointer", "mouse", {"pointerType": "mouse"}).click(element).perform()

    def pdf(self):
        # The client has no method for this command.
        a4 = {"page": {"width": 21.0, "height": 29.7}}
        return base64.b64decode(self._session._send_message("WebDriver:Print", a4, key="value"))


@contextmanager
def chromium(_):
    path = chromium_path()
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path)
        yield Chromium(browser.new_page(viewport={"width": WIDTH, "height": HEIGHT}))


@contextmanager
def firefox(folder):
    path = shutil.which("firefox") or shutil.which("firefox-esr")
    if not path:
        pytest.skip("Firefox is not on the PATH.")
    from marionette_driver.marionette import Marionette

    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    session = Marionette(
        app="fxdesktop",
        bin=os.path.realpath(path),
        port=port,
        headless=True,
        workspace=str(folder),
        gecko_log=str(folder / "log"),
    )
    try:
        session.start_session()
        session.set_window_rect(width=WIDTH, height=HEIGHT)
        bars = session.execute_script("return window.outerHeight - window.innerHeight")
        session.set_window_rect(width=WIDTH, height=HEIGHT + bars)
        yield Firefox(session)
    finally:
        session.cleanup()
