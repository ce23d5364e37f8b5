"""Exported demos, opened as files with the network off, and the gallery."""

import os
import re
import signal
import subprocess
import sys

import pytest
from playwright.sync_api import expect
from support.browser import drag, new_page, picture

from autograder.authoring.course import shipped_course
from autograder.authoring.demos import demos_of
from so3ref.scenes.catalogue import all_scenes, find_scene
from so3ref.scenes.demo.pages import demo_page
from so3ref.scenes.prediction import find_prediction

SCENES = list(all_scenes())

OVERFLOWING = """() => [...document.querySelectorAll("html, .so3-caption, .so3-stage")]
    .filter((e) => e.scrollWidth > e.clientWidth + 1 || e.scrollHeight > e.clientHeight + 1)
    .map((e) => e.className + ": " + e.textContent.slice(0, 60))"""


def load(page, scene, folder, steps):
    file = folder / "demo.html"
    file.write_bytes(demo_page(scene, steps=steps))
    page.goto(file.as_uri())
    return page.locator(".so3-viewer")


@pytest.fixture(scope="module")
def projector(browser):
    """One page for all the demos, because a new one costs as much as a test."""
    page = new_page(browser, 1024, 768, offline=True)
    yield page
    page.context.close()


@pytest.mark.parametrize("scene", SCENES, ids=lambda scene: scene.name)
def test_every_demo_fits_a_projector_and_moves(scene, projector, tmp_path):
    page = projector
    page.faults.clear()
    viewer = load(page, scene, tmp_path, steps=3)
    picture(viewer)
    texts = page.locator("h1, #formula, #question").all_text_contents()
    assert texts == [scene.title, scene.formula, find_prediction(scene.name).question]
    assert page.evaluate(OVERFLOWING) == []
    page.keyboard.press("r")
    first = picture(viewer)
    assert page.evaluate(OVERFLOWING) == []

    slider = page.locator("input[type=range]")
    slider.fill("2" if slider.input_value() == "1" else "1")
    moved = picture(viewer)
    assert moved != first
    if page.locator(".so3-view").count():
        drag(page.locator(".so3-view").first, 60, 20, steps=1)
        assert picture(viewer) != moved

    for preset in scene.presets:
        page.get_by_role("button", name=preset, exact=True).dispatch_event("click")
        value = scene.main.text(scene.settings(preset)[scene.main.name])
        assert page.locator("#value").text_content() == value
    assert page.faults == []


def test_frames_are_those_of_the_preset_and_the_slider(open_page, tmp_path):
    page = open_page()
    load(page, find_scene("two_turns"), tmp_path, steps=2)
    angle = page.locator(".so3-value")
    # Quarter turns about two axes, in opposite orders, end a third of a turn apart.
    expect(angle).to_have_text("120.0°")
    page.keyboard.press("PageUp")
    expect(page.locator("[aria-pressed=true]")).to_have_text("Half turns")
    expect(page.locator("#held")).to_contain_text("α about z: 180°")
    expect(angle).to_have_text("0.0°")
    page.locator("input[type=range]").press("ArrowLeft")
    expect(angle).to_have_text("180.0°")


def test_the_keys_turn_and_zoom_the_view_without_a_click_on_it(open_page, tmp_path):
    page = open_page()
    viewer = load(page, find_scene("two_turns"), tmp_path, steps=2)
    first = picture(viewer)
    for key in ("ArrowLeft", "+"):
        page.keyboard.press(key)
        assert picture(viewer) != first
        page.keyboard.press("0")
        assert picture(viewer) == first


def test_play_runs_through_the_slider_until_paused(open_page, tmp_path):
    page = open_page()
    page.clock.install()
    load(page, find_scene("turning_object"), tmp_path, steps=4)
    value = page.locator("#value")
    expect(value).to_have_text("50°")
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 60)
    page.locator("#play").dispatch_event("click")
    seen = [value.text_content()]
    for wait in (800, 1200, 800):
        page.clock.run_for(wait)
        seen.append(value.text_content())
    assert seen == ["90°", "180°", "−180°", "−90°"]
    page.keyboard.press("Space")
    page.clock.run_for(5000)
    assert value.text_content() == "−90°"


@pytest.mark.skipif(sys.platform == "win32", reason="Sends Ctrl+C as a POSIX signal.")
def test_the_gallery_leads_to_a_demo_and_stops_quietly(open_page):
    with subprocess.Popen(
        [sys.executable, "-m", "autograder", "demo"],
        env=os.environ | {"BROWSER": "true"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as server:
        try:
            page = open_page()
            page.goto(re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0])
            names = [scene.name for scene in demos_of(shipped_course())]
            expect(page.locator(".card code")).to_have_text(names)
            first, second = (page.locator(".so3-viewer").nth(k) for k in range(2))
            assert picture(first) != picture(second)
            page.locator(".card").first.click()
            expect(page.locator("h1")).to_have_text(SCENES[0].title)
            assert page.request.get(page.url + "_nonsense").status == 404
        finally:
            server.send_signal(signal.SIGINT)
        assert server.stdout.read() == "Press Ctrl+C to stop.\n"
    assert server.returncode == 0
