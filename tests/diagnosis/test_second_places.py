"""Where a change elsewhere would do as well, the slip is among the lines shown, or none is."""

import pytest
from support.diagnosis import faulty_lines, marked

LOGARITHM = """
    def RotMat2RotVect(R):
        w = np.array([R[2, 1] - R[1, 2], R[0, 2] - R[2, 0], R[1, 0] - R[0, 1]]) / 2
        size, c = np.linalg.norm(w), (np.trace(R) - 1) / 2
        t = np.arctan2(size, c)
        if c > -0.95:
            return {ordinary}
        vectors = np.linalg.eigh(R + R.T)[1]
        n = {axis}
        if n @ w < 0:
            {flip}
        return {result}
    """
RIGHT = {
    "ordinary": "w / np.sinc(t / np.pi)",
    "axis": "vectors[:, 2]",
    "flip": "n = -n",
    "result": "t * n",
}


def logarithm(**slips):
    return LOGARITHM.format(**RIGHT | {name: f"{code}  # <-" for name, code in slips.items()})


TWO_PLACES = {
    "a threshold that avoids a series": """
        def RotVect2RotMat(r):
            t, K = np.linalg.norm(r), SkewSymMat(r)
            if t < 1e-4:
                a = 1 - t * t / 6
                b = 1 - t * t / 24  # <-
            else:
                a, b = np.sin(t) / t, 2 * (np.sin(t / 2) / t) ** 2
            return np.eye(3) + a * K + b * K @ K
        """,
    "a threshold that avoids a constant": logarithm(result="np.pi * n"),
    "one entry negated": logarithm(flip="n[0] = -n[0]"),
    "a transpose on the wrong factor": """
        def TgCoordRot_l(R, dR):
            W = dR.T @ R  # <-
            A = 0.5 * (W - W.T)
            return np.array([A[2, 1], A[0, 2], A[1, 0]])
        """,
    "a first fault that has a counterpart": """
        def ScalRot(R, X, Y):
            A = R @ X  # <-
            B = R.T @ Y
            return np.sum(A * B)
        """,
    "a factor that can be added on either line": """
        def Slerp(q0, q1, t):
            d = QuatMul(QuatInv(q0), q1)
            d = -d if d[0] < 0 else d
            if not d[1:].any():
                return q0
            theta = np.arctan2(np.linalg.norm(d[1:]), d[0])  # <-
            return QuatMul(q0, AngleAxis2Quat(t * theta, d[1:]))
        """,
    "a zero that an index picked": """
        def RotMat2Quat(R):
            w = np.array([R[2, 1] - R[1, 2], R[0, 2] - R[2, 0], R[1, 0] - R[0, 1]])
            S = R + R.T + (1 - np.trace(R)) * np.eye(3)
            table = np.vstack([np.append(1 + np.trace(R), w), np.column_stack([w, S])])
            k = np.argmax(np.diag(R))  # <-
            q = table[k]
            return q / np.linalg.norm(q)
        """,
    "rows that are one list": """
        def SkewSymMat(r):
            S = [[0.0] * 3] * 3  # <-
            S[2][1], S[0][2], S[1][0] = r
            return np.array(S) - np.array(S).T
        """,
}

