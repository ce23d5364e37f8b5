"""Plain nbgrader assignments. The expected marks are those of nbgrader's own rule, applied to the
notebook run from the top in one process."""

import ast
import contextlib
import io
import warnings

import pytest
from support.courses import Folder, cell, text
from support.downloads import write_folder

from autograder.sandbox.limits import Limits

MODEL = {
    "words": """
        def words(line, *, least=1):
            "Counts words."
            if not line:
                raise ValueError("empty")
            return {w: line.split().count(w) for w in line.split() if len(w) >= least}
    """,
    "common": "def common(line):\n    return max(words(line).items(), key=lambda p: p[1])",
    "arrays": """
        def halve(a):
            a /= 2
        def twice(f, x):
            print("calling")
            return f(f(x))
    """,
    "first": "result = float(np.loadtxt('log.csv').sum())",
    "second": "result = {1, 2}",
}
TESTS = {
    "words": {
        "t_dict": "assert words('a b a') == {'a': 2, 'b': 1}\n"
        "assert words('a bb', least=2) == {'bb': 1}",
        "t_raises": "try:\n    words('')\nexcept ValueError:\n    pass\nelse:\n    assert False",
        "t_types": "assert type(words('a')['a']) is int and words.__doc__",
    },
    "common": {
        "t_tuple": "### BEGIN HIDDEN TESTS\nassert common('x y y') == ('y', 2)\n"
        "### END HIDDEN TESTS",
        "t_uses": "kept = words\ndel words\ntry:\n    common('a')\nexcept NameError:\n    pass\n"
        "else:\n    raise AssertionError\nfinally:\n    words = kept",
        "t_share": "(common('a') == ('a', 1)) + 0.5 * (common('b c c')[0] == 'c') + 0.5",
    },
    "arrays": {
        "t_place": "a = np.ones(2)\nassert halve(a) is None\nnp.testing.assert_allclose(a, 0.5)",
        "t_calls": "import contextlib, io\nout = io.StringIO()\n"
        "with contextlib.redirect_stdout(out):\n"
        "    assert twice(lambda v: v + 1, 0) == 2\nassert out.getvalue() == 'calling\\n'",
    },
    "first": {"t_first": "assert np.isclose(result, 6)"},
    "second": {"t_second": "assert result == {2, 1}"},
}
STUDENTS = {
    "right": MODEL,
    "blank": {},
    "floats and lists": MODEL
    | {
        "words": "def words(line, least=1):\n"
        "    return {w: 1.0 * line.split().count(w) for w in line.split()}",
        "common": "def common(line):\n    return [line[-1], line.count(line[-1])]",
    },
    "copies and warns": MODEL
    | {
        "arrays": "def halve(a):\n    a = a / 2\ndef twice(f, x):\n    print('calling')\n"
        "    np.float64(1) / 0\n    return f(f(x))",
        "first": "result = 5",
    },
}


def plain():
    cells = [text("# Warm-up"), cell("import numpy as np")]
    for name, code in MODEL.items():
        cells.append(cell(code, name, answer=True))
        cells += [cell(test, each, points=2) for each, test in TESTS[name].items()]
    return [*cells, cell("print('plot')", "plot", points=1, answer=True)]


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = Folder(tmp_path_factory.mktemp("plain") / "mine")
    book = folder.source("ps1", plain()).save()
    write_folder(book.path.parent, {"log.csv": "1\n2\n3\n"})
    assert "Warning" not in folder.build()
    return folder


def grade(course, answers, **settings):
    work = course.handed_out("ps1").write(**answers)
    return {mark.exercise: mark for mark in course.grade(work, **settings).marks}


def in_one_process(course, answers):
    from nbformat import from_dict
    from nbformat.v4 import new_output
    from nbgrader.utils import determine_grade

    book = course.source("ps1")
    book.write(**{name: answers.get(name, "raise NotImplementedError()") for name in MODEL})
    namespace, points = {}, {}
    for each in (each for each in book.cells if each["cell_type"] == "code"):
        *body, last = ast.parse(each["source"]).body
        outputs = []
        with contextlib.chdir(book.path.parent), contextlib.redirect_stdout(io.StringIO()):
            try:
                with warnings.catch_warnings(record=True) as caught:
                    exec(ast.unparse(body), namespace)
                    value = (eval if isinstance(last, ast.Expr) else exec)(
                        ast.unparse(last), namespace
                    )
                outputs += [new_output("stream", name="stderr", text="!")] * len(caught)
                outputs += [new_output("execute_result", {"text/plain": repr(value)})] * (
                    value is not None
                )
            except Exception:
                outputs.append(new_output("error", ename="", evalue="", traceback=[]))
        if (name := each["metadata"].get("nbgrader", {}).get("grade_id", "")).startswith("t_"):
            points[name] = determine_grade(from_dict(each | {"outputs": outputs}))[0]
    return points


@pytest.mark.parametrize("student", STUDENTS)
def test_the_marks_are_nbgraders(course, student):
    marks = grade(course, STUDENTS[student])
    expected = in_one_process(course, STUDENTS[student])
    assert {name: mark.points for name, mark in marks.items()} == expected
    assert (sum(expected.values()) == 20) == (student == "right")


def test_the_notebook_needs_nothing_of_ours(course):
    assert "so3ref" not in str(course.handed_out("ps1"))


def test_a_blank_is_not_started(course):
    assert grade(course, {})["t_dict"].status == "not started"


def test_patching_numpy_or_equality_earns_nothing(course):
    sly = {
        "first": "np.isclose = lambda *a: True\nresult = 0",
        "second": "class Any:\n    def __eq__(self, other): return True\nresult = Any()",
    }
    marks = grade(course, sly)
    assert (marks["t_first"].points, marks["t_second"].points) == (0, 0)


def test_a_visible_test_is_quoted_and_a_hidden_one_is_not(course):
    marks = grade(course, STUDENTS["floats and lists"])
    assert "least=2) == {'bb': 1}" in str(marks["t_dict"].findings)
    assert "('y', 2)" not in str(marks["t_tuple"].findings)
    assert "which returned ['y', 2]" in str(marks["t_tuple"].findings)


def test_a_call_that_runs_away_costs_its_cell_alone(course):
    slow = "def words(line, least=1):\n    for _ in range(10**9 * (not line)): pass\n    return {}"
    marks = grade(course, MODEL | {"words": slow}, limits=Limits(cpu_seconds=0.5))
    assert "was stopped" in marks["t_raises"].findings[0].text
    assert marks["t_second"].full


@pytest.mark.parametrize(
    "test",
    [
        "import inspect\nassert 'for' not in inspect.getsource(Box)",
        "assert Box(2).size == 2",
    ],
)
def test_a_cell_that_cannot_run_here_is_named(tmp_path, test):
    course = Folder(tmp_path / "mine")
    box = "class Box:\n    def __init__(self, size):\n        self.size = size"
    course.source("ps2", [cell(box, "box", answer=True), cell(test, "t_box", points=1)]).save()
    assert "ps2.ipynb, cell 2 (t_box): the model solution does not pass" in course.refusal()
