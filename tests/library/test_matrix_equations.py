import numpy as np
import pytest
from support.rotations import (
    AXES,
    assert_close,
    gaussian,
    half_turns,
    hard_rotations,
    random_rotations,
    turn,
)

from so3ref import CommutationMat, HandEyeRot, IsRotMat, Kron, SolveAXB, Vec

X = turn([0.3, -1, 0.8])


def test_vec_stacks_columns():
    assert Vec([[1, 2, 3], [4, 5, 6]]).tolist() == [1, 4, 2, 5, 3, 6]


def test_kron_agrees_with_numpy():
    A, B = gaussian(2, 3), gaussian(4, 5)
    assert np.array_equal(Kron(A, B), np.kron(A, B))


@pytest.mark.parametrize(("m", "n"), [(1, 1), (1, 4), (2, 3), (3, 2), (4, 4)])
def test_the_commutation_matrix_transposes(m, n):
    A = gaussian(m, n)
    assert np.array_equal(CommutationMat(m, n) @ A.ravel("F"), A.T.ravel("F"))


@pytest.mark.parametrize("sizes", [(3, 3, 2, 2), (5, 3, 2, 4), (2, 4, 5, 3)])
def test_axb_gives_the_solution_of_least_norm(sizes):
    m, n, p, q = sizes
    A, B = gaussian(m, n), gaussian(p, q)
    C = A @ gaussian(n, p, seed=1) @ B
    expected = np.linalg.pinv(np.kron(B.T, A)) @ C.ravel("F")
    assert_close(SolveAXB(A, B, C), expected.reshape(p, n).T, 1e-11)


@pytest.mark.parametrize("scale", [1e-30, 1, 1e30])
def test_an_inconsistent_equation_is_refused_at_any_scale(scale):
    flat = scale * np.ones((2, 2))
    for A, B in [(flat, np.eye(2)), (np.eye(2), flat), (0 * flat, flat)]:
        with pytest.raises(ValueError, match="inconsistent"):
            SolveAXB(A, B, scale * np.eye(2))


def test_sizes_that_do_not_fit_are_refused():
    with pytest.raises(ValueError, match=r"C must have shape \(2, 3\)"):
        SolveAXB(np.eye(2), np.eye(3), np.eye(3))
    with pytest.raises(ValueError, match="one B for each A"):
        HandEyeRot(random_rotations(2), random_rotations(3))
    with pytest.raises(ValueError, match="n must be an integer"):
        CommutationMat(2, 1.5)


def test_two_pairs_determine_any_hand_eye_rotation():
    Bs = random_rotations(2)
    for X in hard_rotations():
        assert_close(HandEyeRot(X @ Bs @ X.T, Bs), X)


@pytest.mark.parametrize("vectors", [1e-4 * AXES, [[0, 0, 1], [1e-4, 0, 1]]])
def test_small_turns_and_nearly_parallel_axes_are_enough_without_noise(vectors):
    Bs = turn(vectors)
    assert_close(HandEyeRot(X @ Bs @ X.T, Bs), X, 1e-10)


@pytest.mark.parametrize("noise", [1e-3, 0.05, 0.3])
def test_noisy_pairs_give_a_rotation_near_the_truth(noise):
    Bs = random_rotations(30)
    found = HandEyeRot(X @ Bs @ X.T @ turn(noise * gaussian(30, 3)), Bs)
    assert IsRotMat(found, 1e-14)
    assert_close(found, X, noise)


PARALLEL = turn(np.outer([0.5, 1, -2, 2.5], AXES[-1]))


@pytest.mark.parametrize("decimals", [16, 3])
@pytest.mark.parametrize(
    "Bs", [PARALLEL, PARALLEL[:1], np.array([np.eye(3)] * 2), half_turns()[:3]]
)
def test_pairs_that_leave_the_answer_open_are_refused(Bs, decimals):
    with pytest.raises(ValueError, match="axes are parallel"):
        HandEyeRot((X @ Bs @ X.T).round(decimals), Bs.round(decimals))


def test_axes_that_differ_only_by_noise_are_refused():
    jitter = turn(0.01 * gaussian(8, 3))
    with pytest.raises(ValueError, match="axes are parallel"):
        HandEyeRot(X @ PARALLEL @ X.T @ jitter[:4], PARALLEL @ jitter[4:])
