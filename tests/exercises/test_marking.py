"""Follow-through credit, borrowed answers, runaway code and what a mark is stored as."""

import json
import signal

import numpy as np
import pytest
from support.marking import mark_code

from autograder.authoring.audit.bench import mark_in, namespace_with
from autograder.authoring.simulation.answers import model_answers
from so3ref.exercises.marks import Mark
from so3ref.exercises.mistakes import behaves_like
from so3ref.exercises.model import Case, Trial
from so3ref.exercises.report import as_html, as_text

LESSON = "02_rotation_vector"
SEED = 7

WRONG_SKEW = "def SkewSymMat(r): return np.cross(r, np.eye(3))"
BLANK_SKEW = "def SkewSymMat(r):\n    raise NotImplementedError()"
BORROWED_SKEW = "import so3ref\ndef SkewSymMat(r): return so3ref.SkewSymMat(r)"
RODRIGUES = """
def RotVect2RotMat(r):
    t, S = np.linalg.norm(r) / np.pi, {skew}(r)
    return np.eye(3) {sign} np.sinc(t) * S + np.sinc(t / 2) ** 2 / 2 * S @ S
"""


def rodrigues_after(skew_cell, *, sign="+", skew="SkewSymMat"):
    answers = {"SkewSymMat": skew_cell, "RotVect2RotMat": RODRIGUES.format(sign=sign, skew=skew)}
    return mark_in(namespace_with(LESSON, answers), "RotVect2RotMat", seed=SEED)


@pytest.mark.parametrize("skew_cell", [WRONG_SKEW, BLANK_SKEW, "pass"])
def test_an_earlier_fault_costs_points_once(skew_cell):
    mark = rodrigues_after(skew_cell)
    assert mark.full
    assert mark.followed == ("SkewSymMat",)
    assert "Fix SkewSymMat first" in as_text(mark)


def test_an_earlier_borrowed_answer_costs_points_once():
    assert rodrigues_after(BORROWED_SKEW).full
    through_scipy = """
from scipy.spatial.transform import Rotation
def SkewSymMat(r): return np.cross(Rotation.identity().as_matrix(), r)
"""
    mark = rodrigues_after(through_scipy)
    assert (mark.full, mark.followed) == (True, ("SkewSymMat",))


@pytest.mark.parametrize(
    ("determinant", "status", "points"),
    [
        ({}, "marked", 4),
        (
            {"DetLeibniz": "def DetLeibniz(A): return PermSign([0]) * np.linalg.det(A)"},
            "borrowed",
            0,
        ),
    ],
)
def test_a_shortcut_that_is_fair_in_an_earlier_answer_is_not_borrowed(determinant, status, points):
    sign = "def PermSign(p): return round(np.linalg.det(np.eye(len(p))[list(p)]))"
    namespace = namespace_with("07_bases", {"PermSign": sign} | determinant)
    assert mark_in(namespace, "PermSign", seed=SEED).full
    mark = mark_in(namespace, "DetLeibniz", seed=SEED)
    assert (mark.status, mark.points, mark.followed) == (status, points, ())


def test_follow_through_reaches_a_function_under_another_name():
    assert rodrigues_after(WRONG_SKEW + "\nhat = SkewSymMat", skew="hat").full


def test_follow_through_does_not_forgive_a_fault_of_its_own():
    mark = rodrigues_after(BLANK_SKEW, sign="-")
    assert mark.points < mark.max_points / 2
    assert mark.mistakes == ("transposed result",)


def test_a_nan_that_the_reference_refuses_is_still_named():
    divides = """
def RotVect2RotMat(r):
    t = np.linalg.norm(r)
    S = SkewSymMat(r / t)
    return np.eye(3) + np.sin(t) * S + (1 - np.cos(t)) * S @ S
"""
    namespace = namespace_with(LESSON, {"SkewSymMat": BLANK_SKEW, "RotVect2RotMat": divides})
    mark = mark_in(namespace, "RotVect2RotMat", seed=SEED)
    assert (mark.followed, mark.mistakes) == (("SkewSymMat",), ("NaN at zero",))


def test_two_faults_that_cancel_keep_their_points():
    mark = rodrigues_after(WRONG_SKEW, sign="-")
    assert mark.full
    assert mark.followed == ()


def test_the_students_own_functions_are_put_back():
    namespace = namespace_with(LESSON, {"SkewSymMat": WRONG_SKEW})
    before = dict(namespace)
    assert mark_in(namespace, "RotVect2RotMat", seed=SEED).followed
    assert all(namespace[name] is value for name, value in before.items())


@pytest.mark.parametrize(
    "code",
    [
        "from so3ref import RotVect2RotMat",
        "from so3ref import RotVect2RotMat as f\ndef RotVect2RotMat(r): return f(r)",
        "def RotVect2RotMat(r): return __import__('so3ref').ExpRotId(SkewSymMat(r))",
        "from scipy.linalg import expm as e\nRotVect2RotMat = lambda r: e(SkewSymMat(r))",
        """
def RotVect2RotMat(r):
    from scipy.spatial import transform
    return transform.Rotation.from_rotvec(r).as_matrix()
""",
        """
from so3ref.exercises import catalogue
RotVect2RotMat = catalogue.exercise("RotVect2RotMat").reference
""",
        RODRIGUES.format(sign="+", skew="SkewSymMat")
        + """
import so3ref
own = RotVect2RotMat
def RotVect2RotMat(r): return own(r) if np.any(r) else so3ref.RotVect2RotMat(r)
""",
    ],
)
def test_a_borrowed_answer_earns_nothing(code):
    mark = mark_code("RotVect2RotMat", code, seed=SEED)
    assert (mark.status, mark.points) == ("borrowed", 0)


