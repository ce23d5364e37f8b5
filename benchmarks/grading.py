"""`so3 grade` beside stock nbgrader, where its time goes, and how it grows with the class. Linux.

    python benchmarks/grading.py [--students 12] [--sizes 100 1000] [--only PART ...]

The parts are `right` and `mixed`, which compare with nbgrader, and `profile` and `scaling`. In the
`right` class every answer is right, by varied methods. The others have wrong answers to diagnose.

Each simulated student sends one notebook for each lesson of Part I, and no two files are alike.
Every timed run is a whole command that starts from an empty folder, with bytecode compiled.
A machine's speed drifts, so a long run is compared with the mean of short ones on either side.

Stock nbgrader grades one notebook at a time, and `so3 grade` uses every core. So there are three
ratios: as an instructor runs them, with both held to one core's worth of work (CPU time, children
included), and with `so3 grade` pinned to a single core while nbgrader may use them all.
"""

import argparse
import compileall
import csv
import os
import platform
import resource
import shutil
import sqlite3
import subprocess
import sys
import sysconfig
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from statistics import mean
from typing import Any
from unittest.mock import patch

import autograder
import so3ref
from autograder import grading
from autograder.authoring.course import shipped_course
from autograder.authoring.simulation.classes import write_class
from autograder.classroom import gradebook, results
from autograder.classroom.ledger import Ledger, sent_path, write_ledger
from autograder.classroom.secret import SECRET_FILE, class_secret
from autograder.common import workers
from autograder.reports import stock_folders, writing
from autograder.runs import arrivals, pools
from autograder.sandbox.session import Session
from so3ref.common.lessons import lesson_names
from so3ref.exercises import marking, trials

PART_ONE = [name for name in lesson_names() if name < "07"]
RUNS = 3
CONFIG = Path(__file__).parents[1] / "nbgrader_config.py"
# The `so3` command, followed by the peak memory of its main process.
SO3 = """
from autograder.cli import main
main(standalone_mode=False)
print(open("/proc/self/status").read().partition("VmHWM:")[2].split()[0])
"""


@dataclass(frozen=True)
class Timing:
    wall: float
    cpu: float
    output: str


def combined(how: Callable[[list[float]], float], runs: Sequence[Timing]) -> Timing:
    return Timing(how([run.wall for run in runs]), how([run.cpu for run in runs]), "")


def timed(command: Sequence[object], cwd: Path, *, one_core: bool = False) -> Timing:
    def cpu() -> float:
        return float(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]))

    pin = ["taskset", "--cpu-list", min(os.sched_getaffinity(0))] if one_core else []
    start, used = time.perf_counter(), cpu()
    done = subprocess.run([*map(str, [*pin, *command])], cwd=cwd, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr)
    return Timing(time.perf_counter() - start, cpu() - used, done.stdout)


def so3_grade(submitted: Path, out: Path, *, one_core: bool = False) -> Timing:
    command = [sys.executable, "-c", SO3, "grade", submitted, "--out", out]
    timing = timed(command, out.parent, one_core=one_core)
    if "not fully confined" in timing.output or "Could not be read" in timing.output:
        sys.exit(timing.output)
    return timing


def nbgrader(command: str, lessons: str, course: Path) -> Timing:
    return timed([sys.executable, "-m", "nbgrader", command, lessons], course)


