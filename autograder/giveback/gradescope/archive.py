"""Writes the archive that an instructor uploads to Gradescope."""

import json
import secrets
import sys
from importlib import metadata
from pathlib import Path

import autograder
from autograder.authoring.bundles import library_files, requirements
from autograder.authoring.course import Course
from autograder.authoring.master import Master
from autograder.common.files import files_under, write_zip
from autograder.giveback.gradescope import COURSE, SETTINGS
from autograder.notebooks.modules import Modules
from so3ref.exercises.needs import COURSE_PACKAGES

# What the grader imports, and what the course lets an answer import.
_PACKAGES = (
    "charset-normalizer",
    "landlockpy",
    "matplotlib",
    "numpy",
    "psutil",
    "pyseccomp",
    "scipy",
)


def write_autograder(course: Course, lesson: str, path: Path) -> None:
    """Writes the archive, with this very grader, the course and a new secret in it."""
    here = Path(__file__).parent
    # A checkout on Windows may have line endings that bash cannot run.
    files = {
        name: (here / name).read_bytes().replace(b"\r\n", b"\n")
        for name in ("setup.sh", "run_autograder")
    }
    files["requirements.txt"] = "".join(f"{line}\n" for line in _packages(course[lesson])).encode()
    files[SETTINGS] = json.dumps({"lesson": lesson, "secret": secrets.token_hex(16)}).encode()
    files |= library_files("lib")
    # The other assignments go along so that a student who sends one of them is told which it is.
    # Not those whose solutions would have to go along too.
    going = (m for m in course.masters.values() if m.name == lesson or not m.tests_need_solutions)
    lean = course.with_only(master.for_grading() for master in going)
    files |= {f"{COURSE}/{name}": data for name, data in lean.as_files().items()}
    package = Path(autograder.__file__).parent
    files |= files_under(package, "lib/autograder", without={"_course"})
    write_zip(path, files, mode=0o600)


def _packages(master: Master) -> list[str]:
    """Ours, and those of the installed ones that the assignment and its modules import."""
    code = [each for cell in master.source.code for each in cell]
    modules = Modules((), master.files)
    code += (each for module in modules.loaded_by(code).values() for each in module)
    ours, lines = requirements(), []
    if others := modules.outside(code) - COURSE_PACKAGES - sys.stdlib_module_names:
        owners = metadata.packages_distributions()
        names = {name for module in others for name in owners.get(module, ())} - {"so3ref"}
        lines = [ours.get(name.lower(), name) for name in sorted(names)]
    return list(dict.fromkeys([*(ours[name] for name in _PACKAGES), *lines]))
