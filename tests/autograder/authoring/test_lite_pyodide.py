"""What a site takes from a Pyodide folder. The folders here are simulated, with tiny files."""

import gzip
import hashlib
import json
import re

import pytest

from autograder.authoring.course import shipped_course
from autograder.authoring.site.lite import write_lite
from autograder.authoring.site.lite._app import PYODIDE_CDN_URL, _imported
from autograder.authoring.site.lite._pyodide import pyodide_files
from so3ref.common.errors import UserError

LOCK = "pyodide-lock.json"
DEPENDS = {
    "ipython": ["prompt_toolkit"],
    "matplotlib": ["numpy"],
    "micropip": [],
    "mpmath": [],
    "numpy": [],
    "pandas": ["numpy"],
    "prompt-toolkit": [],
    "scipy": ["numpy"],
    "sympy": ["mpmath"],
    "typing-extensions": [],
}


def release(folder, python="3.14.2", without=()):
    folder.mkdir(parents=True)
    for name in ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip"):
        (folder / name).write_text(name)
    packages = {}
    for name in DEPENDS.keys() - set(without):
        (folder / f"{name}.whl").write_text(name)
        packages[name] = {
            "file_name": f"{name}.whl",
            "sha256": hashlib.sha256(name.encode()).hexdigest(),
            "imports": [name],
            "depends": DEPENDS[name],
        }
    (folder / LOCK).write_text(json.dumps({"info": {"python": python}, "packages": packages}))
    return folder


def test_of_a_full_release_it_carries_what_the_course_imports(tmp_path):
    release(tmp_path / "pyodide")
    files = pyodide_files(tmp_path, {"sympy", "os"})
    carried = DEPENDS.keys() - {"pandas"}
    assert json.loads(files[LOCK])["packages"].keys() == carried
    assert {name for name in files if name.endswith(".whl")} == {f"{n}.whl" for n in carried}
    assert gzip.decompress(files["pyodide.asm.wasm.packed"]) == b"pyodide.asm.wasm"


def test_by_default_pyodide_comes_from_its_official_source():
    """The form of the address is that in Pyodide's own pyodide.mjs."""
    assert re.fullmatch(r"https://cdn\.jsdelivr\.net/pyodide/v[\d.]+/full", PYODIDE_CDN_URL)


def test_imports_are_found_in_cells_and_in_files():
    code = {
        "cell_type": "code",
        "source": ["import a.b as c, d\n", "def f():\n  from e.f import g"],
    }
    text = {"cell_type": "markdown", "source": "import prose"}
    files = {"x/help.py": b"from h import i", "x/data.txt": b"import data"}
    assert _imported({"x": {"cells": [code, text]}}, files) == {"a", "d", "e", "h"}


@pytest.mark.parametrize(
    ("made", "spoil", "words"),
    [
        ({}, lambda folder: (folder / LOCK).unlink(), "is no Pyodide distribution"),
        ({}, lambda folder: (folder / LOCK).write_text("<html>"), "is not Pyodide's list"),
        ({}, lambda folder: (folder / LOCK).write_text("[]"), "is not Pyodide's list"),
        ({}, lambda folder: (folder / "numpy.whl").unlink(), "lacks numpy.whl"),
        ({}, lambda folder: (folder / "pyodide.asm.wasm").unlink(), "lacks pyodide.asm.wasm"),
        ({}, lambda folder: (folder / "scipy.whl").write_text("cut"), "scipy.whl is damaged"),
        ({"python": "3.13.2"}, str, "has Python 3.13, and JupyterLite's kernel needs 3.14"),
        ({"without": ["scipy"]}, str, "has no scipy"),
    ],
)
def test_a_wrong_folder_is_refused_before_anything_is_written(tmp_path, made, spoil, words):
    folder = release(tmp_path / "download", **made)
    spoil(folder)
    with pytest.raises(UserError, match=r"Download pyodide-[\d.]+tar\.bz2") as refusal:
        write_lite(shipped_course(), ["00_start"], tmp_path / "site", folder)
    assert words in str(refusal.value)
    assert not (tmp_path / "site").exists()
