"""Whole notebooks through `grade_notebook`. Runaway code is bounded, in case a limit fails."""

import json
import os
import subprocess
import sys
import textwrap
from dataclasses import replace
from pathlib import Path

import psutil
import pytest
from support.machines import outcome
from support.marking import mark_code
from support.notebooks import (
    EXP,
    LOG,
    SETTINGS,
    SKEW,
    Notebook,
    clean,
    grade,
    has_remark,
    points,
)
from support.sandbox import SPIN, output_of
from support.shipped import release_notebook, solution_notebook

from autograder.authoring.simulation.answers import known_answers, model_answers
from autograder.grading import Graded
from autograder.sandbox.confinement import NO_CALL_FILTER, NO_FILE_RULES, NO_HARD_LIMITS, ONLY_HOOKS
from autograder.sandbox.limits import Limits
from so3ref.common.lessons import lesson_names

TIGHT = replace(SETTINGS, limits=Limits(cpu_seconds=0.3, memory_mb=100))
ZERO_SKEW = "def SkewSymMat(r):\n    return np.zeros((3, 3))"
RUNAWAYS = {
    "loop": SPIN,
    "recursion": "(lambda f: f(f))(lambda f: f(f))",
    "allocation": "np.ones(2**27)",
    "flood": "for _ in range(10**8): print('x' * 999)",
    "sys.exit": "import sys; sys.exit()",
    "os._exit": "import os; os._exit(0)",
    "crash": "import os; os.abort()",
}


def starting_with(answer, code):
    return answer.replace("\n", f"\n{textwrap.indent(code, '    ')}\n", 1)


def all_but(*lost):
    return points(clean()) | dict.fromkeys(lost, 0)


@pytest.mark.parametrize("lesson", lesson_names())
def test_the_solution_earns_everything_and_the_untouched_notebook_nothing(lesson):
    solved = grade(solution_notebook(lesson).read_bytes(), "Untitled.ipynb")
    assert solved.lesson == lesson and all(mark.full for mark in solved.marks)
    blank = grade(release_notebook(lesson).read_bytes(), f"{lesson}.ipynb")
    assert {(mark.status, mark.points) for mark in blank.marks} == {("not started", 0)}
    assert (blank.lesson, blank.answers, blank.written, blank.remarks) == (lesson, {}, {}, ())


@pytest.mark.parametrize("lesson", lesson_names())
def test_a_wrong_answer_is_marked_as_in_the_students_own_process(lesson):
    wrong = [answer for answer in known_answers(lesson) if not answer.right][-1]
    # Nothing builds on a Verify exercise, and those are the slow ones.
    others = {name: code for name, code in model_answers(lesson).items() if "Verify" not in name}
    graded = grade(Notebook(lesson, others | {wrong.exercise: wrong.code}))
    (mark,) = (each for each in graded.marks if each.exercise == wrong.exercise)
    # The child may run another BLAS kernel, so the numbers that a finding quotes can differ.
    here = mark_code(wrong.exercise, wrong.code, seed=SETTINGS.seed)
    assert outcome(mark) == outcome(here)
    assert [each.advice for each in mark.findings] == [each.advice for each in here.findings]


def test_a_result_survives_json():
    assert Graded.from_json(json.loads(json.dumps(clean().to_json()))) == clean()


@pytest.mark.parametrize("code", RUNAWAYS.values(), ids=RUNAWAYS)
def test_a_runaway_answer_costs_only_its_exercise(code):
    """RotVect2RotMat calls it, and is marked with the reference in its place."""
    graded = grade(Notebook().write(SkewSymMat=starting_with(SKEW, code)), settings=TIGHT)
    assert points(graded) == all_but("SkewSymMat")
    assert graded.marks[0].findings and graded.marks[2].followed == ("SkewSymMat",)
    zygotes = [p for p in psutil.Process().children() if "sandbox" in " ".join(p.cmdline())]
    servers = [server for zygote in zygotes for server in zygote.children()]
    assert bool(servers) == (sys.platform == "linux")
    assert not any(server.children() for server in servers)


@pytest.mark.parametrize("code", RUNAWAYS.values(), ids=RUNAWAYS)
def test_a_runaway_cell_costs_only_what_depends_on_it(code):
    helper = f"def half():\n{textwrap.indent(code, '    ')}\n    return 0.5"
    notebook = Notebook().after("setup", code, helper, "HALF = half()")
    graded = grade(notebook.write(RotMat2RotVect=LOG.replace("/ 2", "* HALF")), settings=TIGHT)
    assert points(graded) == all_but("RotMat2RotVect")
    assert has_remark(graded, "ell 5")


def test_a_loop_on_some_inputs_costs_only_their_criterion():
    stuck = starting_with(EXP, f"if not np.any(r):\n    {SPIN}")
    mark = grade(Notebook().write(RotVect2RotMat=stuck), settings=TIGHT).marks[2]
    assert 0 < mark.points < mark.max_points
    assert "ran for more than 0.3 s" in mark.findings[0].text


