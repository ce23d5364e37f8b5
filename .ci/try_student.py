"""Tries the student's package in an environment as old as its floors allow.

    .venv/bin/python .ci/try_student.py [ASSIGNMENT...]

It is installed as a notebook says, from a site on this machine, and must replace nothing. Then a
few assignments run in an old kernel with their model solutions. It needs Python 3.11, the last
for which all those versions have wheels.
"""

import functools
import http.server
import json
import os
import re
import subprocess
import sys
import tempfile
import threading
import venv
from dataclasses import replace
from pathlib import Path

from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import KernelManager
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_notebook

import so3ref
from autograder.authoring import cells
from autograder.authoring.bundles import STUDENT_REQUIREMENTS
from autograder.authoring.course import shipped_course
from autograder.authoring.wheel import package_files

# Colab's kernel, and what matplotlib 3.6 needs of its neighbours.
HOST = ["ipykernel==6.17.1", "ipython==7.34.0", "matplotlib-inline==0.1.6", "pyparsing<3.1"]
# ipywidgets 7 asks for any `notebook`. The newest would bring JupyterLab, and so hide it if we did.
HOST += ["notebook==6.4.13"]
SLIP = """
def RotZ(t):
    return np.array([[np.cos(t), np.sin(t), 0], [np.sin(t), np.cos(t), 0], [0, 0, 1]])
check(RotZ)"""


class QuietFiles(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_: object) -> None:
        pass


def pip(python: Path, *arguments: str) -> None:
    command = [sys.executable, "-m", "pip", "--python", python, *arguments]
    subprocess.run([*command, "--quiet", "--no-compile"], check=True)


def installed(python: Path) -> set[str]:
    """Each package as NAME-VERSION."""
    return {path.stem for path in python.parents[1].glob("lib/*/site-packages/*.dist-info")}


def install_from_site(python: Path, folder: Path, lessons: list[str]) -> None:
    handler = functools.partial(QuietFiles, directory=folder)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        course = shipped_course()
        settings = replace(course.settings, site=f"http://127.0.0.1:{server.server_port}/")
        for name, data in package_files(replace(course, settings=settings), lessons).items():
            (folder / name).write_bytes(data)
        before = installed(python)
        pip(python, *settings.install_line.split()[1:])
        server.shutdown()
    changed = before ^ installed(python)
    if {line.partition("-")[0] for line in changed} != {"so3ref"}:
        sys.exit(f"Installing should change so3ref alone, and changed {sorted(changed)}.")


def outputs(python: Path, folder: Path, sources: list[str]) -> str:
    """All that the cells show. An error in one is raised."""

    class OldKernel(KernelManager):
        kernel_spec = KernelSpec(argv=[str(python), "-m", "ipykernel", "-f", "{connection_file}"])

    notebook = new_notebook(cells=[*map(new_code_cell, sources)])
    resources = {"metadata": {"path": str(folder)}}
    NotebookClient(notebook, km=OldKernel(), resources=resources).execute(cleanup_kc=True)
    return json.dumps([cell.outputs for cell in notebook.cells])


def try_assignments(python: Path, folder: Path, names: list[str]) -> None:
    sources = []
    for name in names:
        master = shipped_course()[name]
        for file, data in master.given_files.items():
            (folder / file).write_bytes(data)
        sources += [cell["source"] for cell in master.solved["cells"] if cells.is_code(cell)]
    # For the code that those do not reach.
    code = "".join(path.read_text("utf-8") for path in Path(so3ref.__file__).parent.rglob("*.py"))
    if re.search(r"\w\.mT\b|[)\]]\.mT\b", code):
        sys.exit("so3ref uses .mT, which NumPy 1.26 lacks.")
    used = sorted(set(re.findall(r"\bnp\.(?:linalg\.)?\w+(?=\()", code)))
    shown = outputs(python, folder, [*sources, SLIP, f"_ = {', '.join(used)}"])
    wanted = [rf"{name}: (\d+) of \1 points so far" for name in names]
    for pattern in [*wanted, r"jupyter\.widget-view", "your line 3"]:
        if not re.search(pattern, shown):
            sys.exit(f"The notebooks never showed {pattern}.")


def main() -> None:
    names = shipped_course().choose(sys.argv[1:] or ["00_start", "set1_rotations"])
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        venv.create(folder / "env")
        python = folder / "env" / "bin" / "python"
        os.environ.update(IPYTHONDIR=scratch, SO3_DATA=scratch)
        floors = [line.replace(">=", "==") for line in STUDENT_REQUIREMENTS]
        pip(python, "install", *floors, *HOST)
        install_from_site(python, folder, names[:1])
        install_from_site(python, folder, list(shipped_course().masters))  # An updated site.
        if any(each.startswith("jupyterlab-") for each in installed(python)):
            sys.exit("The environment has JupyterLab, so this trial cannot tell who asked for it.")
        try_assignments(python, folder, names)
    print(f"{', '.join(names)} ran on {', '.join(floors)}.")


if __name__ == "__main__":
    main()
