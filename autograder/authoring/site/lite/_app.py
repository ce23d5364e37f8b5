"""Builds JupyterLite with the course's notebooks, and fits our loader and extension into it."""

import html
import json
import re
import shutil
import subprocess
import sys
import tempfile
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from jupyter_core.paths import jupyter_path
from jupyterlite_pyodide_kernel.constants import (
    PYODIDE_CDN_URL,
    PYODIDE_KERNEL_NPM_NAME,
    PYODIDE_KERNEL_PLUGIN_ID,
)

from autograder.authoring.build import release_files
from autograder.authoring.course import Course
from autograder.authoring.site.lite._pyodide import pyodide_files
from autograder.authoring.site.lite._wheels import added_packages
from autograder.authoring.wheel import student_wheel
from autograder.common.files import Files, digest, paths_under, write_files
from so3ref.common.errors import UserError

_STATIC = Path(__file__).with_name("static")
_OURS = "so3-course"
_EXTENSIONS = (PYODIDE_KERNEL_NPM_NAME, "@jupyter-widgets/jupyterlab-manager", "anywidget")
# The kernel installs each of these itself, unless it is told that they are there.
_SEEN_TO = ["comm", "ipykernel", "ipython", "jedi", "micropip", "piplite", "pyodide-kernel"]
_IMPORT = re.compile(r"^\s*(?:from\s+(\w+)[\w.]*\s+import\b|import\s+([\w., ]+))", re.MULTILINE)
_FORMAT = 1


def write_lite(course: Course, lessons: Sequence[str], folder: Path, pyodide: Path | None) -> None:
    """Make `lite` in the site's `folder` a JupyterLite with these assignments.

    Without a `pyodide` to carry, it loads that from the official source.
    """
    given = {name: release_files(course[name]) for name in lessons}
    notebooks = {name: json.loads(given[name].pop(f"{name}.ipynb")) for name in lessons}
    contents = {f"{name}/{path}": data for name in lessons for path, data in given[name].items()}
    carried = pyodide_files(pyodide, _imported(notebooks, contents)) if pyodide else {}
    editions = {}
    for name, notebook in notebooks.items():
        path = f"{name}/{name}.ipynb"
        editions[path] = _edition(notebook)
        notebook["metadata"]["so3_site"] = {"format": _FORMAT, "edition": editions[path]}
        contents[path] = json.dumps(notebook, ensure_ascii=False, indent=1).encode()

    files, packages = added_packages(student_wheel(course, lessons), _extension(_EXTENSIONS[0]))
    source = f"pyodide/{_digest(carried)}" if carried else PYODIDE_CDN_URL
    python = {
        "pyodide": f"{source}/",
        "carried": bool(carried),
        "packages": packages,
        "files": {name: list(given[name]) for name in lessons},
    }
    files |= {f"{source}/{name}": data for name, data in carried.items()}
    files["python.json"] = json.dumps(python).encode()
    static = {name: path.read_bytes() for name, path in paths_under(_STATIC).items()}
    head = static.pop("head.js").decode()
    stamp = _digest(static)
    files[f"loader-{stamp}.js"] = static.pop("loader.js")
    files |= {f"extensions/{_OURS}/{stamp}/{name}": data for name, data in static.items()}

    with tempfile.TemporaryDirectory() as scratch:
        built = build_jupyterlite(Path(scratch), contents)
        write_files(built, files)
        settings = _settings(course.settings.title, editions, stamp, is_closed=bool(carried))
        _configure(built, settings, stamp, head)
        shutil.rmtree(folder / "lite", ignore_errors=True)
        shutil.copytree(built, folder / "lite")


