"""Edited code can loop, grow and write. Every case here is bounded, in case a guard fails."""

import tracemalloc

import numpy as np
import pytest
from support.diagnosis import RODRIGUES, cell, marked, pointers

from autograder.authoring.audit.bench import mark_in, namespace_with
from so3ref.diagnosis.meter import Meter, Runaway
from so3ref.diagnosis.tree import Tree
from so3ref.exercises import catalogue, report
from so3ref.exercises.calls import Outcome, Reply
from so3ref.exercises.marking import Marker
from so3ref.exercises.notebook import run_here
from so3ref.exercises.trials import problems

WRONG = RODRIGUES.replace("1 - np.cos", "1 + np.cos")

RUNAWAYS = [
    "n = 0\nwhile n < 10**7: n += 1",
    "n = 0\nwhile n < 10**6:\n    try: n += abs(1)\n    except BaseException: pass",
    "[0 for i in range(1500) for j in range(1500)]",
    "sum(range(10**7))",
    "f = lambda n: n and f(n - 1) + f(n - 1)\nf(20)",
    "list(itertools.permutations(range(9)))",
    "list(itertools.islice(itertools.count(), 10**6))",
    "np.ones((5000, 5000))",
    "np.eye(5000)",
    "np.random.normal(size=(300, 300, 300))",
    "np.arange(0, 1, 1e-7)",
    "np.ones(2000).repeat(2400).repeat(4)",
    "np.tile(np.ones((50, 50)), (100, 100))",
    "a = np.ones((3, 3))\nfor _ in range(3): a = np.kron(a, a[:9, :9])",
    "a = np.ones(70)\na[:, None, None, None] + a[:, None, None] + a[:, None] + a",
    "[0] * 10**7",
    "a = [0]\na *= 10**7",
    "a = [0]\nfor _ in range(23): a += a",
    "a = [0]\nfor _ in range(23): a.extend(a)",
    "3 ** 10**6",
    "1 << 10**8",
    "n = 3\nfor _ in range(20): n *= n",
    "math.factorial(10**5)",
    "from scipy.optimize import brentq\nbrentq(math.cos, 0, 3)",
]


def run_guarded(code):
    meter = Meter()
    meter.left, meter.largest = 50_000, 2500
    names = meter.hooks()
    exec("import itertools, math, numpy as np", names)
    tree = Tree(code)
    exec(tree.render(tree.root, "guarded"), names)
    return names


@pytest.mark.parametrize("code", RUNAWAYS)
def test_guarded_code_is_stopped_before_it_takes_much(code):
    tracemalloc.start()
    try:
        with pytest.raises(Runaway):
            run_guarded(code)
        assert tracemalloc.get_traced_memory()[1] < 60e6
    finally:
        tracemalloc.stop()


def test_lapack_is_not_given_an_infinity():
    # A NaN is used here because LAPACK does return from it.
    with pytest.raises(np.linalg.LinAlgError, match="infs or NaNs"):
        run_guarded("np.linalg.svd(np.full((3, 3), np.nan))")


def test_guards_leave_the_meaning_of_code_as_it_is():
    code = cell("""
        def f(a, *rest, k=2**3):
            θ = [x*2 for(x)in a if(x)]  # é
            a[1:] += [3]; b = (a[0]
                - 1) *-k
            while(b<0):b+=5
            else: c = {n: f"{n*2}" for n in range(2)}
            return-b, θ, (d := k**2) + d, sum(x for x in a), c, np.eye(2)[..., ::-1].tolist(), *rest
        got = f([0, 1], 9)
        """)
    plain = {"np": np}
    exec(code, plain)
    assert run_guarded(code)["got"] == plain["got"]


