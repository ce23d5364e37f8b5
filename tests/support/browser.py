"""Headless Chromium without a GPU, and what tests and benchmarks do to a viewer in it."""

import os
import shutil
from contextlib import contextmanager
from urllib.parse import urlsplit

from playwright.sync_api import expect, sync_playwright

PATIENCE = 60_000
"""Milliseconds. Only a failing test waits that long."""

FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
    "--no-proxy-server",
    # A request for anything outside is recorded as a fault, and never leaves the machine.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]

expect.set_options(timeout=PATIENCE)


def find_chromium():
    """The browser that $CHROMIUM names, or else one on the PATH, or None."""
    names = [os.environ.get("CHROMIUM"), "chromium", "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, filter(None, names))), None)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_chromium(), args=FLAGS)


def new_page(browser, width=1280, height=800, **options):
    """A page whose `faults` collects errors, and requests for anything outside."""
    page = browser.new_page(viewport={"width": width, "height": height}, **options)
    page.set_default_timeout(PATIENCE)
    page.faults = []

    def requested(request):
        address = urlsplit(request.url)
        if (
            address.scheme not in ("file", "data", "blob", "attachment")
            and address.hostname != "127.0.0.1"
        ):
            page.faults.append(f"outside request: {request.url}")

    def logged(line):
        # JupyterLab puts a figure into the page a moment before it looks up the attachment.
        if line.type == "error" and not line.location["url"].startswith("attachment:"):
            page.faults.append(f"{line.text} ({line.location['url']})")

    page.on("request", requested)
    page.on("websocket", requested)
    page.on("pageerror", lambda error: page.faults.append(f"exception: {error}"))
    page.on("console", logged)
    return page


_SETTLED = """async (viewer) => {
  const frame = () => new Promise(requestAnimationFrame);
  do await frame(); while (viewer.ariaBusy !== "false");
  let hash = 0;
  for (const canvas of viewer.querySelectorAll("canvas")) {
    const text = canvas.toDataURL();
    for (let i = 0; i < text.length; i++) hash = (31 * hash + text.charCodeAt(i)) | 0;
  }
  return hash;
}"""


def picture(viewer):
    """A hash of the viewer's pixels, once it has come to rest."""
    return viewer.evaluate(_SETTLED)


def middle(element):
    element.scroll_into_view_if_needed()
    box = element.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(element, right, down=0, steps=3):
    mouse = element.page.mouse
    x, y = middle(element)
    mouse.move(x, y)
    mouse.down()
    mouse.move(x + right, y + down, steps=steps)
    mouse.up()
