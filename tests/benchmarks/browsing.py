"""What the benchmarks in Chromium share."""

import time
from contextlib import contextmanager

from selenium.webdriver import Chrome

from tests.support.chromium import chromium_options
from tests.support.page import Page


@contextmanager
def browser(url):
    with Chrome(chromium_options()) as driver:
        yield Page(driver, url)


def until_quiet(page):
    """Wait until the page has made no request for three seconds, or a minute has passed."""
    count, deadline = page.requests_after(0), time.monotonic() + 60
    while time.monotonic() < deadline:
        before, count = count, page.requests_after(3)
        if count == before:
            break
    return page


def visit_once(url):
    """Warm the server's caches, as they would be in service."""
    for path in ("/embed?slider=1", "/"):
        with browser(url) as page:
            until_quiet(page.open(path, ready=".chart svg"))
