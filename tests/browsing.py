"""Debian's Chromium, for the tests of the report and of the page."""

import os
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import sync_playwright

MARKUP = '</td><img src=x onerror="document.title=1"><script>document.title=1</script>'
LAPTOP, PHONE = {"width": 1366, "height": 768}, {"width": 390, "height": 844}


@contextmanager
def chromium():
    found = filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome")))
    if not (path := next(found, None)):
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("Chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@contextmanager
def watched_page(browser, *allowed, viewport=LAPTOP):
    """It fails if a script does, or if anything is asked of an address that is not allowed."""
    context, problems = browser.new_context(viewport=viewport), []
    context.on("weberror", lambda error: problems.append(error.error))
    context.on(
        "request",
        lambda r: r.url.startswith(("data:", "blob:", *allowed)) or problems.append(r.url),
    )
    context.on("console", lambda m: "Content Security Policy" in m.text and problems.append(m.text))
    try:
        yield context.new_page()
    finally:
        context.close()
    assert not problems


def words(page, selector):
    return [" ".join(text.split()) for text in page.locator(selector).all_inner_texts()]


def downloaded(page, selector):
    with page.expect_download() as download:
        page.click(selector)
    return download.value.path()
