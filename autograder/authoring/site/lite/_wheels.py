"""The packages that Pyodide lacks, as wheels and as entries for its lock file.

They come from this environment, so a build needs no network, and each widget's Python is of the
same version as its JavaScript.
"""

import hashlib
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path
from typing import Any
from urllib.parse import quote

from autograder.authoring.wheel import WHEEL
from autograder.common.files import Files, zipped

# Each package with those that it imports.
_INSTALLED = {
    "anywidget": ["ipywidgets", "psygnal", "typing-extensions"],
    "comm": ["traitlets"],
    "ipython-pygments-lexers": ["pygments"],
    "ipywidgets": ["comm", "ipython"],
    "psygnal": ["typing-extensions"],
}
_KERNEL = {
    "ipykernel": ["comm"],
    "piplite": ["micropip"],
    "pyodide-kernel": ["ipykernel", "ipython", "ipython-pygments-lexers", "piplite"],
}


def added_packages(ours: tuple[str, bytes], kernel: Path) -> tuple[Files, dict[str, Any]]:
    """The files, and the entries that name them. `kernel` is the folder of its extension."""
    files, entries = {}, {}
    for name, depends, (file, data) in _wheels(ours, kernel):
        digest = hashlib.sha256(data).hexdigest()
        # No cache can hold another file under this path.
        path = f"wheels/{digest[:12]}/{file.replace('+', '_')}"
        files[path] = data
        entries[name] = {
            "name": name,
            "version": file.split("-")[1],
            "file_name": quote(path),
            "sha256": digest,
            "depends": depends,
            "imports": [name.replace("-", "_")],
            "install_dir": "site",
            "package_type": "package",
        }
    return files, entries


def _wheels(
    ours: tuple[str, bytes], kernel: Path
) -> Iterator[tuple[str, list[str], tuple[str, bytes]]]:
    yield "so3ref", ["numpy"], ours
    for name, depends in _INSTALLED.items():
        yield name, depends, _repacked(name)
    for name, depends in _KERNEL.items():
        path = next(kernel.rglob(f"{name.replace('-', '_')}-*.whl"))
        yield name, depends, (path.name, path.read_bytes())


def _repacked(name: str) -> tuple[str, bytes]:
    """Its Python alone. Where psygnal is compiled, the source lies beside the binaries."""
    installed = metadata.distribution(name)
    module = name.replace("-", "_")
    top = Path(str(installed.locate_file("")))
    files = {
        path.relative_to(top).as_posix(): path.read_bytes()
        for path in sorted([*top.glob(f"{module}.py"), *top.glob(f"{module}/**/*.py")])
        if "tests" not in path.relative_to(top).parts
    }
    stem = f"{module}-{installed.version}"
    about = {"METADATA": (installed.read_text("METADATA") or "").encode(), "WHEEL": WHEEL.encode()}
    about |= {p.name: p.read_binary() for p in installed.files or () if p.stem == "LICENSE"}
    files |= {f"{stem}.dist-info/{each}": data for each, data in about.items()}
    return f"{stem}-py3-none-any.whl", zipped(files)
