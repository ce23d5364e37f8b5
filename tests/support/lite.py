"""A site on a plain web server, and what a student does in its JupyterLite."""

import json
import os
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

NO_PYODIDE = "SO3_PYODIDE is not set. It names the folder of an unpacked Pyodide release."
STARTING = 240_000
"""Milliseconds for Python to start on a busy machine."""

NOTEBOOK = "(window.jupyterapp?.shell.currentWidget)"


def find_pyodide():
    named = os.environ.get("SO3_PYODIDE")
    return Path(named) if named else None


class _Handler(SimpleHTTPRequestHandler):
    """Compresses nothing, and lets browsers cache for ten minutes, as GitHub Pages does."""

    protocol_version = "HTTP/1.1"

    def end_headers(self):
        self.send_header("Cache-Control", "max-age=600")
        self.send_header("Access-Control-Allow-Origin", "*")
        super().end_headers()

    def copyfile(self, source, target):
        self.server.sent.append((self.path, os.fstat(source.fileno()).st_size))
        super().copyfile(source, target)

    def log_message(self, *_):
        pass


class _Server(ThreadingHTTPServer):
    request_queue_size = 128

    def handle_error(self, *_):
        """A page that closes leaves its downloads unfinished."""


@contextmanager
def served(folder):
    """A server on a loopback port. Its `sent` lists each file's path and size, and `url` is its."""
    with _Server(("127.0.0.1", 0), partial(_Handler, directory=folder)) as server:
        server.sent, server.url = [], f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def address(site, lesson):
    return f"{site}/lite/lab/index.html?path={lesson}/{lesson}.ipynb"


def open_lesson(page, site, lesson, *, python=True):
    page.goto(address(site, lesson))
    page.wait_for_function(f"() => {NOTEBOOK}?.context?.isReady", timeout=STARTING, polling=100)
    if python:
        wait_for_python(page)


def finished(page, promise, times=1):
    """Waits for it `times` as long as for a start. `evaluate` alone would wait for ever."""
    page.evaluate(f"() => {{ window.ended = null; ({promise}).finally(() => (ended = true)); }}")
    page.wait_for_function("() => ended", timeout=times * STARTING, polling=20)


def command(page, name, times=1):
    finished(page, f"jupyterapp.commands.execute({name!r})", times)


def wait_for_python(page):
    finished(page, f"{NOTEBOOK}.sessionContext.ready")
    ready = f"() => {NOTEBOOK}.sessionContext.kernelDisplayStatus === 'idle'"
    page.wait_for_function(ready, timeout=STARTING, polling=100)


def cells(page):
    return page.evaluate(f"() => {NOTEBOOK}.model.toJSON().cells")


def place_of(page, grade_id):
    ids = [cell["metadata"].get("nbgrader", {}).get("grade_id") for cell in cells(page)]
    return ids.index(grade_id)


def write(page, place, source):
    script = f"([place, text]) => {NOTEBOOK}.model.cells.get(place).sharedModel.setSource(text)"
    page.evaluate(script, [place, source])


def run_cell(page, place):
    """Runs it as the toolbar does, and gives its outputs."""
    page.evaluate(f"(place) => void ({NOTEBOOK}.content.activeCellIndex = place)", place)
    command(page, "notebook:run-cell")
    return cells(page)[place]["outputs"]


def add_cell(page, source):
    """At the end. Returns its place."""
    script = f"""(source) => {{
      const shared = {NOTEBOOK}.model.sharedModel;
      shared.addCell({{cell_type: "code", source, metadata: {{trusted: true}}}});
      return shared.cells.length - 1;
    }}"""
    return page.evaluate(script, source)


def run(page, source):
    """What a new cell with this code shows, as text."""
    return shown(run_cell(page, add_cell(page, source)))


def run_set_up(page):
    place = next(k for k, cell in enumerate(cells(page)) if "use_assignment(" in cell["source"])
    assert shown(run_cell(page, place)) == ""


def shown(outputs):
    def text(output):
        if output["output_type"] == "error":
            return f"ERROR {output['ename']}: {output['evalue']}"
        return "".join(output.get("text") or output.get("data", {}).get("text/plain", ""))

    return "\n".join(map(text, outputs)).strip()


def stored(page, path):
    """The file as the browser has it saved."""
    script = "async (path) => (await jupyterapp.serviceManager.contents.get(path, {content: true}))"
    return json.dumps(page.evaluate(script, path)["content"])
