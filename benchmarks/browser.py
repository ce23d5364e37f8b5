"""From a click on a lesson's link to its first `check`, in headless Chromium.

    SO3_PYODIDE=FOLDER python benchmarks/browser.py [--rounds N] [--lesson NAME]

The peer is JupyterLite as its own tool builds it, with the same Pyodide, from its link until a
notebook of one cell has imported NumPy. They take turns, each time in a new profile with an empty
cache. The server is on this machine, and compresses nothing.
"""

import argparse
import json
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import nbformat
from jupyterlite_pyodide_kernel.constants import PYODIDE_KERNEL_NPM_NAME, PYODIDE_KERNEL_PLUGIN_ID

from autograder.authoring.course import shipped_course
from autograder.authoring.site.lite import write_lite
from autograder.authoring.site.lite._app import build_jupyterlite

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support import lite
from support.browser import chromium, new_page


def write_bare(top: Path, pyodide: Path, ours: Path) -> None:
    """Pyodide lacks `comm`, which the kernel would fetch from elsewhere, so it gets our copy."""
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("import numpy\n1")])
    notebook.metadata.kernelspec = {"name": "python", "display_name": "Python"}
    contents = {"bare/bare.ipynb": nbformat.writes(notebook).encode()}
    built = build_jupyterlite(top / "scratch", contents, [PYODIDE_KERNEL_NPM_NAME])
    built = built.rename(top / "lite")
    (built / "wheels").symlink_to(ours / "wheels")
    for path in pyodide.iterdir():
        if path.suffix != ".json" and not (built / path.name).exists():
            (built / path.name).symlink_to(path.resolve())
    lock = json.loads((pyodide / "pyodide-lock.json").read_bytes())
    lock["packages"]["comm"] = json.loads((ours / "python.json").read_bytes())["packages"]["comm"]
    (built / "pyodide-lock.json").write_text(json.dumps(lock))
    config = json.loads((built / "jupyter-lite.json").read_bytes())
    kernel = {"pyodideUrl": "./pyodide.mjs", "disablePyPIFallback": True}
    config["jupyter-config-data"] |= {
        "exposeAppInBrowser": True,
        "litePluginSettings": {PYODIDE_KERNEL_PLUGIN_ID: kernel},
    }
    (built / "jupyter-lite.json").write_text(json.dumps(config))


def import_numpy(page: Any, site: str) -> None:
    lite.open_lesson(page, site, "bare")
    assert lite.shown(lite.run_cell(page, 0)) == "1"


def first_check(page: Any, site: str, lesson: str) -> None:
    """Every cell down to the first exercise's test, with the model solution in its place."""
    master = shipped_course()[lesson]
    name = master.assignment.exercises[0].name
    lite.open_lesson(page, site, lesson)
    lite.write(page, lite.place_of(page, name), master.model_answer(name))
    above = lite.cells(page)[: lite.place_of(page, f"test_{name}") + 1]
    outputs = [lite.run_cell(page, k) for k, cell in enumerate(above) if "outputs" in cell]
    said = lite.shown(outputs[-1])
    assert said.startswith(f"{name}: ") and "✗" not in said, said


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=4)
    parser.add_argument("--lesson", default="00_start")
    options = parser.parse_args()
    pyodide = lite.find_pyodide() or sys.exit(lite.NO_PYODIDE)
    course = shipped_course()
    lesson = course.find(options.lesson)

    with tempfile.TemporaryDirectory() as scratch:
        top = Path(scratch)
        write_lite(course, list(course.masters), top / "course", pyodide)
        write_bare(top / "bare", pyodide, top / "course" / "lite")
        with lite.served(top) as server, chromium() as browser:
            visits: dict[str, Callable[[Any], None]] = {
                f"first check of {lesson}": lambda p: first_check(
                    p, f"{server.url}/course", lesson
                ),
                "bare JupyterLite, import numpy": lambda p: import_numpy(p, f"{server.url}/bare"),
            }
            seconds: dict[str, list[float]] = {label: [] for label in visits}
            sizes = dict.fromkeys(visits, 0)
            for turn in range(options.rounds):
                for label in list(visits)[:: -1 if turn % 2 else 1]:
                    page = new_page(browser)
                    server.sent.clear()
                    began = time.perf_counter()
                    visits[label](page)
                    seconds[label].append(time.perf_counter() - began)
                    sizes[label] = max(sizes[label], sum(size for _, size in server.sent))
                    page.context.close()
            print(f"Chromium {browser.version}, median of {options.rounds} visits each")

    for label, times in seconds.items():
        spread = f"({min(times):.1f} to {max(times):.1f})"
        print(
            f"{label:36}{statistics.median(times):5.1f} s {spread:16}{sizes[label] / 1e6:5.1f} MB"
        )
    ours, peer = map(statistics.median, seconds.values())
    print(f"Ratio of the times: {ours / peer:.2f}")


if __name__ == "__main__":
    main()
