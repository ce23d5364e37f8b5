"""Lessons and scenes in a real JupyterLab."""

import shutil
import time

import nbformat
from playwright.sync_api import expect
from support.browser import PATIENCE, drag, middle, picture
from support.jupyterlab import command, output_with, run_all
from support.shipped import solution_notebook

ROT_Z = """
import time
import numpy as np
import so3ref
from so3ref.scenes import draw, show, use_matplotlib

def RotZ(theta):
    {}
    return so3ref.RotZ(theta)
"""
SHOW = "show('turning_object', RotZ)"


def run(lab, open_page, path):
    # Tall, because JupyterLab renders only the cells that are in sight.
    page = open_page(1100, 1500)
    lab.open(page, path)
    run_all(page)
    return page


def eventually(condition):
    deadline = time.monotonic() + PATIENCE / 1000
    while not condition():
        assert time.monotonic() < deadline


def scroll_to(page, lab, path, start):
    """The output of the first cell whose source starts so."""
    cells = nbformat.read(lab.folder / path, 4).cells
    index = next(k for k, cell in enumerate(cells) if cell.source.startswith(start))
    page.evaluate("k => jupyterapp.shell.currentWidget.content.scrollToItem(k, 'start')", index)
    return page.locator(f'.jp-Cell[data-windowed-list-index="{index}"] .jp-OutputArea')


def slide_and_orbit(output):
    viewer = output.locator(".so3-viewer")
    first = picture(viewer)
    handle = output.locator(".noUi-handle").first
    drag(handle, -100 if float(handle.get_attribute("aria-valuenow")) > 0 else 100, steps=1)
    eventually(lambda: picture(viewer) != first)
    moved = picture(viewer)
    drag(output.locator(".so3-view").first, 60, 20)
    assert picture(viewer) != moved
    expect(output.locator(".so3-still")).to_be_hidden()


def test_a_finished_lesson_draws_the_students_functions(lab, open_page):
    shutil.copy(solution_notebook("02_rotation_vector"), lab.folder / "finished.ipynb")
    page = run(lab, open_page, "finished.ipynb")
    output = scroll_to(page, lab, "finished.ipynb", "show(")
    slide_and_orbit(output)
    expect(output.locator(".so3-messages")).to_be_empty()


def test_an_untouched_lesson_shows_the_target_in_either_theme(lab, open_page):
    path = "00_start/00_start.ipynb"
    page = run(lab, open_page, path)
    output = scroll_to(page, lab, path, "show(")
    viewer, canvas = output.locator(".so3-viewer"), output.locator(".so3-view")
    expect(output.locator(".so3-messages")).to_contain_text("RotZ is not started yet")
    home = picture(viewer)
    slide_and_orbit(output)

    # Keys go to the picture, though 0 0 is also JupyterLab's shortcut for restarting the kernel.
    page.keyboard.press("0")
    page.keyboard.press("0")
    unturned = picture(viewer)
    page.keyboard.press("ArrowDown")
    assert picture(viewer) not in (home, unturned)
    expect(canvas).to_be_focused()
    expect(page.locator(".jp-Dialog")).to_have_count(0)

    def press(preset, columns):
        output.get_by_role("button", name=preset).click()
        expect(output.locator(".so3-value > *")).to_have_text(columns)
        return picture(viewer)

    identity = ["1.00 0.00 0.00", "0.00 1.00 0.00", "0.00 0.00 1.00"]
    turned = press("No turn", identity)
    assert press("Quarter turn", [identity[1], "−1.00 0.00 0.00", identity[2]]) != turned
    assert press("No turn", identity) == turned  # The camera has stayed put,
    output.get_by_text("Reset view").click()
    assert picture(viewer) != turned  # and not at home.

    # The wheel belongs to the page until the picture is clicked.
    light = picture(viewer)
    page.mouse.move(*middle(canvas))
    top = canvas.bounding_box()["y"]
    page.mouse.wheel(0, 30)
    eventually(lambda: canvas.bounding_box()["y"] < top)
    assert picture(viewer) == light

    command(page, "apputils:change-theme", theme="JupyterLab Dark")
    expect(viewer).to_have_attribute("data-theme", "dark")
    assert picture(viewer) != light


