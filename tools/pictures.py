"""Make the manual's pictures again, from the real product in headless Chromium.

    python tools/pictures.py [notebook] [class] [demo]

The course's site shows these pictures, so none of them holds an exercise's whole answer.
"""

import contextlib
import io
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageOps

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests"))
from support import courses, jupyterlab  # noqa: E402
from support.browser import chromium, new_page, picture  # noqa: E402

PICTURES = ROOT / "docs" / "pictures"

SET_UP = """import numpy as np
from so3ref import Euler2RotMat, SkewSymMat
from so3ref.exercises import check
from so3ref.scenes import show"""

SQUARED_BY_ENTRY = """def RotVect2RotMat(r):
    theta = np.linalg.norm(r)
    if theta == 0:
        return np.eye(3)
    S = SkewSymMat(r / theta)
    S_squared = S * S
    return np.eye(3) + np.sin(theta) * S + (1 - np.cos(theta)) * S_squared"""

UPSIDE_DOWN = """def RotZ(theta):
    c, s = np.cos(theta), np.sin(theta)
    R = np.zeros((3, 3))
    R[:2, :2] = [[c, -s], [s, c]]
    R[2, 2] = -1
    return R"""

# The exercise of docs/authors.md.
MIRROR = '''def Mirror(n, x):
    """The point x, mirrored in the plane with unit normal n."""
    ### BEGIN SOLUTION
    return x - 2 * (n @ x) * n
    ### END SOLUTION'''
MIRROR_TEST = """from so3ref.exercises.kit import define, random_axis

define(Mirror, inputs=lambda rng: (random_axis(rng), rng.normal(size=3)))"""
MIRROR_TEXT = """### Exercise: `Mirror(n, x)` · ? points

Mirror the point `x` in the plane through the origin whose unit normal is `n`."""


def so3(*arguments):
    subprocess.run([sys.executable, "-m", "autograder", *arguments], check=True)


def shot(first, last=None):
    """From the top of one element to the bottom of another."""
    first.scroll_into_view_if_needed()
    top, bottom = first.bounding_box(), (last or first).bounding_box()
    clip = top | {"height": bottom["y"] + bottom["height"] - top["y"]}
    return Image.open(io.BytesIO(first.page.screenshot(clip=clip))).convert("RGB")


def framed(image, margin):
    """So that it does not melt into a white page."""
    return ImageOps.expand(ImageOps.expand(image, margin, "white"), 1, "silver")


def save(name, image):
    few = framed(image, 16).quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    few.save(PICTURES / name, optimize=True)


def run(browser, lab, path, width, scale):
    page = new_page(browser, width, 1500, device_scale_factor=scale)
    lab.open(page, path)
    jupyterlab.run_all(page)
    for _ in range(2):  # To take the selection out of the picture.
        jupyterlab.command(page, "notebook:insert-cell-below")
    return page


def record(output):
    """The viewer, while its slider goes from end to end and back."""
    viewer, handle = output.locator(".so3-viewer"), output.locator(".noUi-handle").first
    frames = []
    for key in ["Home", *["PageUp"] * 36]:
        before = picture(viewer)
        handle.press(key)
        if all(picture(viewer) == before for _ in range(2000)):
            raise RuntimeError("The scene does not follow its slider.")
        frames.append(framed(shot(viewer, output.locator(".widget-hbox").first), 8))
    # The first frame is all that shows where animations are off, so begin at a clear one.
    frames = frames[23:] + frames[-2:0:-1] + frames[:23]
    palette = frames[0].quantize(96, Image.Quantize.MAXCOVERAGE)
    first, *rest = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in frames)
    first.save(PICTURES / "scene.gif", save_all=True, append_images=rest, duration=80, loop=0)


def notebook(browser, scratch):
    so3("new", "my-course", "--lessons", "0")
    path = scratch / "my-course" / "solutions" / "mirrors" / "mirrors.ipynb"
    cells = [
        courses.text(MIRROR_TEXT),
        courses.cell(MIRROR, "Mirror", answer=True),
        courses.cell(MIRROR_TEST, "test_Mirror", points=4),
    ]
    courses.Book(path, cells).save()
    with contextlib.chdir("my-course"), jupyterlab.jupyterlab(scratch) as lab:
        given = courses.Book(lab.folder / "mirrors" / "mirrors.ipynb")
        blank = given["Mirror"]["source"].partition("# YOUR CODE HERE")[0]
        given["Mirror"]["source"] = blank + "height = n @ x\n    return x - height * n"
        given.save()
        page = run(browser, lab, "mirrors/mirrors.ipynb", 860, 2)
        cell = page.locator(".jp-Cell")
        save("exercise.png", shot(cell.nth(1), cell.nth(3)))
        page.close()

        path = lab.write(
            "first", SET_UP, UPSIDE_DOWN, "check(RotZ)", 'show("turning_object", RotZ)'
        )
        page = run(browser, lab, path, 900, 2)
        picture(page.locator(".so3-viewer"))
        save("first_check.png", shot(page.locator(".jp-Cell").nth(2)))
        save("first_scene.png", shot(page.locator(".jp-Cell").nth(3)))
        page.close()

        path = lab.write("front", SET_UP, SQUARED_BY_ENTRY, "check(RotVect2RotMat)")
        page = run(browser, lab, path, 640, 2)
        save("check.png", shot(page.locator(".jp-OutputArea-output > div").first))
        page.close()

        path = lab.write("moving", SET_UP, 'show("gimbal_rings", Euler2RotMat)')
        page = run(browser, lab, path, 540, 1)
        record(jupyterlab.output_with(page, ".so3-viewer"))


def the_class(browser, scratch):
    so3("grade", "--sample")
    page = new_page(browser, 1060, 1500, device_scale_factor=1.5)
    page.goto((scratch / "so3-sample" / "index.html").as_uri())
    lesson = page.locator("details.lesson[open]")
    save("class_page.png", shot(lesson, lesson.locator(".two")))


def demo(browser, scratch):
    so3("demo", "gimbal_lock", "--html", "lock.html")
    page = new_page(browser, 1280, 720)
    page.goto((scratch / "lock.html").as_uri())
    picture(page.locator(".so3-viewer"))
    save("demo.png", shot(page.locator("body")))


if __name__ == "__main__":
    makers = {"notebook": notebook, "class": the_class, "demo": demo}
    with tempfile.TemporaryDirectory() as name, contextlib.chdir(name), chromium() as browser:
        for chosen in sys.argv[1:] or makers:
            makers[chosen](browser, Path(name))
