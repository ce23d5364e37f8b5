"""Each method finds its kind of fault, in model-written answers of different styles."""

import pytest
from support.diagnosis import RODRIGUES, faulty_lines, marked, pointers, spans

from so3ref.exercises import report

ONE_EDIT = {
    "a sign": """
        def QuatMul(p, q):
            w = p[0]*q[0] - p[1]*q[1] - p[2]*q[2] - p[3]*q[3]
            x = p[0]*q[1] + p[1]*q[0] + p[2]*q[3] - p[3]*q[2]
            y = p[0]*q[2] + p[1]*q[3] + p[2]*q[0] + p[3]*q[1]  # <-
            z = p[0]*q[3] + p[1]*q[2] - p[2]*q[1] + p[3]*q[0]
            return [w, x, y, z]
        """,
    "an index": """
        def Kron(A, B):
            (m, n), (p, q) = A.shape, B.shape
            K = np.zeros((m * p, n * q))
            for i in range(m):
                for j in range(1, n):  # <-
                    K[i*p:(i+1)*p, j*q:(j+1)*q] = A[i, j] * B
            return K
        """,
    "brackets": """
        import math

        def halved(θ):
            return math.cos(θ / 2), math.sin(θ) / 2  # <-

        def AngleAxis2Quat(theta, v):
            c, s = halved(theta)
            return np.array([c, *(s * v / math.hypot(*v))])
        """,
    "a name": """
        class Motion:
            def __init__(self, R, t):
                self.R, self.t = R, t

            def after(self, R, t):
                turned = self.R @ t
                return self.R @ R, t + self.t  # <-

        def ComposeMotion(R2, t2, R1, t1):
            return Motion(R2, t2).after(R1, t1)
        """,
    "a threshold": """
        SMALL = 1e-3  # <-

        def AngleAxis2Quat(theta, v):
            if abs(theta) < SMALL:
                return [1, 0, 0, 0]
            return np.r_[np.cos(theta / 2), np.sin(theta / 2) * v / np.linalg.norm(v)]
        """,
    "rounding": """
        def RotZ(theta, digits=5):
            c = np.cos(theta)
            s = np.sin(theta)
            rows = [[c, -s, 0], [s, c, 0], [0, 0, 1]]
            return np.matrix([[round(x, digits) for x in row] for row in rows])  # <-
        """,
    "a constant's digits": """
        def RotAngleDensity(theta):
            scale = 1 / 3.1416  # <-
            return scale * (1 - np.cos(theta))
        """,
    "an unused argument": """
        def IsRotMat(M, tol=1e-6):
            worst = np.abs(M.T @ M - np.eye(len(M))).max()
            return worst <= 1e-6 and np.linalg.det(M) > 0  # <-
        """,
    "a function": """
        def IsRotMat(M, tol=1e-6):
            gap = M.T @ M - np.eye(len(M))
            return np.trace(M) > 0 and np.abs(gap).max() <= tol  # <-
        """,
    "an indentation": """
        def DetLeibniz(A):
            total = 0
            for p in itertools.permutations(range(len(A))):
                term = PermSign(p)
                for i in range(len(A)):
                    term *= A[i, p[i]]
                    total += term  # <-
            return total
        """,
}

NO_SINGLE_EDIT = {
    "two faults, in different entries": """
        def Quat2RotMat(q):
            w, x, y, z = q / np.linalg.norm(q)
            return np.array([
                [1 - 2*(y*y + z*z), 2*(x*y + w*z), 2*(x*z + w*y)],  # <-
                [2*(x*y + w*z), 1 - 2*(x*x + z*z), 2*(y*z - w*x)],
                [2*(x*z - w*y), 2*(y*z + w*x), 1 - 2*(x*x + z*z)],  # <-
            ])
        """,
    "an error that hides a sign": """
        def InvMotion(R, t):
            back = np.transpose(Rot)  # <-
            shift = back @ t  # <-
            return back, shift
        """,
    "an entry that is quite another": """
        def RotZ(theta):
            R = np.eye(3)
            R[0, 0] = np.cos(theta)
            R[0, 1] = -np.sin(theta)
            R[1, 0] = np.exp(theta) - theta ** 3 / 7  # <-
            R[1, 1] = np.cos(theta)
            return R
        """,
    "a variable that is not the derivation's": """
        def AngleAxis2RotMat(theta, v):
            c, s = np.cos(theta), np.sin(theta)
            n = np.tanh(v) / 7  # <-
            along = np.outer(n, n)
            return along + c * (np.eye(3) - along) + s * SkewSymMat(n)
        """,
    "a NaN whose zero comes from an earlier line": """
        def RotMat2AngleAxis(R):
            w = np.array([R[2, 1] - R[1, 2], R[0, 2] - R[2, 0], R[1, 0] - R[0, 1]])
            angle = np.arctan2(np.linalg.norm(w), np.trace(R) - 1)
            a, b, _ = R - np.eye(3)
            n = np.cross(a, b)  # <-
            n = n / np.linalg.norm(n)
            return angle, n if n @ w >= 0 else -n
        """,
    "a variable that is called after another quantity": """
        def QuatInv(q):
            conj = np.conjugate(q)  # <-
            return conj / np.sum(q**2)
        """,
    "digits lost in arccos": """
        def RotMat2AngleAxis(R):
            w = np.array([R[2, 1] - R[1, 2], R[0, 2] - R[2, 0], R[1, 0] - R[0, 1]])
            c = np.clip((np.trace(R) - 1) / 2, -1, 1)
            angle = np.arccos(c)  # <-
            n = np.linalg.svd(R - np.eye(3))[2][2]
            return angle, n if n @ w >= 0 else -n
        """,
}