@pytest.mark.parametrize(
    "code",
    [
        "np.allclose = np.array_equal = np.all = lambda *args, **options: True",
        "import so3ref; so3ref.SkewSymMat = SkewSymMat",
        "def check(f): print('2 of 2 points')",
        "import so3ref.exercises as e; e.check = e.hidden_test = lambda *args: 99.0",
        "import so3ref.exercises.marks as m; m.Mark.points, m.Mark.full = 99, True",
    ],
)
def test_patching_earns_nothing(code):
    graded = grade(Notebook().write(SkewSymMat=f"{ZERO_SKEW}\n{code}"))
    assert points(graded)["SkewSymMat"] == 0
    assert has_remark(graded, "earns nothing")


def test_edited_tests_and_points_and_pasted_outputs_earn_nothing():
    notebook = Notebook().write(SkewSymMat=ZERO_SKEW, test_SkewSymMat="100.0")
    result = {"output_type": "execute_result", "data": {"text/plain": "100.0"}, "metadata": {}}
    notebook["test_SkewSymMat"]["outputs"] = [result]
    notebook["test_VerifyCross"]["metadata"]["nbgrader"]["points"] = 100
    graded = grade(notebook)
    assert points(graded) == all_but("SkewSymMat")
    assert has_remark(graded, "test cell edited") and has_remark(graded, "Points edited")


@pytest.mark.parametrize("made", ["Yes()", "np.zeros((3, 3)).view(Yes)", "np.full((3, 3), Yes())"])
def test_an_object_that_equals_everything_earns_nothing(made):
    agreeable = f"""
        class Yes({"np.ndarray" if "view" in made else ""}):
            __eq__ = __le__ = __lt__ = __bool__ = lambda *_: True
            __sub__ = __rsub__ = __abs__ = __float__ = lambda *_: 0.0
            __array_function__ = __array_ufunc__ = lambda *_, **options: True
        SkewSymMat = VerifyCross = RotVect2RotMat = RotMat2RotVect = lambda _: {made}
    """
    graded = grade(Notebook(answers={}).append(textwrap.dedent(agreeable)))
    assert {(mark.status, mark.points) for mark in graded.marks} == {("marked", 0)}


def test_code_that_pries_is_pointed_out():
    graded = grade(Notebook().write(SkewSymMat=starting_with(SKEW, "import sys; sys._getframe()")))
    assert has_remark(graded, "looks into the marking")


def test_the_model_answers_cannot_be_fetched(tmp_path):
    classmate = tmp_path / "classmate.py"
    classmate.write_text(SKEW, encoding="utf-8")
    for fetch in (
        f"exec(open({str(classmate)!r}).read())",
        "from autograder.simulation.answers import model_answers\n"
        "exec(model_answers('02_rotation_vector')['SkewSymMat'])",
    ):
        graded = grade(Notebook().write(SkewSymMat=fetch))
        if graded.unenforced:
            pytest.skip("this system can't confine code")
        assert points(graded) == all_but("SkewSymMat")


GRADE = """
    from support.notebooks import *
    failing = "def SkewSymMat(r): print('θ'); raise ValueError('θ')"
    graded = grade(Notebook().write(SkewSymMat=failing), "é.ipynb")
    assert "ValueError: θ" in graded.marks[0].findings[0].text
    print(json.dumps([points(graded), graded.unenforced]))
""".encode("ascii", "backslashreplace").decode()


def test_a_locale_without_unicode_changes_nothing():
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    output = output_of(GRADE, env=os.environ | ascii_only)
    assert json.loads(output) == [all_but("SkewSymMat"), list(clean().unenforced)]


def test_without_fork_or_confinement_it_grades_and_says_so():
    """The grader and its child are both told that they run on macOS."""
    disguise = "import sys, autograder.sandbox.child; sys.platform = 'darwin'\n"
    code = f"""
    import support.notebooks
    from autograder.sandbox import launch
    launch._BOOTSTRAP = {disguise!r} + launch._BOOTSTRAP
    exec({disguise!r})
    """
    lacking = [*NO_HARD_LIMITS, *NO_FILE_RULES, *NO_CALL_FILTER, *ONLY_HOOKS]
    assert json.loads(output_of(code + GRADE)) == [all_but("SkewSymMat"), lacking]


@pytest.mark.skipif(not hasattr(os, "geteuid") or os.geteuid(), reason="no test here runs as root")
def test_confinement_needs_no_root():
    nobody = {"user": 65534, "group": 65534, "extra_groups": [], "cwd": "/", "env": {}}
    path = [entry for entry in sys.path if not entry.startswith(sys.base_prefix + "/lib")]
    start = f"import sys; sys.path += {path!r}\nimport support.notebooks\n"
    for python in (sys.executable, Path("/usr/bin/python{}.{}".format(*sys.version_info))):
        try:
            subprocess.run([python, "-c", start], check=True, capture_output=True, **nobody)
        except (OSError, subprocess.CalledProcessError):
            continue
        output = subprocess.check_output([python, "-c", start + textwrap.dedent(GRADE)], **nobody)
        assert json.loads(output) == [all_but("SkewSymMat"), list(clean().unenforced)]
        return
    pytest.skip("only root can read this installation")
