"""The student kit.

Its notebooks travel inside the package, and `so3 lab` copies them out. Nothing in the archive
has the name of a file that a student edits, so a newer kit can be unzipped over an older one.
"""

import json
import re
from collections.abc import Sequence
from pathlib import Path

import so3ref
from autograder.authoring.bundles import STUDENT_REQUIREMENTS, library_files, licence, requirements
from autograder.authoring.course import Course, shipped_course
from autograder.common.files import Files, files_under, write_zip
from so3ref.workspace.course_files import ORDER

FOLDER = "so3-kit"

_PYPROJECT = """\
[build-system]
requires = ["hatchling"]
build-backend = "hatchling.build"

[project]
name = "so3ref"
version = "{version}"
description = "An interactive Jupyter course on 3D rotations: the student kit"
requires-python = ">=3.11"
dependencies = {dependencies}

[project.scripts]
so3 = "so3ref.workspace.lab:main"

[tool.hatch.build]
ignore-vcs = true
packages = ["so3ref"]
"""

_README = """\
# {title}

You need Python 3.11 or newer. Open a terminal in this folder. On macOS or Linux, run:

    python3 -m venv .venv && .venv/bin/pip install . && .venv/bin/so3 lab

On Windows, run these one by one:

    py -m venv .venv
    .venv\\Scripts\\pip install .
    .venv\\Scripts\\so3 lab

JupyterLab opens at the first lesson. Next time, the last command is enough.

- Your notebooks are in the folder `so3-course`, which that command makes. To hand in a lesson,
  save it and upload its `.ipynb` file from there.
- When you get a newer kit, unzip it over this one and run all the commands again. Your work
  stays as it is. If a lesson that you have begun was revised, the new version appears beside it.
- [MANUAL.md](MANUAL.md) says how to check your work, draw, hand in and get out of trouble.

Lessons in this kit: {lessons}.
"""


def _manual() -> Files:
    """With its pictures, and without its links to the other pages, which the kit lacks."""
    docs = shipped_course().root / "docs"
    text = (docs / "students.md").read_text(encoding="utf-8")
    pictures = {name: (docs / name).read_bytes() for name in re.findall(r' src="(.+?)"', text)}
    text = re.sub(r"\[([^][]+)\]\([\w./]+\.md(#[\w-]+)?\)", r"\1", text)
    return {"MANUAL.md": text.encode(), **pictures}


def write_kit(path: Path, course: Course, lessons: Sequence[str]) -> None:
    # The kit brings its own JupyterLab, in which the widgets of ipywidgets 7 do not load.
    front_end = [requirements()[name] for name in ("ipywidgets", "jupyterlab")]
    others = [line for line in STUDENT_REQUIREMENTS if not line.startswith("ipywidgets")]
    needed = json.dumps([*others, *front_end])
    texts = {
        "README.md": _README.format(title=course.settings.title, lessons=", ".join(lessons)),
        "pyproject.toml": _PYPROJECT.format(version=so3ref.__version__, dependencies=needed),
        "LICENSE": licence(),
    }
    files = {f"{FOLDER}/{name}": text.encode() for name, text in texts.items() if text}
    files |= {f"{FOLDER}/{name}": data for name, data in _manual().items()}
    notebooks = f"{FOLDER}/so3ref/_course"
    for lesson in lessons:
        files |= files_under(course.built / lesson, f"{notebooks}/{lesson}")
    files[f"{notebooks}/{ORDER}"] = "".join(f"{lesson}\n" for lesson in lessons).encode()
    write_zip(path, files | library_files(FOLDER))