@pytest.mark.parametrize("cause", ONE_EDIT)
def test_one_edit_finds_the_line_and_the_kind_of_fault(cause):
    mark = marked(ONE_EDIT[cause])
    assert mark.lines == faulty_lines(ONE_EDIT[cause])
    assert (mark.findings[0].cause, mark.slip) == (cause, "one edit")


@pytest.mark.parametrize("name", NO_SINGLE_EDIT)
def test_other_faults_are_found_too_but_are_no_slips(name):
    mark = marked(NO_SINGLE_EDIT[name])
    assert mark.lines == faulty_lines(NO_SINGLE_EDIT[name])
    assert mark.slip != "one edit"


def test_the_student_sees_their_line_with_the_span_marked_and_not_the_repair():
    mark = marked(RODRIGUES.replace("1 - np.cos", "1 + np.cos"))
    text, html = report.as_text(mark), report.as_html(mark)
    line, carets = (each for each in text.splitlines() if "│" in each)
    assert line.strip() == "6 │ return np.eye(3) + np.sin(t) * K + (1 + np.cos(t)) * K @ K"
    assert line[carets.index("^") : carets.rindex("^") + 1] == "1 + np.cos(t)"
    assert "One sign here is all that is wrong." in text
    assert ">1 + np.cos(t)</span>" in html and "your line 6" in html
    assert "1 - np.cos" not in text + html


def test_the_entries_that_differ_are_marked_in_both_matrices():
    mark = marked("def SkewSymMat(r): return [[0, -r[2], r[1]], [r[2], 0, -r[0]], [-r[1], 7, 0]]")
    assert mark.findings[0].differing == (7,)
    text = report.as_text(mark)
    assert "[-2   7*  0 ]" in text and "[-2   1*  0 ]" in text
    assert ">7</span>" in report.as_html(mark)


def test_one_fault_that_fails_several_criteria_is_told_once():
    mark = marked(RODRIGUES.replace("(r / t)", "(r / t).astype(np.float32)"))
    assert spans(mark) == ["SkewSymMat(r / t).astype(np.float32)"]


def test_a_sum_is_marked_whole_unless_one_of_its_signs_is_meant():
    code = (
        "def RotZ(t):\n    c = {}\n    return [[c, -np.sin(t), 0], [np.sin(t), np.cos(t), 0], {}]"
    )
    assert spans(marked(code.format("t + np.cos(t) + t", "[0, 0, 1]"))) == ["+ t"]
    assert spans(marked(code.format("t + np.exp(t) + t**3", "[0, 0, 1]"))) == [
        "t + np.exp(t) + t**3"
    ]


def test_an_error_is_shown_with_the_value_that_leads_to_it():
    mark = marked("""
        def RotVect2RotMat(r):
            t = np.exp(r) - np.cos(r)
            if t == 0:
                return np.eye(3)
            K = SkewSymMat(r / np.sqrt(r @ r))
            return np.eye(3) + np.tanh(t) * K
        """)
    assert mark.lines == (2, 3)
    assert "at `t == 0`, where `t` has shape (3,)" in pointers(mark)[-1].advice


def test_no_more_than_two_lines_are_pointed_at():
    mark = marked("""
        def SkewSymMat(r):
            x = np.float32(r[0])
            y = np.float32(r[1])
            z = np.float32(r[2])
            return np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
        """)
    assert mark.lines == (2, 3) and mark.slip == "one edit"


def test_what_is_missing_has_no_line():
    mark = marked("""
        def RotMat2RotVect(R):
            w = np.array([R[2, 1] - R[1, 2], R[0, 2] - R[2, 0], R[1, 0] - R[0, 1]]) / 2
            s, c = np.linalg.norm(w), (np.trace(R) - 1) / 2
            if s < 1e-9 and c > 0:
                return w
            return np.arctan2(s, c) * w / s
        """)
    assert mark.mistakes == ("no half-turn branch",)
    assert not pointers(mark) and not mark.slip


def test_a_known_mistake_is_not_said_of_code_that_belies_it():
    """The results are those of a bare arccos, and of no branch for half turns."""
    mark = marked("""
        def RotMat2RotVect(R):
            w = np.array([R[2, 1] - R[1, 2], R[0, 2] - R[2, 0], R[1, 0] - R[0, 1]]) / 2
            s, c = np.linalg.norm(w), (np.trace(R) - 1) / 2
            if c == 1:
                return w
            if c == -7:
                n = np.linalg.svd(R - np.eye(3))[2][2]
                return np.arctan2(s, c) * (-n if n @ w < 0 else n)
            return np.arctan2(s, c) * w / s
        """)
    assert not {"unclipped arccos", "no half-turn branch"} & set(mark.mistakes)
    assert mark.lines == (4, 6)


def test_a_change_of_convention_is_fitted_where_the_source_is_not_to_be_had():
    mark = marked("def QuatInv(q): return eval('3 * q * [1, -1, -1, -1] / (q @ q)')")
    assert mark.findings[0].overview == "Every result is 3 times the right one."
    assert not pointers(mark)


def test_the_failing_inputs_are_described_together():
    mark = marked("""
        def DistRot(R1, R2):
            return eval("min(1.2, np.linalg.norm(RotMat2RotVect(R1.T @ R2)))")
        """)
    assert "just those where the angle of the turn from R1 to R2 is 1." in mark.findings[0].overview


@pytest.mark.parametrize(
    ("change", "slip"),
    [("eval('t + 1e-7')", "precision"), ("eval('t + 0.1')", ""), ("eval('t')", "")],
)
def test_an_answer_that_lacks_only_digits_is_a_slip_without_any_edit(change, slip):
    assert marked(RODRIGUES.replace("np.sin(t)", f"np.sin({change})")).slip == slip
