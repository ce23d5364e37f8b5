"""Sets up the kernel of a course's site, which runs in the browser. The site's loader calls it."""

import ast
import hashlib
import importlib
import io
import json
import os
import re
import sys
import sysconfig
import time
import zipfile
from collections.abc import Callable, Mapping, Sequence
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from typing import Any
from urllib.parse import quote

from so3ref.common.browser import download

_DRIVE = "/drive"
_LARGE = ("matplotlib", "mpl_toolkits", "pylab", "scipy")
_ASSIGNMENT = re.compile(r"""^use_assignment\(\s*["']([^"']+)""", re.MULTILINE)


def start(facts: str) -> None:
    """`facts` is JSON: the `packages` that can be had, and the assignments' `files` at `url`."""
    site = json.loads(facts)
    # Every look into the student's folder is a message to the page, so imports look there last.
    sys.path[:] = [path for path in sys.path if path]
    import pyodide_js
    import pyodide_kernel

    sys.path[:] = [*(path for path in sys.path if path), ""]
    sys.meta_path.append(OnDemand(site["packages"], pyodide_js.loadedPackages))
    shell = pyodide_kernel.ipython_shell
    shell.Completer.use_jedi = False  # Names are completed without it, and it is slow to load.
    for stream in (pyodide_kernel.stdout_stream, pyodide_kernel.stderr_stream):
        paced = Paced(stream.write)
        stream.write = paced.write
        shell.events.register("post_run_cell", paced.finish)
    put_off = PutOff(shell.user_ns)

    async def transform(lines: list[str]) -> list[str]:
        return put_off.taken_from(lines)

    def prepare(cell: Any) -> None:
        _bring_files(cell.raw_cell, site["url"], site["files"])
        put_off.import_for(cell.raw_cell)

    shell.kernel.lite_transform_manager.line_transforms.append(transform)
    shell.events.register("pre_run_cell", prepare)


class OnDemand:
    """Downloads a package when it is first imported.

    The kernel does that for the imports that it can see in a cell, and not for those in a module.
    """

    def __init__(self, packages: Mapping[str, Any], loaded: Any) -> None:
        self._packages, self._loaded = packages, loaded
        self._homes = {module: name for name, p in packages.items() for module in p["imports"]}
        self._libraries = (sysconfig.get_path("purelib"), sysconfig.get_path("stdlib"))

    def find_spec(self, module: str, path: object = None, target: object = None) -> Any:
        name = self._homes.get(module)
        if name is None or not (name in _LARGE or self._is_meant()):
            return None
        try:
            self._install(name)
        except OSError as error:
            raise ImportError(
                f"{name} could not be downloaded: {error}. Run the cell again when you are "
                "online. If you are, the site may have been updated: reload this page."
            ) from None
        importlib.invalidate_caches()
        found: ModuleSpec | None = PathFinder.find_spec(module)
        return found

    def _is_meant(self) -> bool:
        """Libraries try importing many packages that they can do without."""
        frame = sys._getframe(2)
        while frame.f_back and str(frame.f_globals.get("__name__")).startswith("importlib"):
            frame = frame.f_back
        is_ours = str(frame.f_globals.get("__name__")).startswith("so3ref.")
        return is_ours or not frame.f_code.co_filename.startswith(self._libraries)

    def _install(self, name: str) -> None:
        package = self._packages[re.sub(r"[-_.]+", "-", name).lower()]
        if getattr(self._loaded, package["name"], None):
            return
        for needed in package["depends"]:
            self._install(needed)
        data = download(package["file_name"])
        if hashlib.sha256(data).hexdigest() != package["sha256"]:
            raise OSError("the file has the wrong checksum")
        folder = "/usr/lib" if package["install_dir"] == "dynlib" else self._libraries[0]
        zipfile.ZipFile(io.BytesIO(data)).extractall(folder)
        setattr(self._loaded, package["name"], "default channel")


class PutOff:
    """Keeps the set-up cell's imports of SciPy and matplotlib until a cell uses what they bind.

    Those are 24 MB, and most of a lesson does without them.
    """

    def __init__(self, namespace: dict[str, Any]) -> None:
        self._namespace = namespace
        self._waiting: dict[str, set[str]] = {}

    def taken_from(self, lines: list[str]) -> list[str]:
        """A cell's lines, blank where the set-up cell has such an import on lines of its own."""
        try:
            statements = ast.parse(cell).body if _ASSIGNMENT.search(cell := "".join(lines)) else []
        except SyntaxError:
            return lines
        for each in statements:
            rows = range(each.lineno - 1, each.end_lineno or each.lineno)
            if (names := _bound_by_large(each)) and not any(";" in lines[row] for row in rows):
                self._waiting[ast.unparse(each)] = names
                lines = ["\n" if row in rows else line for row, line in enumerate(lines)]
        return lines

    def import_for(self, cell: str) -> None:
        words = set(re.findall(r"\w+", cell))
        for statement, names in list(self._waiting.items()):
            if names & words:
                exec(statement, self._namespace)
                del self._waiting[statement]


def _bound_by_large(statement: ast.stmt) -> set[str]:
    if isinstance(statement, ast.ImportFrom):
        modules = [statement.module or ""]
    elif isinstance(statement, ast.Import):
        modules = [each.name for each in statement.names]
    else:
        return set()
    names = {each.asname or each.name.partition(".")[0] for each in statement.names}
    is_large = all(module.partition(".")[0] in _LARGE for module in modules)
    return names if is_large and "*" not in names else set()


class Paced:
    """Keeps a loop that prints from freezing the page, where the way out of the loop is."""

    PROMPT_WRITES, MOST_CHARACTERS, PAUSE = 400, 200_000, 0.5

    def __init__(self, send: Callable[[str], object]) -> None:
        self._send = send
        self._held: list[str] = []
        self._writes = self._characters = 0
        self._sent = 0.0

    def write(self, text: str) -> int:
        if self._characters <= self.MOST_CHARACTERS:
            self._writes += 1
            self._characters += len(text)
            self._held.append(text[: self.MOST_CHARACTERS])
            is_full = self._characters > self.MOST_CHARACTERS
            if is_full:
                self._held.append("\n[The rest of what this cell prints is not shown.]\n")
            is_due = time.monotonic() > self._sent + self.PAUSE
            if is_full or is_due or self._writes <= self.PROMPT_WRITES:
                self._flush()
        return len(text)

    def finish(self, _: object = None) -> None:
        self._flush()
        self._writes = self._characters = 0

    def _flush(self) -> None:
        if self._held:
            self._send("".join(self._held))
            self._held, self._sent = [], time.monotonic()


def _bring_files(cell: str, url: str, files: Mapping[str, Sequence[str]]) -> None:
    """Give the set-up cell its assignment's files, where the kernel cannot see the page's.

    That takes a service worker, which browsers allow only on https and on localhost.
    """
    if (found := _ASSIGNMENT.search(cell)) and not Path(_DRIVE).exists():
        folder = Path.home() / found[1]
        folder.mkdir(exist_ok=True)
        os.chdir(folder)
        for name in files.get(found[1], ()):
            if not (folder / name).exists():
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).write_bytes(download(url + quote(f"{found[1]}/{name}")))
        importlib.invalidate_caches()
