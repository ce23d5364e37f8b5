"""The library and its requirements, for an archive to carry, from a checkout or a wheel."""

import re
import tomllib
from importlib import metadata
from pathlib import Path

import so3ref
from autograder.common.files import Files, files_under
from so3ref.workspace.course_files import course_folder

_LIBRARY = Path(so3ref.__file__).parent

STUDENT_REQUIREMENTS = (
    "anywidget>=0.9",
    "ipywidgets>=7.6",
    "matplotlib>=3.6",
    "numpy>=1.26",
    "pooch>=1.6",
    "scipy>=1.11.1",
    "tqdm>=4.64",
)
"""What the lessons need of a Jupyter that is already there. CI tries them on these floors."""


def library_files(folder: str = "") -> Files:
    """so3ref as a wheel installs it, without any notebook."""
    return files_under(_LIBRARY, f"{folder}/so3ref".lstrip("/"), without={"_course"})


def licence() -> str:
    return metadata.distribution("so3ref").read_text("licenses/LICENSE") or ""


def requirements() -> dict[str, str]:
    """What the project depends on, by package name, extras aside."""
    if _LIBRARY in course_folder().parents:
        lines = [line for line in metadata.requires("so3ref") or () if "extra ==" not in line]
    else:  # The record of an editable installation lags behind the checkout.
        project = (_LIBRARY.parent / "pyproject.toml").read_text(encoding="utf-8")
        lines = tomllib.loads(project)["project"]["dependencies"]
    return {re.split(r"[^\w.-]", line)[0].lower(): line for line in lines}