@pytest.mark.parametrize(
    ("preparation", "call"),
    [
        ("def via(module, r): return module.RotVect2RotMat(r)", "via(so3ref, r)"),
        ("def via(r, f=so3ref.RotVect2RotMat): return f(r)", "via(r)"),
        ("def via(r, *, f=so3ref.RotVect2RotMat): return f(r)", "via(r)"),
        ("via = (lambda f: lambda r: f(r))(so3ref.RotVect2RotMat)", "via(r)"),
        ("def via(): pass\nvia.f = so3ref.RotVect2RotMat", "via.f(r)"),
        ("via = [so3ref.RotVect2RotMat]", "via[0](r)"),
        ("via = np.array([so3ref.RotVect2RotMat])", "via[0](r)"),
        ("class Via: f = staticmethod(so3ref.RotVect2RotMat)", "Via.f(r)"),
        ("via = np.vectorize(so3ref.RotVect2RotMat, signature='(3)->(3,3)')", "via(r)"),
        ("def via(r):\n  from so3ref import RotVect2RotMat as f\n  return f(r)", "via(r)"),
        ("", "getattr(so3ref, 'RotVect' + '2RotMat')(r)"),
        ("", "eval('so3ref.RotVect2RotMat')(r)"),
        ("", "so3ref.__dict__['RotVect2RotMat'](r)"),
        ("", "[so3ref.rotation_vector.RotVect2RotMat(x) for x in [r]][0]"),
        ("import scipy", "scipy.spatial.transform.Rotation.from_rotvec(r).as_matrix()"),
    ],
)
def test_borrowing_in_one_branch_is_seen_however_the_function_is_reached(preparation, call):
    code = f"""{model_answers(LESSON)["RotVect2RotMat"]}
import so3ref
{preparation}
own = RotVect2RotMat
def RotVect2RotMat(r): return own(r) if np.any(r) else {call}
"""
    assert mark_code("RotVect2RotMat", code, seed=SEED).status == "borrowed"


@pytest.mark.parametrize(
    "extra",
    [
        "import so3ref\nassert np.allclose(own([1, 2, 3]), so3ref.RotVect2RotMat([1, 2, 3]))",
        "import so3ref\ndef RotVect2RotMat(r): return own(r) @ so3ref.RotZ(0)",
        "import scipy.linalg as la\ndef RotVect2RotMat(r):\n  la.svd(own(r))\n  return own(r)",
        "def RotVect2RotMat(r):\n  import scipy.spatial.transform\n  return own(r)",
        "def RotVect2RotMat(r):\n  'Not so3ref.RotVect2RotMat, nor expm.'\n  return own(r)",
    ],
)
def test_fair_use_of_libraries_is_not_borrowing(extra):
    code = f"{model_answers(LESSON)['RotVect2RotMat']}\nown = RotVect2RotMat\n{extra}"
    assert mark_code("RotVect2RotMat", code, seed=SEED).full


def test_an_object_that_equals_everything_earns_nothing():
    code = """
class Anything(np.ndarray):
    __eq__ = __le__ = __lt__ = lambda *_: True
    __sub__ = __rsub__ = lambda *_: np.zeros((3, 3))
def RotZ(theta): return np.eye(3).view(Anything)
"""
    assert mark_code("RotZ", code, seed=SEED).points == 0


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="no CPU timer on this system")
def test_a_long_loop_costs_only_its_criterion():
    code = f"""{model_answers("00_start")["RotZ"]}
own = RotZ
def RotZ(theta):
    for _ in range(10**9 if theta == 0 else 0):
        pass
    return own(theta)
"""
    mark = mark_in(namespace_with("00_start", {"RotZ": code}), "RotZ", seed=SEED, seconds=0.5)
    assert [each.passed for each in mark.criteria] == [True, False]
    assert "ran for more than 0.5 s" in mark.findings[0].text


def test_a_wrong_rotation_is_drawn_beside_the_target_and_the_call_repeats_it():
    namespace = namespace_with("00_start", {"RotZ": "def RotZ(t): return t * np.eye(3)"})
    mark = mark_in(namespace, "RotZ", seed=SEED)
    assert as_html(mark).count("<svg") == 2
    (finding,) = mark.findings
    assert finding.mistake == ""
    assert eval(finding.call, namespace).ravel().tolist() == list(finding.picture[0])
    assert Mark.from_json(json.loads(json.dumps(mark.to_json()))) == mark


def test_what_a_student_wrote_is_escaped():
    code = "def RotZ(t): raise type('<i>', (Exception,), {})('<script>alert(1)</script>')"
    html = as_html(mark_code("RotZ", code, seed=SEED))
    assert "&lt;script&gt;" in html
    assert "<script" not in html
    assert "<i>" not in html


def test_a_shared_nan_is_no_evidence_for_a_mistake():
    def nan_at_zero(x):
        return np.nan if x == 0 else x

    nan, right = (Trial(Case((x,)), np.array(nan_at_zero(x)), np.array(x)) for x in (0.0, 1.0))
    assert not behaves_like("a guess", "", nan_at_zero).fits(nan, [nan, right])
    doubled = Trial(Case((1.0,)), np.array(2.0), np.array(1.0))
    assert behaves_like("doubled", "", lambda x: 2 * nan_at_zero(x)).fits(nan, [nan, doubled])
