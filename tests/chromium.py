"""The fixture `browser`, a real Chromium. A folder's conftest.py imports it."""

import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.builders import needs


@pytest.fixture(scope="module")
def browser():
    found = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    needs(found, "Chromium on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found)