def test_a_scene_outlives_whatever_the_function_does(lab, open_page):
    faults = """if theta == 0: return 1 / 0
    if theta == np.pi / 2: return np.full((3, 3), np.nan)
    end = time.monotonic() + 100
    while theta == np.pi and time.monotonic() < end: pass"""
    page = run(lab, open_page, lab.write("faults", ROT_Z.format(faults) + SHOW, "print(6 * 7)"))
    output = output_with(page, ".so3-viewer")
    message = output.locator(".so3-messages")
    output.get_by_text("No turn").click()
    expect(message).to_contain_text("RotZ(0) raised ZeroDivisionError")
    expect(message).to_contain_text("Your line:  if theta == 0: return 1 / 0")
    output.get_by_text("Quarter turn").click()
    expect(message).to_contain_text("returned NaN")
    drag(output.locator(".noUi-handle"), -30)
    expect(message).to_be_empty()
    output.get_by_text("Half turn").click()
    expect(message).to_contain_text("RotZ(3.142) was stopped")
    slide_and_orbit(output)
    run_all(page)
    expect(message).to_be_empty()
    expect(page.locator(".jp-OutputArea").last).to_have_text("42")


def test_arrow_keys_move_a_slider_in_notebook_7(lab, open_page):
    page = open_page(1100, 1500)
    lab.open_in_notebook_7(page, lab.write("keys", ROT_Z.format("") + SHOW, "6 * 7"))
    run_all(page)
    output = output_with(page, ".so3-viewer")
    picture(output.locator(".so3-viewer"))
    output.locator(".noUi-handle").click()
    for key, angle in [("Right", 51), ("Right", 52), ("Up", 53), ("Left", 52), ("Down", 51)]:
        page.keyboard.press(f"Arrow{key}")
        expect(output.get_by_text(f"{angle}°", exact=True)).to_be_visible()
    # Notebook logs these of its own accord, as it starts and loads its fonts.
    foreign = ("reading 'schema'", "'filebrowser:open-path' not registered", ".woff2)")
    page.faults[:] = [fault for fault in page.faults if not any(f in fault for f in foreign)]


def test_a_fast_drag_drops_stale_values_and_play_ends_with_its_cell(lab, open_page):
    """The function is held up until the drag is over, so all but the last value are stale."""
    held = """open('calls', 'a').write('.')
    while os.path.exists('hold'): time.sleep(0.01)"""
    cells = ["import os" + ROT_Z.format(held), SHOW]
    page = run(lab, open_page, lab.write("slow", *cells))
    output = output_with(page, ".so3-viewer")
    calls, hold = lab.folder / "calls", lab.folder / "hold"
    picture(output.locator(".so3-viewer"))
    calls.write_text("")
    hold.touch()
    drag(output.locator(".noUi-handle"), 200, steps=30)
    hold.unlink()
    expect(output.locator(".so3-value > *").first).to_have_text("−1.00 0.00 0.00")
    assert len(calls.read_text()) <= 3

    output.locator(".widget-play button").first.click()
    eventually(lambda: len(calls.read_text()) > 8)
    run_all(page)
    expect(output.get_by_text("50°", exact=True)).to_be_visible()
    page.wait_for_timeout(500)
    calls.write_text("")
    page.wait_for_timeout(500)
    assert calls.read_text() == ""


def test_matplotlib_takes_over_and_the_still_outlasts_the_kernel(lab, open_page):
    cells = [ROT_Z.format("") + "draw(mine=RotZ(1))", "use_matplotlib()\n" + SHOW]
    path = lab.write("flat", *cells)
    page = run(lab, open_page, path)
    expect(page.locator(".so3-caption")).to_have_text(["mine"])
    output = output_with(page, ".widget-image")
    image = output.locator(".widget-image")
    first = image.screenshot()
    drag(output.locator(".noUi-handle"), -100, steps=1)
    eventually(lambda: image.screenshot() != first)
    expect(page.locator(".so3-still:visible")).to_have_count(0)

    command(page, "docmanager:save")
    shutil.copy(lab.folder / path, lab.folder / "reopened.ipynb")
    lab.open(page, "reopened.ipynb")
    expect(page.locator(".so3-still img:visible")).to_have_count(2)
    # JupyterLab looks for the old kernel's widgets. It logs their loss, and the stills hide it.
    lost = page.get_by_text("Error displaying widget")
    expect(lost).to_have_count(2)
    expect(lost.filter(visible=True)).to_have_count(0)
    page.faults[:] = [fault for fault in page.faults if "widget model not found" not in fault]
