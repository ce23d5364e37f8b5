"""An edit can mend an answer away from its slip. Then no line is better than that line."""

import pytest
from support.diagnosis import faulty_lines, marked, pointers

from autograder.authoring.audit.bench import mark_in, namespace_with
from so3ref.exercises import report

ELSEWHERE = {
    "transposed result": """
        def SkewSymMat(r):
            rows = [np.cross(r, e) for e in np.eye(3)]
            return np.array(rows)
        """,
    "left for right": """
        def ExpRot(R, X):
            step = RotVect2RotMat(TgCoordRot_r(R, X))
            return R @ step
        """,
    "unnormalised axis": """
        def AngleAxis2Quat(theta, v):
            s = np.sin(theta / 2)
            q = np.array([np.cos(theta / 2), *(s * v)])
            return q / np.linalg.norm(q)
        """,
}

IN_SETS = {
    "BodyRates": """
def BodyRates(Rs, times):
    L = RotMat2RotVect
    return np.array([L(Rs[i+1].T @ Rs[i]) / (times[i+1] - times[i]) for i in range(len(Rs) - 1)])
""",
    "FindMount": """
def FindMount(Rs_wb, Rs_wc):
    return MeanRot(np.array([c.T @ b for b, c in zip(Rs_wb, Rs_wc)]))
""",
}

EULER = """
    def RotMat2Euler(R):
        s = -R[2, 0]
        c = {cosine}  # <-
        if c > 1e-8:
            return np.arctan2(R[1, 0], R[0, 0]), np.arctan2(s, c), np.arctan2(R[2, 1], R[2, 2])
        return 0, np.arctan2(s, c), {roll}
    """


@pytest.mark.parametrize("mistake", ELSEWHERE)
def test_a_known_mistake_that_can_be_mended_anywhere_has_no_line(mistake):
    mark = marked(ELSEWHERE[mistake])
    assert (mark.mistakes, mark.lines, mark.slip) == ((mistake,), (), "one edit")


def test_a_line_that_tells_the_same_story_stands_beside_the_mistake():
    code = """
        def RotZ(theta):
            c, s = np.cos(theta), np.sin(theta)
            return np.array([[c, -s, 0], [s, c, 0], [0, 0, 1]]).T  # <-
        """
    mark = marked(code)
    assert (mark.mistakes, mark.lines) == (("transposed result",), faulty_lines(code))


@pytest.mark.parametrize(
    ("lesson", "exercise", "mistake"),
    [
        ("set2_geodesics", "BodyRates", "backwards in time"),
        ("set4_attitudes", "FindMount", "inverse frame"),
    ],
)
def test_no_underline_disagrees_with_the_mistake_beside_it(lesson, exercise, mistake):
    mark = mark_in(namespace_with(lesson, {exercise: IN_SETS[exercise]}), exercise, seed=0)
    assert (mark.mistakes, mark.lines) == ((mistake,), ())


def test_a_threshold_is_not_blamed_for_digits_lost_before_it():
    code = EULER.format(cosine="np.sqrt(max(0, 1 - s**2))", roll="np.arctan2(-R[1, 2], R[1, 1])")
    mark = marked(code)
    assert (mark.lines, mark.findings[0].cause) == (faulty_lines(code), "digits lost")
    assert not mark.mistakes


def test_a_threshold_is_not_blamed_for_the_branch_that_it_guards():
    code = EULER.format(cosine="np.hypot(R[0, 0], R[1, 0])", roll="np.arctan2(R[0, 1], R[0, 2])")
    mark = marked(code)
    assert "sign at the lock" in mark.mistakes and 4 not in mark.lines


def test_a_helper_is_not_blamed_for_the_zero_that_it_is_given():
    mark = marked("""
        def unit(a):
            return a / np.linalg.norm(a)

        def RotMat2AngleAxis(R):
            w = np.array([R[2, 1] - R[1, 2], R[0, 2] - R[2, 0], R[1, 0] - R[0, 1]])
            angle = np.arctan2(np.linalg.norm(w), np.trace(R) - 1)
            if angle == 0:
                return 0, [1, 0, 0]
            return angle, unit((R + np.eye(3))[:, 0] if angle > np.pi - 1e-7 else w)
        """)
    assert not mark.full and 2 not in mark.lines


@pytest.mark.parametrize(
    ("code", "words"),
    [
        (
            """
            def CurveLength(Rs):
                total, last = 0.0, Rs[0]
                for R in Rs[1:]:
                    total += np.linalg.norm(RotMat2RotVect(last.T @ R))
                return total
            """,
            "`last` is the same in every pass",
        ),
        (
            """
            def Mat2RotMat(M):
                U, _, Vt = np.linalg.svd(M)
                R = U @ Vt
                if np.linalg.det(R) < 0:
                    U[:, -1] *= -1
                return R
            """,
            "`U` changes after `R` was worked out",
        ),
        (
            """
            def RotZ(theta):
                R = np.zeros((3, 3))
                R[0, 0] = R[1, 1] = np.cos(theta)
                R[1, 0] = np.sin(theta)
                R[2, 2] = 1
                return R
            """,
            "still hold what the array started with",
        ),
    ],
)
def test_a_missing_statement_is_told_in_words(code, words):
    mark = marked(code)
    assert not pointers(mark) and words in mark.findings[0].advice


