"""A Gradescope autograder: writing its archive, and, run as a module, grading inside it."""

import json
import secrets
import signal
import sys
from contextlib import nullcontext
from dataclasses import replace
from importlib import metadata
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import autograder
from autograder.authoring.bundles import library_files, requirements
from autograder.authoring.course import Course, read_course
from autograder.authoring.master import Master
from autograder.common.files import files_under, write_atomically, write_zip
from autograder.grading import Graded, Settings, grade_notebook
from autograder.intake import Sent, find_submissions
from autograder.notebooks import Unreadable, read_notebook
from autograder.notebooks.modules import Modules
from autograder.sandbox.guest import NOBODY, can_become
from autograder.sandbox.launch import children_as
from autograder.sandbox.limits import Limits
from so3ref.common.errors import UserError
from so3ref.exercises.marking import seed_from
from so3ref.exercises.marks import Mark
from so3ref.exercises.needs import COURSE_PACKAGES
from so3ref.exercises.report import as_text

PACKAGES = (
    "charset-normalizer",
    "landlockpy",
    "matplotlib",
    "numpy",
    "psutil",
    "pyseccomp",
    "scipy",
)
"""What the grader imports, and what the course lets an answer import."""

_SETTINGS = "settings.json"
_COURSE = "course-folder"
_CLOSED = ("source", "results", "submission", "submission_metadata.json")
# Gradescope gives 768 MB by default. A child can briefly hold twice this, beside the grader.
_MEMORY_MB = 256


def write_autograder(course: Course, lesson: str, path: Path) -> None:
    """Writes the archive, with this very grader, the course and a new secret in it."""
    here = Path(__file__).parent
    # A checkout on Windows may have line endings that bash cannot run.
    files = {
        name: (here / name).read_bytes().replace(b"\r\n", b"\n")
        for name in ("setup.sh", "run_autograder")
    }
    files["requirements.txt"] = "".join(f"{line}\n" for line in _packages(course[lesson])).encode()
    files[_SETTINGS] = json.dumps({"lesson": lesson, "secret": secrets.token_hex(16)}).encode()
    files |= library_files("lib")
    # The other assignments go along so that a student who sends one of them is told which it is.
    # Not those whose solutions would have to go along too.
    going = (m for m in course.masters.values() if m.name == lesson or not m.tests_need_solutions)
    lean = course.with_only(master.for_grading() for master in going)
    files |= {f"{_COURSE}/{name}": data for name, data in lean.as_files().items()}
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
    return list(dict.fromkeys([*(ours[name] for name in PACKAGES), *lines]))


def grade_submission(root: Path, cpu_seconds: float = Limits.cpu_seconds) -> None:
    """Grades `root`/submission into `root`/results/results.json."""
    stored = json.loads((root / "source" / _SETTINGS).read_bytes())
    closed = tuple(root / name for name in _CLOSED if (root / name).exists())
    for path in closed:
        path.chmod(path.stat().st_mode & 0o700)
    limits = Limits(cpu_seconds=cpu_seconds, memory_mb=_MEMORY_MB)
    course = read_course(root / "source" / _COURSE)
    settings = Settings(seed_from(stored["secret"]), limits, closed, course, stored["lesson"])
    apart = can_become(NOBODY)
    print(
        f"Student code runs as user {NOBODY}, to whom the autograder and the results are closed."
        if apart
        else "Student code runs as the autograder's own user, because no other one is to be had."
    )
    with TemporaryDirectory() as scratch, children_as(NOBODY) if apart else nullcontext():
        results = _results(root / "submission", Path(scratch), stored["lesson"], settings)
    if cpu_seconds < Limits.cpu_seconds:
        results["output"] += (
            f"\nGrading did not finish at first, so it was done again with a time limit of "
            f"{cpu_seconds:g} s. Look for a loop that never ends, and submit again."
        )
    write_atomically(root / "results" / "results.json", json.dumps(results, indent=1).encode())


def _results(submission: Path, scratch: Path, lesson: str, settings: Settings) -> dict[str, Any]:
    try:
        # Seen from above, it is one student's folder, and not a class with a file for each.
        others = set(submission.parent.iterdir()) - {submission}
        intake = find_submissions(submission.parent, scratch, exclude=others)
    except UserError as error:
        return _not_graded(lesson, [str(error).replace(str(submission.parent), "The submission")])
    causes = [f"{refusal.name}: {refusal.cause}." for refusal in intake.refused]
    started: dict[Sent, int] = {}
    for sent in intake.files:
        try:
            work = read_notebook(
                sent.path.read_bytes(), sent.filename, settings.course.templates, lesson
            )
        except Unreadable as error:
            causes.append(f"{sent.origin}: {error.cause}")
            continue
        if work.lesson == lesson:
            started[sent] = len(work.answers)
        else:
            causes.append(f"{sent.origin}: this is lesson {work.lesson}.")
    if not started:
        return _not_graded(lesson, causes)
    # Of several notebooks, the one with the most answers counts, and then the last by name.
    sent = max(started, key=lambda sent: (started[sent], sent.origin))
    settings = replace(settings, helpers={name: path.read_bytes() for name, path in sent.helpers})
    graded = grade_notebook(sent.path.read_bytes(), sent.filename, settings)
    return _graded(sent, graded, len(settings.course[lesson].written))


def _not_graded(lesson: str, causes: list[str]) -> dict[str, Any]:
    """Gradescope shows a student no message unless there is a score, so this one is 0."""
    lines = ["Nothing was graded.", *causes, f"Submit again, with your notebook {lesson}.ipynb."]
    return {"score": 0, "output": "\n".join(lines), "output_format": "text", "tests": []}


def _graded(sent: Sent, graded: Graded, written: int) -> dict[str, Any]:
    for line in (*graded.remarks, *graded.unenforced):
        print(line)  # Gradescope shows this to the instructor alone.
    for exercise, names in graded.lacking.items():
        print(f"{exercise} lost points, and needs {', '.join(names)}, which is not installed.")
    by_hand = (
        f" The written {'questions are' if written > 1 else 'question is'} marked by a person."
    )
    return {
        "output": f"Graded {sent.origin}.{by_hand if written else ''}",
        "output_format": "text",
        "tests": [_test(mark) for mark in graded.marks],
    }


def _test(mark: Mark) -> dict[str, Any]:
    return {
        "name": mark.exercise,
        "score": mark.points,
        "max_score": mark.max_points,
        "status": "passed" if mark.points == mark.max_points else "failed",
        "output": as_text(mark),
        "output_format": "text",
        "visibility": "visible",
    }


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("This attempt ran out of time."))
    grade_submission(Path(sys.argv[1]), *map(float, sys.argv[2:]))
