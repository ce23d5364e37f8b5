import numpy as np
import pytest
from scipy.linalg import null_space
from support.rotations import assert_close, gaussian, random_rotations, transform

from so3ref import (
    ChangeOfFrame,
    ComposeMotion,
    CoordsInMovedFrame,
    InvMotion,
    MovePoint,
    SolutionSpace,
)


def test_the_books_example_3_20():
    point, basis = SolutionSpace([[1, 1], [-1, -1]], [2, -2])
    assert_close(point, np.array([2, 0]) - np.array([1, -1]))  # (3.21) at τ = −1
    assert_close(basis / basis[0], [[1], [-1]])


@pytest.mark.parametrize(
    ("m", "n", "rank"), [(3, 3, 3), (2, 5, 2), (6, 3, 2), (4, 4, 1), (2, 3, 0)]
)
@pytest.mark.parametrize("scale", [1e-200, 1, 1e200])
def test_solution_spaces_of_every_rank_and_scale(m, n, rank, scale):
    A = gaussian(m, rank) @ gaussian(rank, n, seed=1)
    b = A @ gaussian(n)
    point, basis = SolutionSpace(scale * A, scale * b)
    assert basis.shape == (n, n - rank)
    assert_close(point, np.linalg.pinv(A) @ b, 1e-12)
    assert_close(basis @ basis.T, null_space(A) @ null_space(A).T, 1e-12)


def test_no_equations_leave_the_whole_space():
    point, basis = SolutionSpace(np.zeros((0, 2)), [])
    assert_close(point, [0, 0])
    assert_close(basis @ basis.T, np.eye(2))


@pytest.mark.parametrize("b", [[2, 2], [2, -2 + 1e-6], [1e-30, 1e-30]])
def test_an_inconsistent_system_is_refused(b):
    with pytest.raises(ValueError, match=r"inconsistent.*lstsq"):
        SolutionSpace([[1, 1], [-1, -1]], b)


@pytest.mark.parametrize("n", [2, 3])
def test_both_frames_describe_the_same_point(n):
    (o_from, o_to, x), (B_from, B_to) = gaussian(3, n), gaussian(2, n, n)
    A, b = ChangeOfFrame(o_from, B_from, o_to, B_to)
    assert_close(o_to + B_to @ (A @ x + b), o_from + B_from @ x, 1e-13)
    with pytest.raises(ValueError, match="B_to is singular"):
        ChangeOfFrame(o_from, B_from, o_to, np.ones((n, n)))


def test_motions_agree_with_scipy():
    R1, R2, (t1, t2, x) = random_rotations(20), random_rotations(20, seed=1), gaussian(3, 20, 3)
    first, second = transform(R1, t1), transform(R2, t2)
    assert_close(MovePoint(R1, t1, x), first.apply(x))
    assert_close(CoordsInMovedFrame(R1, t1, x), first.inv().apply(x))
    assert_close(transform(*InvMotion(R1, t1)).as_matrix(), first.inv().as_matrix())
    both = transform(*ComposeMotion(R2, t2, R1, t1))
    assert_close(both.as_matrix(), (second * first).as_matrix())
