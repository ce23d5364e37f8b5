import numpy as np
import pytest
from scipy.optimize import least_squares
from scipy.spatial.transform import Rotation
from support.precision import EPS, exact_jacobians, hard_vectors, matrix_error
from support.rotations import AXES, assert_close, gaussian, log, random_rotations, turn

from so3ref import GaussNewtonRot, InvRightJacobian, RightJacobian


def test_both_are_within_a_few_epsilons_from_zero_to_a_half_turn():
    vectors = np.vstack([hard_vectors(150, np.random.default_rng(0)), 0.4999 * AXES, 0.5001 * AXES])
    pairs = zip([RightJacobian, InvRightJacobian], exact_jacobians(vectors), strict=True)
    for function, exact in pairs:
        for found in (function(vectors), np.array([function(r) for r in vectors])):
            assert matrix_error(found, *exact) < 3
            # The entries off the diagonal are as small as the angle, and keep their digits too.
            off = np.abs((found - exact[0]) * (1 - np.eye(3))).max(axis=(1, 2))
            assert (off < 3 * EPS * np.linalg.norm(vectors, axis=1)).all()


def test_the_jacobian_is_the_derivative_of_exp_in_the_body_frame():
    for r in 3 * gaussian(20, 3):
        steps = [turn(r).T @ turn(r + sign * 1e-6 * np.eye(3)) for sign in (1, -1)]
        ahead, behind = (log(step) for step in steps)
        assert_close(RightJacobian(r), (ahead - behind).T / 2e-6, 1e-8)
        assert_close(InvRightJacobian(r) @ RightJacobian(r), np.eye(3), 1e-12)


def test_zero_tiny_and_huge_vectors():
    for r in ([0, 0, 0], [1e-200, 0, 0], [[0, 0, 0], [0, 5e-324, 0]]):
        assert_close(RightJacobian(r), np.eye(3), 1e-199)
        assert_close(InvRightJacobian(r), np.eye(3), 1e-199)
    assert_close(RightJacobian([0, 0, 1e200]), np.diag([0, 0, 1]))


def test_there_is_no_inverse_at_a_whole_turn():
    with pytest.raises(ValueError, match=r"^r is a whole number of turns"):
        InvRightJacobian(2 * np.pi * AXES[-1])
    with pytest.raises(ValueError, match=r"^r\[1\] is a whole number of turns"):
        InvRightJacobian([[0, 0, 0], [0, 4 * np.pi, 0]])


@pytest.mark.parametrize(("noise", "scale"), [(0, 1), (0.3, 1), (0.3, 5), (0.03, 0.2)])
def test_gauss_newton_solves_wahbas_problem_from_anywhere(noise, scale):
    X = gaussian(12, 3)
    Y = scale * X @ turn([1, -2, 0.5]).T + noise * gaussian(12, 3, seed=1)
    found = GaussNewtonRot(lambda R: (X @ R.T - Y).ravel(), random_rotations(4))
    assert_close(found, Rotation.align_vectors(Y, X)[0].as_matrix(), 1e-7 if noise else 1e-11)


def test_gauss_newton_finds_scipys_camera_from_its_pixels():
    points, r = gaussian(10, 3) + np.array([0, 0, 8]), np.array([0.1, -0.2, 0.6])

    def pixels(R):
        seen = points @ R.T
        return 500 * seen[:, :2] / seen[:, 2:]

    measured = pixels(turn(r)) + gaussian(10, 2)
    best = least_squares(lambda r: (pixels(turn(r)) - measured).ravel(), r, xtol=1e-14).x
    assert_close(GaussNewtonRot(lambda R: pixels(R) - measured, np.eye(3)), turn(best), 1e-7)


def test_gauss_newton_leaves_alone_what_the_residual_does_not_fix():
    found = GaussNewtonRot(lambda R: R[:, 0] - [0, 1, 0], np.eye(3))
    assert_close(found, turn([0, 0, np.pi / 2]), 1e-9)
    assert_close(GaussNewtonRot(lambda R: [1.0], turn([1, 2, 3])), turn([1, 2, 3]))


@pytest.mark.parametrize(
    ("residual", "told"),
    [
        (np.ones(3), "must be a function"),
        (lambda R: None, r"residual\(R\) is None"),
        (lambda R: [np.nan], "holds NaN"),
        (lambda R: [], "at least one"),
        (lambda R: R[R > 0], "the same number"),
    ],
)
def test_a_bad_residual_is_explained(residual, told):
    with pytest.raises(ValueError, match=told):
        GaussNewtonRot(residual, np.eye(3))
