import numpy as np
import pytest
from scipy.optimize import least_squares
from support.rotations import assert_close, assert_each_close, gaussian, log, random_rotations, turn

from so3ref import ComposeCov, FuseRot, TangentCov

R1, R2 = random_rotations(2)
A1, A2 = 0.03 * gaussian(2, 3, 3)
C1, C2 = A1 @ A1.T, A2 @ A2.T


def samples(R, A, seed, count=10_000):
    return R @ turn(gaussian(count, 3, seed=seed) @ A.T)


def assert_spread(Rs, R, C):
    """Whitened by C, the errors have unit covariance, to four standard errors."""
    white = np.linalg.solve(np.linalg.cholesky(C), log(R.T @ Rs).T)
    assert_close(white @ white.T / len(Rs), np.eye(3), 4 * np.sqrt(2 / len(Rs)))


def test_the_covariance_is_about_m_in_its_body_frame_and_divides_by_n():
    d = np.array([[0.2, 0, 0], [0.2, 0.4, 0]])
    assert_close(TangentCov(R1 @ turn(d), R1), [[0.04, 0.04, 0], [0.04, 0.08, 0], [0, 0, 0]])


def test_composition_matches_monte_carlo():
    assert_spread(samples(R1, A1, 1) @ samples(R2, A2, 2), R1 @ R2, ComposeCov(R1, C1, R2, C2))


def test_fusion_matches_monte_carlo():
    Rs, _ = FuseRot(samples(R1, A1, 1, 3000), C1, samples(R1, A2, 2, 3000), C2)
    _, C = FuseRot(R1, C1, R1, C2)
    assert_close(C, np.linalg.inv(np.linalg.inv(C1) + np.linalg.inv(C2)))
    assert_spread(Rs, R1, C)


@pytest.mark.parametrize("gap", [1e-3, 0.3, 1.5])
def test_fusion_is_the_least_squares_rotation_in_either_order(gap):
    other = R1 @ turn(gap * np.array([0.6, 0, -0.8]))
    R, C = FuseRot(R1, C1, other, C2)

    def whitened(d):
        pairs = [(R1, A1), (other, A2)]
        return np.concatenate([np.linalg.solve(A, log(M.T @ R @ turn(d))) for M, A in pairs])

    best = least_squares(whitened, np.zeros(3), jac="3-point")
    assert_close(best.x, 0, 1e-8)
    assert_close(C, np.linalg.inv(best.jac.T @ best.jac), 1e-10)
    assert_each_close(FuseRot(other, C2, R1, C1), (R, C), 1e-10)


def test_round_covariances_fuse_along_the_geodesic_and_an_exact_estimate_wins():
    R, _ = FuseRot(np.eye(3), np.eye(3), turn([0, 0, 2]), 3 * np.eye(3))
    assert_close(R, turn([0, 0, 0.5]))
    R, C = FuseRot(R1, C1, R2, np.zeros((3, 3)))
    assert_close(R, R2, 1e-11)
    assert_close(C, 0)


def test_estimates_that_contradict_each_other_still_settle():
    A = gaussian(2, 100, 3, 3)
    (Ca, Cb), Ra, Rb = A @ A.mT, random_rotations(100), random_rotations(100, seed=1)
    R, _ = FuseRot(Ra, Ca, Rb, Cb)

    def cost(R):
        pairs = [(log(Ra.mT @ R), Ca), (log(Rb.mT @ R), Cb)]
        return sum(np.vecdot(e, np.linalg.solve(C, e[..., None])[..., 0]) for e, C in pairs)

    for d in 1e-4 * np.vstack([np.eye(3), -np.eye(3)]):
        assert (cost(R @ turn(d)) > cost(R)).all()


@pytest.mark.parametrize("function", [ComposeCov, FuseRot])
def test_what_is_no_covariance_is_refused(function):
    with pytest.raises(ValueError, match=r"^C1 is not symmetric"):
        function(R1, R2, R2, C2)
    with pytest.raises(ValueError, match=r"^C2\[1\] has a negative eigenvalue"):
        function(R1, C1, R2, [C2, np.diag([1, 1, -0.1])])


def test_two_exact_claims_about_one_axis_are_refused():
    with pytest.raises(ValueError, match="is singular"):
        FuseRot(R1, np.diag([1, 1, 0]), R2, np.diag([2, 1, 0]))