def build_jupyterlite(
    scratch: Path, contents: Files, extensions: Sequence[str] = _EXTENSIONS
) -> Path:
    """JupyterLite as its own tool builds it, in an empty folder. Returns where it is."""
    write_files(scratch / "files", contents)
    settings = {
        "apps": ["lab"],
        "federated_extensions": [str(_extension(name)) for name in extensions],
        "ignore_contents": [],  # Or a data folder called `lib` would be left out.
        "ignore_sys_prefix": True,
        "no_sourcemaps": True,
    }
    write_files(
        scratch, {"jupyter_lite_config.json": json.dumps({"LiteBuildConfig": settings}).encode()}
    )
    command = [sys.executable, "-m", "jupyterlite_core", "build", "--output-dir", "_output"]
    done = subprocess.run(command, cwd=scratch, capture_output=True, text=True, errors="replace")
    if done.returncode:
        last = "\n".join((done.stdout + done.stderr).splitlines()[-12:])
        raise UserError(f"JupyterLite could not be built. It said:\n{last}")
    return scratch / "_output"


def _extension(name: str) -> Path:
    # This environment's first: its JavaScript goes with the Python that is packed.
    for top in [f"{sys.prefix}/share/jupyter/labextensions", *jupyter_path("labextensions")]:
        if Path(top, name, "package.json").is_file():
            return Path(top, name)
    raise UserError(
        f"The JupyterLab extension {name} is not installed. In so3ref's folder, run: "
        'pip install ".[site]"'
    )


def _settings(
    title: str, editions: dict[str, str], stamp: str, *, is_closed: bool
) -> dict[str, Any]:
    kernel = {
        "pyodideUrl": f"./loader-{stamp}.js",
        "disablePyPIFallback": is_closed,
        "loadPyodideOptions": {"packages": _SEEN_TO},
    }
    return {
        "appName": title,
        "disabledExtensions": ["@jupyterlab/notebook-extension:cell-executor"],  # See starting.js.
        "exposeAppInBrowser": True,
        "litePluginSettings": {PYODIDE_KERNEL_PLUGIN_ID: kernel},
        # A link opens its lesson alone. Each notebook of the last visit would start a Python.
        "enableMemoryStorage": True,
        "workspacesStorageDrivers": ["memoryStorageDriver"],
        # Work is never kept in memory alone, without a word, where the browser refuses storage.
        "contentsStorageDrivers": ["asyncStorage"],
        "so3Editions": editions,
    }


def _configure(built: Path, settings: dict[str, Any], stamp: str, head: str) -> None:
    config = json.loads((built / "jupyter-lite.json").read_bytes())
    data = config["jupyter-config-data"]
    data |= settings
    entry = {"name": _OURS, "load": f"{stamp}/entry.js", "extension": "./extension"}
    data["federated_extensions"].append(entry)
    (built / "jupyter-lite.json").write_text(json.dumps(config), encoding="utf-8")

    path = built / "lab" / "index.html"
    page = path.read_text(encoding="utf-8")
    # Without an icon from the start, browsers ask the top of the host for one.
    title = f'<title>{html.escape(settings["appName"])}</title><link rel="icon" href="favicon.ico">'
    page = page.replace("<title>JupyterLite</title>", title).replace("<html>", '<html lang="en">')
    page = page.replace("<script>", f"<script>\n{head}</script>\n<script>", 1)
    path.write_text(page, encoding="utf-8")


def _edition(notebook: dict[str, Any]) -> str:
    """A checksum of what is typed in it, as `typed` in static/revisions.js has it."""
    text = "\0".join(filter(None, ("".join(cell["source"]) for cell in notebook["cells"]))).encode()
    return f"{len(text)}-{zlib.crc32(text)}"


def _imported(notebooks: dict[str, Any], files: Files) -> set[str]:
    """The top-level modules that the notebooks and the Python files beside them import."""
    cells = (cell for notebook in notebooks.values() for cell in notebook["cells"])
    sources = [
        *("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"),
        *(data.decode(errors="replace") for name, data in files.items() if name.endswith(".py")),
    ]
    named = (one or many for source in sources for one, many in _IMPORT.findall(source))
    return {re.split(r"\W", part.strip())[0] for names in named for part in names.split(",")}


def _digest(files: Files) -> str:
    return digest(*files, *files.values())[:12]
