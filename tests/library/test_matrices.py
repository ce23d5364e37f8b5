import numpy as np
import pytest
from scipy.linalg import polar
from scipy.stats import special_ortho_group
from support.rotations import assert_close, gaussian, hard_rotations, random_rotations, turn

from so3ref import IsRotMat, Mat2RotMat, RotZ


def test_rotz_turns_x_towards_y():
    assert_close(RotZ(np.pi / 2) @ [1, 0, 0], [0, 1, 0])
    angles = gaussian(20) * 5
    assert_close(RotZ(angles), turn(np.outer(angles, [0, 0, 1])))


@pytest.mark.parametrize("n", [2, 3, 5])
def test_rotations_of_any_size_are_recognised(n):
    R = special_ortho_group.rvs(n, random_state=0)
    assert IsRotMat(R) is True
    assert IsRotMat(R[::-1] if n < 4 else -R) is False


@pytest.mark.parametrize(
    "M",
    [
        np.diag([2, 0.5, 1]),
        np.full((3, 3), np.nan),
        np.diag([np.inf, 1, 1]),
        1e200 * np.eye(3),
        np.eye(3)[:, :2],
        np.zeros((0, 0)),
    ],
)
def test_other_matrices_are_false_and_no_error(M):
    assert IsRotMat(M) is False


def test_the_tolerance_is_on_the_entries_of_the_gram_matrix():
    M = np.diag([1 + 1e-4, 1, 1])
    assert [IsRotMat(M), IsRotMat(M, 1.9e-4), IsRotMat(M, tol=2.1e-4)] == [False, False, True]
    with pytest.raises(ValueError, match="tol must be one number"):
        IsRotMat(M, -1)


def test_a_stack_gets_a_verdict_for_each_matrix():
    assert IsRotMat([np.eye(3), -np.eye(3), np.eye(3) * np.nan]).tolist() == [True, False, False]


@pytest.mark.parametrize("n", [1, 2, 3, 6])
def test_with_a_positive_determinant_the_nearest_rotation_is_the_polar_factor(n):
    M = gaussian(n, n)
    M[0] *= np.sign(np.linalg.det(M))
    assert_close(Mat2RotMat(M), polar(M)[0], 1e-13)


@pytest.mark.parametrize("diagonal", [(3, 2, -1), (3, 2, 0), (1, 1, 1)])
@pytest.mark.parametrize("scale", [1e-300, 1, 1e300])
def test_mirrored_flat_and_extreme_matrices(diagonal, scale):
    U, V = random_rotations(seed=1), random_rotations(seed=2)
    M = U @ np.diag(diagonal) @ V
    # LAPACK stops at an exact SVD of a matrix up to 100 epsilons from M. To first order, that
    # moves the nearest rotation by at most twice as much over the sum of the last two entries.
    left, sizes, right = np.linalg.svd(scale * M)
    missed = np.linalg.norm(left * (sizes / scale)[:, None] @ right - M, axis=(1, 2))
    errors = np.abs(Mat2RotMat(scale * M) - U @ V).max(axis=(1, 2))
    assert (errors <= 2 * missed / sum(diagonal[1:]) + 1e-15).all()


@pytest.mark.parametrize(("diagonal", "best"), [((1, 1, -1), 1), ((2, 0, 0), 2), ((0, 0, 0), 0)])
def test_a_tie_gives_one_of_the_nearest(diagonal, best):
    R = Mat2RotMat(np.diag(diagonal))
    assert IsRotMat(R, 1e-14)
    assert_close(np.diag(R) @ diagonal, best)


def test_rotations_are_their_own_nearest():
    assert_close(Mat2RotMat(hard_rotations()), hard_rotations())
