"""A line is counted in its cell, alike in IPython and in the grader's confined child."""

import subprocess
import sys

import pytest
from support.diagnosis import RODRIGUES
from support.notebooks import Notebook, grade

from autograder.grading import Graded
from so3ref.exercises import report

CELL = """

# My helpers come first.
import math; HALF = 0.5
%time pass

def length(r): return math.sqrt(sum(x * x for x in r))

def factors(t):
    return math.sin(t), 1 + math.cos(t)

def RotVect2RotMat(r):
    t = length(r)
    K = SkewSymMat(r / (t or 1))
    a, b = factors(t)
    return np.eye(3) + a * K + b * K @ K
"""
FAULTY = CELL.split("\n").index("    return math.sin(t), 1 + math.cos(t)") + 1


def mark_of(notebook):
    graded = grade(notebook)
    assert Graded.from_json(graded.to_json()) == graded
    return next(each for each in graded.marks if each.exercise == "RotVect2RotMat")


def test_the_grader_counts_from_the_top_of_the_cell():
    mark = mark_of(Notebook().write(RotVect2RotMat=CELL))
    assert (mark.lines, mark.slip) == ((FAULTY,), "one edit")


def test_a_helper_in_another_cell_is_shown_but_is_no_line_of_the_answer():
    helpers, answer = CELL.split("def RotVect2RotMat")
    notebook = Notebook().write(RotVect2RotMat="def RotVect2RotMat" + answer)
    mark = mark_of(notebook.before("RotVect2RotMat", helpers))
    (pointer,) = mark.findings[0].pointers
    assert (pointer.helper, pointer.number, mark.lines) == ("factors", FAULTY, ())


@pytest.mark.parametrize(
    ("right", "wrong", "marked"),
    [
        ("K = SkewSymMat(r / (t or 1))", "K = SkewSymMat(r / (t or 1)", "("),
        ("def RotVect2RotMat(r):", "def RotVect2RotMat(r)", ")"),
        ("    a, b = factors(t)", "      a, b = factors(t)", "a"),
        ("math.sin(t), 1 +", "math.sin(t), θ = = 1 +", "="),
        ("    t = length(r)", "    break", "break"),
    ],
)
def test_a_syntax_error_has_its_line_too(right, wrong, marked):
    code = CELL.replace(right, wrong)
    number = next(n for n, line in enumerate(code.split("\n"), 1) if wrong in line)
    mark = mark_of(Notebook().write(RotVect2RotMat=code))
    (pointer,) = mark.findings[0].pointers
    assert (mark.lines, pointer.text[pointer.start : pointer.end]) == ((number,), marked)
    assert f"{number} │ {pointer.text}" in report.as_text(mark)


def test_a_syntax_error_in_another_cell_is_shown_under_its_helper():
    helpers, answer = CELL.replace("1 + math", "1 + * math").split("def RotVect2RotMat")
    notebook = Notebook().write(RotVect2RotMat="def RotVect2RotMat" + answer)
    mark = mark_of(notebook.before("RotVect2RotMat", helpers))
    (pointer,) = mark.findings[0].pointers
    assert (pointer.helper, pointer.number, mark.lines) == ("factors", FAULTY, ())


def test_the_fault_of_an_earlier_answer_is_kept_apart():
    skew = "def SkewSymMat(r):\n    return np.cross(r, np.eye(3))"
    wrong = RODRIGUES.replace("r / t", "r * t")
    mark = mark_of(Notebook().write(SkewSymMat=skew, RotVect2RotMat=wrong))
    assert (mark.lines, mark.followed) == ((5,), ("SkewSymMat",))


def test_check_finds_the_cell_in_ipython(tmp_path):
    cells = [
        "import numpy as np\nfrom so3ref import SkewSymMat\nfrom so3ref.exercises import check",
        CELL,
        "check(RotVect2RotMat)",
    ]
    script = (
        "from IPython.core.interactiveshell import InteractiveShell\n"
        "shell = InteractiveShell.instance()\n"
        f"for cell in {cells!r}: shell.run_cell(cell, store_history=True).raise_error()"
    )
    environment = {"IPYTHONDIR": str(tmp_path), "PYTHONUTF8": "1"}
    shown = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
    assert f"{FAULTY} │ return math.sin(t), 1 + math.cos(t)" in shown
