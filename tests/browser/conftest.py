"""One browser and one JupyterLab for all these tests. Any page's error fails its test."""

import pytest
from support.browser import chromium, find_chromium, new_page
from support.jupyterlab import jupyterlab


@pytest.fixture(scope="package")
def browser():
    if find_chromium() is None:
        pytest.skip("No Chromium or Chrome on the PATH. Install one, or name it in $CHROMIUM.")
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="package")
def lab(browser, tmp_path_factory):
    with jupyterlab(tmp_path_factory.mktemp("lab")) as started:
        yield started


@pytest.fixture
def open_page(browser):
    pages = []

    def opened(*size, **options):
        pages.append(new_page(browser, *size, **options))
        return pages[-1]

    yield opened
    faults = [fault for page in pages for fault in page.faults]
    for page in pages:
        page.context.close()
    assert faults == []