def test_a_loop_that_never_ends_gets_its_line():
    code = cell("""
        def WrapRotVect(r):
            length = wrapped = np.linalg.norm(r)
            for _ in range(10**8):
                if wrapped <= np.pi:
                    break
                wrapped += 2 * np.pi
            return r * wrapped / (length or 1)
        """)
    mark = mark_in(
        namespace_with("12_topology", {"WrapRotVect": code}), "WrapRotVect", seed=0, seconds=0.5
    )
    assert "ran for more than" in mark.findings[0].text
    assert mark.lines == (6,)


def test_the_search_changes_none_of_the_students_variables():
    code = cell("""
        calls, count, work = [], 0, np.zeros((3, 3))
        rng = np.random.default_rng(1)

        def SkewSymMat(r):
            global count
            count += 1
            calls.append(rng.random())
            work[:] = np.cross(np.eye(3), r)
            return work + np.sqrt(2) * np.tanh(r)
        """)

    def state(diagnosed):
        names = namespace_with("02_rotation_vector", {"SkewSymMat": code})
        marker = Marker(run_here(names), catalogue.lesson_of("SkewSymMat"), seed=0)
        mark = marker.mark("SkewSymMat", diagnosed=diagnosed)
        assert bool(mark.lines) == diagnosed
        return (
            set(names),
            names["count"],
            names["calls"],
            names["work"].tolist(),
            names["rng"].random(),
        )

    assert state(True) == state(False)


def test_code_that_reaches_outside_is_not_run_again(tmp_path):
    log = tmp_path / "log"
    writes = f"    with open({str(log)!r}, 'a') as log: log.write('.')\n    t ="
    mark = marked(WRONG.replace("    t =", writes))
    exercise = catalogue.exercise("RotVect2RotMat")
    rng = np.random.default_rng(0)
    assert len(log.read_text()) == sum(len(list(each.draw(rng, 12))) for each in exercise.criteria)
    assert not pointers(mark)


def test_an_edit_that_only_switches_to_the_library_is_no_repair():
    mark = marked("""
        import so3ref

        def RotZ(theta):
            if theta > 1e9:
                return so3ref.RotZ(theta)
            return np.ones((3, 3))
        """)
    assert not mark.slip


def test_a_repair_that_fresh_inputs_refute_is_no_slip():
    """Without its minus sign, this is right for the inputs that `check` tries, and no others."""
    code = "def InvTgCoordRotId(r): return -SkewSymMat(r) * {}.count(r.sum())"
    tried = problems(catalogue.exercise("InvTgCoordRotId"), 0, 0, 12)
    code = code.format(sorted({float(each.case.args[0].sum()) for each in tried}))
    assert marked(code.replace("-Skew", "Skew")).full
    assert marked(code).slip == ""


@pytest.mark.parametrize(
    "forged",
    [None, "open", [], ["a", "b", [["text", "", np.array([1.0, 5, 99])]]], [np.array(np.nan), []]],
)
@pytest.mark.parametrize("action", ["open", "observe", "propose", "attempt", "describe"])
def test_a_forged_reply_ends_the_diagnosis_and_changes_no_mark(action, forged):
    honest = run_here(namespace_with("02_rotation_vector", {"RotVect2RotMat": WRONG}))

    def run(request):
        is_forged = request.probe and request.probe.action == action
        return Reply((Outcome(forged),)) if is_forged else honest(request)

    lesson = catalogue.lesson_of("RotVect2RotMat")
    mark = Marker(run, lesson, seed=0, thorough=False).mark("RotVect2RotMat")
    assert (mark.points, mark.slip, mark.lines) == (0, "", ())
    assert mark.findings[0].text


def test_an_error_about_output_names_nothing_of_ours():
    for line in ("sys.stdout.nothing", "sys.stdout.buffer.write(b'x'); sys.stdout[0]"):
        text = report.as_text(marked(f"import sys\ndef RotZ(t): {line}"))
        assert "Error" in text and "'_io.TextIOWrapper' object" in text


def test_feedback_repeats():
    assert marked(WRONG, seed=5) == marked(WRONG, seed=5)
