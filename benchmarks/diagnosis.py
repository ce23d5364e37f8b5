"""How often diagnosis points at the right line, and what `check` costs, on a file of wrong answers.

    python benchmarks/diagnosis.py ANSWERS.toml [--hidden] [--list] [--show ID ...] [--release DIR]

The file has a `[[slip]]` table for each answer, with an `id`, its `exercise`, the `source` of its
cell, and the `lines` that a mended version changes. `today`, if given, says what an
earlier release made of it: "named" if it named the cause. With `--release`, a checkout of that
release, each `mended` version is checked there and here, to compare what a right answer costs.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import time
import tomllib
from collections import Counter
from pathlib import Path

from autograder.authoring.audit.bench import mark_in, namespace_with
from autograder.authoring.simulation.answers import model_answers
from so3ref.exercises import catalogue, report
from so3ref.exercises.marking import PUBLIC_SEED

OUTCOMES = ("right line", "wrong line", "no line")
ROUNDS = 3

# It uses public names alone, so that it runs in any release.
CHECKING = """
import contextlib, glob, io, itertools, json, re, sys, time

for lesson, exercise, answers in json.load(sys.stdin):
    seconds = None
    for path in glob.glob(f"course/{lesson}/*.ipynb"):
        with open(path, encoding="utf-8") as file:
            cells = [each for each in json.load(file)["cells"] if each["cell_type"] == "code"]
        names, shown = {"__name__": "__main__", "itertools": itertools}, io.StringIO()
        with contextlib.redirect_stdout(shown), contextlib.suppress(Exception):
            exec("\\n".join(["".join(cells[0]["source"]), *answers]), names)
            start = time.thread_time()
            exec(f"check({exercise})", names)
            spent = time.thread_time() - start
            if re.search(rf"{exercise}: (\\S+) of \\1 ", shown.getvalue()):
                seconds = spent
    print(json.dumps(seconds))
"""


def timed(exercise, source, seed):
    """The mark, and its processor seconds. Under a time limit, the process's clock only ticks."""
    namespace = namespace_with(catalogue.lesson_of(exercise).name, {exercise: source})
    start = time.thread_time()
    mark = mark_in(namespace, exercise, seed=seed)
    return mark, time.thread_time() - start


def outcome(mark, lines):
    """A line is right if any line pointed at is one that the mended version changes."""
    if not mark.lines:
        return "no line"
    return "right line" if set(mark.lines) & set(lines) else "wrong line"


def table(title, rows):
    counts = Counter(outcome(mark, slip["lines"]) for slip, mark in rows)
    shares = (f"{name} {counts[name]} ({counts[name] / len(rows):.0%})" for name in OUTCOMES)
    print(f"{title}: {len(rows)}. {', '.join(shares)}")


def right_answers(slips, checkout):
    """The seconds that `check` takes there for each mended answer, or None unless it is right."""
    jobs = []
    for slip in slips:
        lesson = catalogue.lesson_of(slip["exercise"]).name
        answers = model_answers(lesson) | {slip["exercise"]: slip["mended"]}
        jobs.append((lesson, slip["exercise"], list(answers.values())))
    printed = subprocess.check_output(
        [sys.executable, "-c", CHECKING],
        input=json.dumps(jobs),
        cwd=checkout,
        env=os.environ | {"PYTHONPATH": str(checkout), "OPENBLAS_NUM_THREADS": "1"},
        text=True,
    )
    return [json.loads(line) for line in printed.splitlines()]


def compare(slips, release):
    """In turns, each in a new process, and the best of the rounds for each answer."""
    checkouts = (Path(__file__).resolve().parents[1], release.resolve())
    rounds = [[right_answers(slips, each) for each in checkouts] for _ in range(ROUNDS)]
    here, there = (zip(*each, strict=True) for each in zip(*rounds, strict=True))
    pairs = [(min(a), min(b)) for a, b in zip(here, there, strict=True) if None not in a + b]
    if not pairs:
        sys.exit(f"No mended answer earns full marks both here and in {release}.")
    ours, theirs = (1000 * statistics.median(each) for each in zip(*pairs, strict=True))
    ratio = statistics.median(a / b for a, b in pairs)
    print(
        f"A right answer, of {len(pairs)}: median {ours:.1f} ms, and {theirs:.1f} ms in the "
        f"release. Median ratio {ratio:.2f}"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("answers", type=Path)
    parser.add_argument("--hidden", action="store_true", help="use a class's inputs, not check's")
    parser.add_argument("--list", action="store_true", help="print a row for each answer")
    parser.add_argument("--show", nargs="*", metavar="ID", help="print what these are told")
    parser.add_argument("--release", type=Path, metavar="DIR", help="a checkout to time against")
    options = parser.parse_args()
    seed = 2026 if options.hidden else PUBLIC_SEED
    slips = tomllib.loads(options.answers.read_text(encoding="utf-8"))["slip"]
    rows, wrong = [], []
    for slip in slips:
        if options.show and slip["id"] not in options.show:
            continue
        mark, seconds = timed(slip["exercise"], slip["source"], seed)
        if not mark.full:
            rows.append((slip, mark))
            wrong.append(seconds)
        if options.list:
            found = "passes" if mark.full else outcome(mark, slip["lines"])
            causes = ", ".join([*mark.mistakes, *(f"[{each.cause}]" for each in mark.findings)])
            lines = f"{list(mark.lines)} of {slip['lines']}"
            print(f"{slip['id']:24} {found:10} {seconds:4.2f} s  {lines}  {causes}  {mark.slip}")
        if options.show is not None:
            print(slip["source"], slip.get("cause", ""), report.as_text(mark), "", sep="\n")
    if not rows:
        return
    table("Wrong answers", rows)
    if missed := [row for row in rows if row[0].get("today", "named") != "named"]:
        table("Of those, not named before", missed)
    told = sum(
        outcome(mark, slip["lines"]) == "right line" or (not mark.lines and bool(mark.mistakes))
        for slip, mark in rows
    )
    strays = sum(
        0 < len(set(mark.lines) - set(slip["lines"])) < len(mark.lines) for slip, mark in rows
    )
    print(f"A right line, or else a known mistake and no line: {told} ({told / len(rows):.0%})")
    print(f"A right line together with another: {strays}")
    print(
        f"Seconds for a wrong answer: median {statistics.median(wrong):.2f}, most {max(wrong):.2f}"
    )
    if options.release:
        compare([each for each in slips if "mended" in each], options.release)


if __name__ == "__main__":
    main()
