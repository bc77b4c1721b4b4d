import shutil
from contextlib import closing
from unittest import mock

import pytest
from review import stand_ins
from review.client import Client

from rfaudit import Settings
from rfaudit._review import tasks
from rfaudit._review.queue import ReviewQueue
from rfaudit._review.server import Server

_BROWSERS = ("chromium", "chromium-browser", "google-chrome")


@pytest.fixture(scope="module")
def _running():
    """One review serves a module's tests, since starting its workers takes longer than most of them."""
    queue = ReviewQueue(Settings(), None, jobs=1, timeout=120)
    with closing(queue), closing(Server(queue, 0)) as server:
        server.start()
        yield server, queue


@pytest.fixture
def server(_running):
    server, queue = _running
    with mock.patch.object(tasks, "audit_content", stand_ins.audit_content):
        yield server
    for entry in queue.worst_first():
        queue.remove(entry)
    server.finished.clear()


@pytest.fixture
def client(server):
    return Client(server.address)


@pytest.fixture(scope="module")
def browser():
    program = next(filter(None, map(shutil.which, _BROWSERS)), None)
    if program is None:
        pytest.skip("the review page is tested in Chromium, which is not on the PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=["--disable-gpu", "--disable-quic"])


@pytest.fixture
def page(browser, server):
    """Every test also shows that no script fails, and that nothing is loaded from elsewhere."""
    failures, addresses = [], []
    context = browser.new_context(
        viewport={"width": 1366, "height": 700}, permissions=["clipboard-read", "clipboard-write"]
    )
    page = context.new_page()
    page.on("pageerror", lambda error: failures.append(error.stack))
    page.on("request", lambda request: addresses.append(request.url))
    yield page
    context.close()
    assert failures == []
    assert [each for each in addresses if not each.startswith((server.address, "blob:"))] == []