def test_both_ends_of_a_mismatch_are_shown():
    mark = marked("""
        def ScalRot(R, X, Y):
            A = R.T @ X
            B = R @ Y
            return np.sum(A * B) / 2
        """)
    assert mark.lines == (2, 3)


def test_a_threshold_is_shown_with_the_branch_that_could_be_mended_instead():
    mark = marked("""
        def Slerp(q0, q1, t):
            q1 = -q1 if q0 @ q1 < 0 else q1
            if q0 @ q1 > 0.9995:
                return q0 + t * (q1 - q0)
            arc = np.arccos(q0 @ q1)
            return (np.sin((1 - t) * arc) * q0 + np.sin(t * arc) * q1) / np.sin(arc)
        """)
    assert (mark.mistakes, mark.lines) == (("limit taken too soon",), (3, 4))


def test_a_tight_threshold_is_not_blamed_for_the_series_behind_it():
    mark = marked("""
        def RotVect2RotMat(r):
            t, W = np.linalg.norm(r), SkewSymMat(r)
            if t < 1e-6:
                a = t**2 / 6
                b = 0.5 - t**2 / 24
            else:
                a, b = np.sin(t) / t, (1 - np.cos(t)) / t**2
            return np.eye(3) + a * W + b * W @ W
        """)
    assert mark.lines == (4, 5)


def test_a_variable_is_not_blamed_for_differing_from_another():
    """`theta` is named like the whole arc, which `arc` holds already."""
    mark = marked("""
        def Slerp(q0, q1, t):
            q1 = -q1 if q0 @ q1 < 0 else q1
            arc = np.arccos(min(q0 @ q1, 1)) or 1e-30
            theta = arc * t
            last = np.sin(theta) / np.sin(arc)
            first = np.exp(-theta)
            return first * q0 + last * q1
        """)
    assert not mark.full and 4 not in mark.lines


def test_a_number_that_equals_a_quantity_by_chance_is_not_called_right():
    mark = marked("""
        def AngleAxis2Quat(theta, v):
            x, y, z = v
            k = (theta / 2) / np.sqrt(x**2 + y**2 + z**2)
            w = np.cos(theta / 2)
            return np.array([w, x * k, y * k, z * k])
        """)
    assert 5 not in mark.lines and "`k`" not in report.as_text(mark)


def test_a_line_with_two_faults_is_printed_once():
    mark = marked("def SkewSymMat(r): return [[0, r[2], r[1]], [r[2], 0, r[0]], [-r[1], r[0], 0]]")
    assert [each.number for each in pointers(mark)] == [1]


def test_an_added_transpose_that_mends_only_part_has_no_line():
    mark = marked("""
        def matrix(R, t):
            return np.block([[R, np.reshape(t, (3, 1))], [np.zeros(3), 1]])

        def ComposeMotion(R2, t2, R1, t1):
            first, second = matrix(R1, t1), matrix(R2, t2)
            both = first @ second
            R = both[:3, :3]
            return R, both[3, :3]
        """)
    assert not mark.full and 2 not in mark.lines


def test_a_division_is_not_blamed_where_inputs_fail_without_a_nan():
    mark = marked("""
        def RotMat2Quat(R):
            (a, b, c), (d, e, f), (g, h, i) = R
            sizes = [1 + a + e + i, 1 + a - e - i, 1 - a + e - i, 1 - a - e + i]
            k = np.argmin(sizes)
            rows = [[h * h, c - g, d - b], [h * h, d + b, c + g]]
            rows += [[c - g, d + b, h * h], [d - b, c + g, h * h]]
            q = np.insert(rows[k], k, sizes[k])
            return q / np.sqrt(4 * min(sizes))
        """)
    assert (mark.lines, mark.findings[0].cause) == ((), "a zero divisor")


def test_a_helper_with_a_branch_is_not_blamed_for_a_statement_that_calls_it():
    code = """
        def unit(a):
            size = np.linalg.norm(a)
            if size == 0:
                return a
            return a / size

        def QuatRotate(q, x):
            q = unit(q)
            x = unit(x)  # <-
            return x + 2 * np.cross(q[1:], np.cross(q[1:], x) + q[0] * x)
        """
    assert marked(code).lines[:1] == faulty_lines(code)


def test_what_feeds_the_wrong_entries_is_not_blamed_for_a_factor_without_effect():
    mark = marked("""
        def Euler2RotMat(yaw, pitch, roll):
            cp, sp, cr, sr = np.cos(pitch), np.sin(pitch), np.cos(roll), np.sin(roll)
            Y = np.array([[cp, 0, sp], [0, 1, 0], [-sp, 0, cp]])
            X = np.array([[1, 0, 0], [0, cr, -sr], [0, sr, cr]])
            return np.matmul(RotZ(yaw), Y, X)
        """)
    assert not mark.full and 3 not in mark.lines


def test_a_shared_array_is_shown_with_the_line_that_writes_into_it():
    mark = marked("""
        def IntegrateGyro(R0, omegas, dt):
            now = 1.0 * R0
            path = [now]
            for omega in omegas:
                now[...] = now @ RotVect2RotMat(dt * omega)
                path.append(now)
            return np.array(path)
        """)
    assert mark.lines == (3, 5)
