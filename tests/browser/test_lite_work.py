"""A student's work in the site's JupyterLite. No Python runs here, so no Pyodide is needed."""

import json
import os
import shutil
import time

import pytest
from playwright.sync_api import expect
from support.courses import Folder
from support.lite import NOTEBOOK, cells, open_lesson, place_of, served, stored, write
from support.notebooks import grade

from autograder.authoring.course import read_course
from autograder.authoring.simulation.answers import model_answers
from autograder.authoring.site.lite import write_lite

START = "00_start"
PATH = f"{START}/{START}.ipynb"


@pytest.fixture
def host(tmp_path, monkeypatch):
    """It has a course at /first, and under /newer that course with a revised lesson."""
    monkeypatch.setattr("autograder.authoring.site.lite._app.PYODIDE_CDN_URL", "nowhere")
    folder = Folder(tmp_path / "course")
    write_lite(read_course(folder.root), [START], tmp_path / "www/first", None)
    folder.source(START).replace("## ", "## Revised: ").save()
    write_lite(read_course(folder.root), [START], tmp_path / "www/newer", None)
    for path in (tmp_path / "www/first").rglob("*"):
        os.utime(path, (time.time() - 60,) * 2)  # The server's dates are in whole seconds.
    with served(tmp_path / "www") as server:
        yield server


@pytest.fixture
def visit(browser, host):
    """Opens the lesson in a new tab of one browser profile."""
    profile = browser.new_context()

    def opened(site):
        page = profile.new_page()
        open_lesson(page, f"{host.url}/{site}", START, python=False)
        return page

    yield opened
    profile.close()


def news(page, words):
    return page.locator(".so3-bar [role=alert]", has_text=words)


def test_work_outlasts_the_tab_and_a_newer_site(visit, tmp_path):
    page = visit("first")
    expect(page.locator(".so3-bar")).to_contain_text("in this browser only")
    expect(news(page, "Python could not be loaded")).to_contain_text("/lite/nowhere/")
    answer, place = model_answers(START)["RotZ"], place_of(page, "RotZ")
    page.on("dialog", lambda dialog: dialog.accept())
    with page.expect_event("close"):
        write(page, place, answer)
        # With no time to save, and as a person does it. A plain `close` may kill a busy page.
        page.close(run_before_unload=True)

    other = visit("newer")
    assert "NotImplementedError" in cells(other)[place]["source"]
    other.close()

    shutil.rmtree(tmp_path / "www/first")
    shutil.copytree(tmp_path / "www/newer", tmp_path / "www/first")
    page = visit("first")
    expect(news(page, "is as you left it")).to_contain_text("00_start_revised.ipynb")
    assert json.dumps(answer) in stored(page, PATH)
    assert "Revised: " not in stored(page, PATH)
    assert "Revised: " in stored(page, f"{START}/{START}_revised.ipynb")

    with page.expect_download() as download:
        page.get_by_role("button", name="Download").click()
    assert download.value.suggested_filename == f"{START}.ipynb"
    graded = grade(download.value.path().read_bytes(), f"{START}.ipynb")
    assert [mark.full for mark in graded.marks] == [True]
    assert graded.remarks == ()

    # At another computer, the file is uploaded over the lesson that is open there.
    other = visit("newer")
    bulky = json.loads(download.value.path().read_bytes())
    bulky["metadata"]["bulk"] = "x" * 1_500_000  # So that it is sent in pieces.
    file = {"name": f"{START}.ipynb", "buffer": json.dumps(bulky).encode()}
    with other.expect_file_chooser() as chooser:
        other.get_by_title("Upload Files").first.click()
    chooser.value.set_files(file | {"mimeType": "application/octet-stream"})
    other.locator(".jp-Dialog .jp-mod-accept").click()
    source = f"{NOTEBOOK}.model.cells.get({place})?.sharedModel.getSource()"
    other.wait_for_function(f"(answer) => {source} === answer", arg=answer)