ONE_PLACE = {
    "sinc without its pi": logarithm(ordinary="w / np.sinc(t)"),
    "a row, before a branch that few inputs reach": logarithm(axis="vectors[2]"),
    "another variable negated": """
        def RotMat2AngleAxis(R):
            w = np.array([R[2, 1] - R[1, 2], R[0, 2] - R[2, 0], R[1, 0] - R[0, 1]])
            t = np.arctan2(np.linalg.norm(w), np.trace(R) - 1)
            n = np.linalg.svd(R - np.eye(3))[2][2]
            if n @ w < 0:
                t = -t  # <-
            return t, n
        """,
    "one way out in another form": """
        def LogRotId(R):
            if np.trace(R) < 0:
                return RotMat2RotVect(R)  # <-
            return SkewSymMat(RotMat2RotVect(R))
        """,
    "the determinant of one factor": """
        def Mat2RotMat(M):
            U, _, Vt = np.linalg.svd(M)
            signs = np.ones(len(M))
            signs[-1] = np.linalg.det(Vt)  # <-
            return U * signs @ Vt
        """,
    "a size for the rank": """
        def SolutionSpace(A, b):
            x = np.linalg.pinv(A, 1e-10) @ b
            if not np.allclose(A @ x, b):
                raise ValueError
            r = len(A)  # <-
            return x, np.linalg.svd(A)[2][r:].T
        """,
    "a factor outside the call": """
        def GeodesicRot(R1, R2, t):
            r = RotMat2RotVect(R1.T @ R2)
            part = t * RotVect2RotMat(r)  # <-
            return R1 @ part
        """,
    "an angle for its sine": """
        def AngleAxis2RotMat(theta, v):
            K = SkewSymMat(v / np.linalg.norm(v))
            odd = theta * K  # <-
            return np.eye(3) + odd + (1 - np.cos(theta)) * K @ K
        """,
    "a count for its parity": """
        def IsContractible(Rs):
            if not np.allclose(Rs[0], Rs[-1]):
                raise ValueError
            q = np.array([RotMat2Quat(R) for R in Rs])
            jumps = int(np.sum(np.sum(q * np.roll(q, 1, 0), 1) < 0))
            return jumps == 0  # <-
        """,
    "a median for the mean": """
        def AlignPoints(X, Y):
            x = np.median(X, axis=0)  # <-
            y = np.mean(Y, axis=0)
            R = Mat2RotMat((Y - y).T @ (X - x))
            return R, y - R @ x
        """,
    "a third factor in dot": """
        def Euler2RotMat(yaw, pitch, roll):
            P = np.roll(np.eye(3), 1, axis=0)
            Y, X = P.T @ RotZ(pitch) @ P, P @ RotZ(roll) @ P.T
            return np.dot(RotZ(yaw), Y, X)  # <-
        """,
}

# Each keeps its result in an array of the input's type.
TRUNCATING = {
    "MovePoint(R, t, x)": "t[:] = R @ x + t; return t",
    "CoordsInMovedFrame(R, t, x)": "t[:] = R.T @ (x - t); return t",
    "ComposeMotion(R, t, R1, t1)": "t[:] = R @ t1 + t; return R @ R1, t",
    "InvMotion(R, t)": "t[:] = -R.T @ t; return R.T, t",
}


@pytest.mark.parametrize("name", TWO_PLACES)
def test_the_slip_is_one_of_the_two_lines(name):
    assert faulty_lines(TWO_PLACES[name])[0] in marked(TWO_PLACES[name]).lines


@pytest.mark.parametrize("name", ONE_PLACE)
def test_a_slip_without_a_counterpart_is_shown_alone(name):
    assert marked(ONE_PLACE[name]).lines == faulty_lines(ONE_PLACE[name])


def test_digits_that_only_choose_a_branch_are_not_blamed():
    mark = marked("""
        def Slerp(q0, q1, t):
            q1 = q1 if q0 @ q1 >= 0 else -q1
            arc = np.arccos(min(q0 @ q1, 1))
            if arc < 1e-6:
                return (q0 + q1) / 2
            return (np.sin(arc - t * arc) * q0 + np.sin(t * arc) * q1) / np.sin(arc)
        """)
    assert not mark.full and 3 not in mark.lines


@pytest.mark.parametrize("header", TRUNCATING)
def test_a_motion_that_rounds_to_the_integers_of_its_input_is_wrong(header):
    assert marked(f"def {header}:\n    t = 1.0 * t\n    {TRUNCATING[header]}").full
    assert not marked(f"def {header}:\n    t = t.copy()\n    {TRUNCATING[header]}").full


def test_a_sum_that_lacks_its_division_is_named_without_a_line():
    mark = marked("""
        def MeanRot(Rs):
            M = Rs[0]
            for _ in range(30):
                step = np.zeros(3)
                for R in Rs:
                    step += RotMat2RotVect(M.T @ R)
                M = M @ RotVect2RotMat(step)
                if step @ step < 1e-20:
                    break
            return M
        """)
    assert not mark.lines and "`step` is a sum" in mark.findings[0].advice
