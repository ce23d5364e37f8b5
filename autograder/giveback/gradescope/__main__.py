"""Grades one submission on Gradescope's machine. `run_autograder` starts it."""

import json
import signal
import sys
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from autograder.authoring.course import read_course
from autograder.giveback.gradescope import COURSE, SETTINGS
from autograder.grading import Graded, Settings, grade_notebook
from autograder.intake import Sent, find_submissions
from autograder.notebooks import Unreadable, read_notebook
from autograder.sandbox.guest import NOBODY, can_become
from autograder.sandbox.launch import children_as
from autograder.sandbox.limits import Limits
from so3ref.common.atomic import write_atomically
from so3ref.common.errors import UserError
from so3ref.exercises.marking import seed_from
from so3ref.exercises.marks import Mark
from so3ref.exercises.report import as_text

_CLOSED = ("source", "results", "submission", "submission_metadata.json")
# Gradescope gives 768 MB by default. A child can briefly hold twice this, beside the grader.
_MEMORY_MB = 256


def grade_submission(root: Path, cpu_seconds: float = Limits.cpu_seconds) -> None:
    """Grades `root`/submission into `root`/results/results.json."""
    stored = json.loads((root / "source" / SETTINGS).read_bytes())
    closed = tuple(root / name for name in _CLOSED if (root / name).exists())
    for path in closed:
        path.chmod(path.stat().st_mode & 0o700)
    limits = Limits(cpu_seconds=cpu_seconds, memory_mb=_MEMORY_MB)
    course = read_course(root / "source" / COURSE)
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