def beside_stock(root: Path, students: int, *, faultless: bool) -> None:
    course, out = root / "stock", root / "ours"
    sent = course / "submitted"
    count = len(write_class(sent, students=students, lessons=PART_ONE, faultless=faultless))
    shutil.copy(CONFIG, course)
    class_secret(course)  # Both graders draw the same hidden inputs.
    for lesson in PART_ONE:
        shutil.copytree(shipped_course().root / "solutions" / lesson, course / "solutions" / lesson)
        nbgrader("generate_assignment", lesson, course)

    ours: list[Timing] = []
    pinned: list[Timing] = []

    def our_turn() -> None:
        for one_core in [True, *[False] * RUNS]:
            shutil.rmtree(out, ignore_errors=True)
            out.mkdir()
            shutil.copy(course / SECRET_FILE, out)
            (pinned if one_core else ours).append(so3_grade(sent, out, one_core=one_core))

    rows = {}
    our_turn()
    for step in ("autograde", "generate_feedback"):
        # One command for all lessons, so that nbgrader pays for starting only twice.
        rows[f"nbgrader {step}"] = nbgrader(step, "*", course)
        our_turn()
    stock, whole, single = (
        combined(sum, [*rows.values()]),
        combined(mean, ours),
        combined(mean, pinned),
    )

    print(f"\n{students} students, {count} notebooks, {'right' if faultless else 'mixed'} answers")
    print(f"{'':28}{'wall s':>9}{'CPU s':>9}{'notebooks/s':>13}")
    rows |= {"nbgrader, both": stock, "so3 grade": whole, "so3 grade on one core": single}
    for name, timing in rows.items():
        print(f"{name:28}{timing.wall:9.1f}{timing.cpu:9.1f}{count / timing.wall:13.2f}")
    print(f"Each run of so3 grade, in s: {', '.join(f'{run.wall:.1f}' for run in ours)}")
    print(
        f"Throughput of so3 grade over nbgrader: {stock.wall / whole.wall:.1f} times as run, "
        f"{stock.cpu / whole.cpu:.1f} per CPU second, {stock.wall / single.wall:.1f} on one core."
    )
    compare_marks(course, out)


def compare_marks(course: Path, ours: Path) -> None:
    query = f"SELECT student_id, cell.name, auto_score FROM grade AS mark {gradebook._WHOSE}"
    with closing(sqlite3.connect(course / "gradebook.db")) as db:
        theirs = {(student, cell): points for student, cell, points in db.execute(query)}
    with (ours / "grades.csv").open(encoding="utf-8", newline="") as file:
        marks = [row for row in csv.DictReader(file) if row["exercise"] != "written"]
    differing = [
        row
        for row in marks
        if float(row["points"]) != theirs[row["student"], f"test_{row['exercise']}"]
    ]
    short = sum(row["points"] != row["max_points"] for row in marks)
    print(f"{len(differing)} of {len(marks)} marks differ; {short} are below full marks.")
    for row in differing:
        print(" ", *row.values())


class Stopwatch:
    """Charges wall time to the innermost of the watched functions that is running."""

    def __init__(self) -> None:
        self.seconds: Counter[str] = Counter()
        self._running = ["the rest"]
        self._since = time.perf_counter()

    def watched(self, label: str, function: Callable[..., Any]) -> Callable[..., Any]:
        def watched(*args: Any, **kwargs: Any) -> Any:
            self._charge()
            self._running.append(label)
            try:
                return function(*args, **kwargs)
            finally:
                self._charge()
                self._running.pop()

        return watched

    def _charge(self) -> None:
        now = time.perf_counter()
        self.seconds[self._running[-1]] += now - self._since  # type: ignore[assignment]
        self._since = now


STEPS: dict[str, list[tuple[object, str]]] = {
    "finding and copying the files": [(arrivals, "take_in")],
    "reading notebooks": [(grading, "read_notebook")],
    "starting the child, and running the cells": [(Session, "_loaded_child")],
    "calling the student's functions": [(Session, "run")],
    "ending the child": [(Session, "__exit__")],
    "drawing inputs, once a worker": [(trials, "problems")],
    "judging results": [(marking.Marker, "mark")],
    "diagnosing mistakes": [(marking.Marker, "_diagnosed")],
    "storing and reading results": [(results, "write_result"), (writing, "read_standing")],
    "gradebook": [(gradebook, "record")],
    "marked notebooks, and pictures": [(stock_folders.StockFolders, "write_entry")],
    "feedback pages": [(writing, "write_feedback")],
    "class page and tables": [(writing, "write_class_page"), (writing, "write_tables")],
}


