"""The part of a Pyodide distribution that a site carries."""

import gzip
import hashlib
import json
import re
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any

from jupyterlite_pyodide_kernel.constants import PYODIDE_PYTHON_VERSION, PYODIDE_VERSION

from autograder.common.files import Files
from so3ref.common.errors import UserError

LOCK = "pyodide-lock.json"
_WASM = "pyodide.asm.wasm"
_CORE = ("pyodide.mjs", "pyodide.asm.mjs", _WASM, "python_stdlib.zip")
_NEEDED = ("ipython", "matplotlib", "micropip", "numpy", "scipy", "typing-extensions")
_ADVICE = (
    f"Download pyodide-{PYODIDE_VERSION}.tar.bz2 from "
    f"https://github.com/pyodide/pyodide/releases/tag/{PYODIDE_VERSION}, unpack it, and name the "
    "folder that comes out."
)


def pyodide_files(folder: Path, imported: Collection[str]) -> Files:
    """The interpreter, and the packages for the lessons and for the modules `imported`.

    A full release has hundreds of packages more, which few hosts have room for.
    """
    folder = _top(folder)
    lock = _chosen(folder, imported)
    files = {name: (folder / name).read_bytes() for name in _CORE}
    # The largest download by far, and a plain server does not compress. The loader unpacks it.
    files[f"{_WASM}.packed"] = gzip.compress(files.pop(_WASM), 4, mtime=0)
    for package in lock["packages"].values():
        files[package["file_name"]] = (folder / package["file_name"]).read_bytes()
    return files | {LOCK: json.dumps(lock).encode()}


def _top(folder: Path) -> Path:
    """The release unpacks into a folder `pyodide`, and people name the one around it too."""
    for each in (folder, folder / "pyodide"):
        if (each / LOCK).is_file():
            return each
    raise UserError(f"{folder} is no Pyodide distribution: it has no {LOCK}. {_ADVICE}")


def _chosen(folder: Path, imported: Collection[str]) -> dict[str, Any]:
    """The lock file, with only the packages to carry. All their files are there, and whole."""
    try:
        lock = json.loads((folder / LOCK).read_bytes())
        python = ".".join(lock["info"]["python"].split(".")[:2])
        if python != PYODIDE_PYTHON_VERSION:
            raise UserError(
                f"The Pyodide in {folder} has Python {python}, and JupyterLite's kernel needs "
                f"{PYODIDE_PYTHON_VERSION}. {_ADVICE}"
            )
        known = {_plain(name): package for name, package in lock["packages"].items()}
        asked = [name for name, each in known.items() if set(each["imports"]) & set(imported)]
        kept = _with_dependencies([*_NEEDED, *asked], known, folder)
        sums = {each["file_name"]: each["sha256"] for each in kept.values()}
    except (ValueError, LookupError, TypeError, AttributeError):
        raise UserError(f"{folder / LOCK} is not Pyodide's list of packages. {_ADVICE}") from None
    if missing := [name for name in (*_CORE, *sums) if not (folder / name).is_file()]:
        more = f" and {len(missing) - 1} more files" if missing[1:] else ""
        raise UserError(
            f"{folder} lacks {missing[0]}{more}. The pyodide-core release and the npm package "
            f"have no packages. {_ADVICE}"
        )
    for name, digest in sums.items():
        if hashlib.sha256((folder / name).read_bytes()).hexdigest() != digest:
            raise UserError(f"{folder / name} is damaged: {LOCK} has another checksum. {_ADVICE}")
    return {"info": lock["info"], "packages": kept}


def _with_dependencies(names: Iterable[str], known: dict[str, Any], folder: Path) -> dict[str, Any]:
    kept: dict[str, Any] = {}
    waiting = list(names)
    while waiting:
        name = _plain(waiting.pop())
        if name not in known:
            raise UserError(f"The Pyodide in {folder} has no {name}. {_ADVICE}")
        if name not in kept:
            kept[name] = known[name]
            waiting += known[name]["depends"]
    return dict(sorted(kept.items()))


def _plain(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name).lower()
