"""The site's tools are an optional extra."""

import json
import sys
from importlib import metadata, util
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

from so3ref.common.errors import UserError

MATHJAX = "sphinx-mathjax-offline"
_MODULES = (
    "sphinx",
    "myst_nb",
    "sphinx_book_theme",
    MATHJAX,
    "jupyterlite_core",
    "jupyterlite_pyodide_kernel",
)


def require_tools() -> None:
    if missing := [name.replace("_", "-") for name in _MODULES if not util.find_spec(name)]:
        raise UserError(
            f"`so3 site` needs tools that are not installed: {', '.join(missing)}. To get them:\n"
            f'  "{sys.executable}" -m pip install {_project()}'
        )


def _project() -> str:
    """By its path, since the package of that name in the public index is not ours."""
    checkout = Path(__file__).resolve().parents[3]
    if (checkout / "course.toml").is_file():
        return f'-e "{checkout}[site]"'
    record = json.loads(metadata.distribution("so3ref").read_text("direct_url.json") or "{}")
    address = urlsplit(record.get("url", ""))
    origin = Path(url2pathname(address.path))
    if address.scheme == "file" and origin.exists():
        return f'"{origin}[site]"'
    return '"PATH[site]"\nPATH is the folder or the wheel that you installed so3ref from.'