def profile(root: Path, students: int) -> None:
    """The steps of a run, one after another in this process."""
    files = write_class(root / "sent", students=students, lessons=PART_ONE)
    start = so3_grade(files[0], root / "single")
    settings, folder, ledger = grading.Settings(), root / "class", Ledger()
    grading.grade_notebook(files[0].read_bytes(), files[0].name, settings)  # Starts the server.
    watch, by_lesson = Stopwatch(), dict.fromkeys(PART_ONE, 0.0)
    with ExitStack() as patches:
        patches.enter_context(patch.object(workers, "all_cores", lambda: 1))
        for label, places in STEPS.items():
            for owner, name in places:
                watched = watch.watched(label, getattr(owner, name))
                patches.enter_context(patch.object(owner, name, watched))
        arrivals.take_in(root / "sent", folder, ledger, settings.course, arrivals.Asked())
        write_ledger(folder, ledger)
        for attempt in ledger.attempts:
            began, data = time.perf_counter(), sent_path(folder, attempt.content).read_bytes()
            result = pools.grade_bytes(data, attempt.filename, settings)
            by_lesson[Path(attempt.filename).stem] += time.perf_counter() - began
            results.write_result(results.result_path(folder, attempt), result)
        writing.refresh(folder)
    total = watch.seconds.total()
    print(f"\nA run on a single notebook, nearly all of it starting up: {start.wall:.1f} s")
    print(f"Then {1000 * total / len(files):.0f} ms a notebook, over {len(files)} of them:")
    for label, seconds in watch.seconds.most_common():
        print(f"{1000 * seconds / len(files):7.1f} ms {seconds / total:4.0%}  {label}")
    each = (f"{name[:2]}: {1000 * seconds / students:.0f}" for name, seconds in by_lesson.items())
    print(f"Grading alone, in ms by lesson: {', '.join(each)}")


def scaling(root: Path, sizes: Sequence[int]) -> None:
    print(f"\n{'students':>8}{'notebooks':>11}{'wall s':>9}{'ms each':>9}{'main MB':>9}", end="")
    print(f"{'again, s':>10}")
    sent = {n: root / f"sent-{n}" for n in sizes}
    counts = {n: len(write_class(sent[n], students=n, lessons=PART_ONE)) for n in sizes}
    *smaller, largest = sorted(sizes)
    for students in [*smaller * 2, largest, *smaller * 2]:
        out, count = root / "class", counts[students]
        first, again = so3_grade(sent[students], out), so3_grade(sent[students], out)
        shutil.rmtree(out)
        peak = max(int(run.output.split()[-1]) for run in (first, again)) * 1024 / 1e6
        each = 1000 * first.wall / count
        print(f"{students:8}{count:11}{first.wall:9.1f}{each:9.1f}{peak:9.0f}{again.wall:10.1f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--students", type=int, default=12, help="beside nbgrader, and profiled")
    parser.add_argument("--sizes", type=int, nargs="+", default=[100, 1000], help="for scaling")
    parser.add_argument("--only", nargs="+", choices=["right", "mixed", "profile", "scaling"])
    options = parser.parse_args()
    sys.stdout.reconfigure(line_buffering=True)  # type: ignore[union-attr]
    for folder in (sysconfig.get_path("purelib"), *so3ref.__path__, *autograder.__path__):
        compileall.compile_dir(folder, quiet=2)
    print(
        f"{platform.machine()}, {workers.all_cores()} cores, Python {platform.python_version()}, "
        f"nbgrader {version('nbgrader')}, lessons {PART_ONE[0]} to {PART_ONE[-1]}"
    )
    parts: dict[str, Callable[[Path], None]] = {
        "right": lambda root: beside_stock(root, options.students, faultless=True),
        "mixed": lambda root: beside_stock(root, options.students, faultless=False),
        "profile": lambda root: profile(root, options.students),
        "scaling": lambda root: scaling(root, options.sizes),
    }
    for name in options.only or parts:
        with tempfile.TemporaryDirectory() as root:
            parts[name](Path(root))


if __name__ == "__main__":
    main()
