import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation
from support.rotations import (
    assert_close,
    assert_each_close,
    gaussian,
    kabsch,
    random_rotations,
    turn,
)

from so3ref import ICP, MedianRot, RobustAlign

R, T = turn([1, -2, 0.5]), np.array([3, -1, 2])


def test_the_median_is_scipys_minimum_and_ignores_outliers():
    Rs = np.concatenate([R @ turn(0.03 * gaussian(30, 3)), random_rotations(20)])
    samples = Rotation.from_matrix(R.T @ Rs)

    def cost(d):
        return (Rotation.from_rotvec(-d) * samples).magnitude().sum()

    best = minimize(cost, np.zeros(3), jac="3-point").x
    assert np.linalg.norm(best) < 0.03
    assert_close(MedianRot(Rs), R @ turn(best), 1e-6)


@pytest.mark.parametrize(
    ("vectors", "median"),
    [
        ([[0, 0, 1]], [0, 0, 1]),
        ([[0, 0, 1]] * 4, [0, 0, 1]),
        ([[0, 0, a] for a in (-0.2, 0, 0.1, 0.9, 1.3)], [0, 0, 0.1]),
        # The mean falls on a sample that is not the median.
        ([[0, 0, a] for a in (0, 0.2, 0.2, 0.2, -np.arcsin(3 * np.sin(0.2)))], [0, 0, 0.2]),
        ([[1, 0, 0]] * 3 + [[0, 1, 0], [0, 0, 2]], [1, 0, 0]),
        # Fermat's point is the corner, once its angle reaches 120°.
        ([[0, 0, 0], [0.5, 0, 0], [0.4 * np.cos(2.1), 0.4 * np.sin(2.1), 0]], [0, 0, 0]),
    ],
)
def test_the_median_may_be_one_of_the_samples(vectors, median):
    assert_close(MedianRot(R @ turn(vectors)), R @ turn(median), 1e-12)


def test_each_median_of_a_stack_is_its_own():
    Rs = turn(0.5 * gaussian(6, 7, 3))
    assert_close(MedianRot(Rs), [MedianRot(each) for each in Rs], 1e-11)


@pytest.mark.parametrize(("count", "right"), [(3, 3), (6, 4), (100, 100), (100, 50), (100, 12)])
def test_ransac_gives_the_fit_to_the_right_matches(count, right):
    X = gaussian(count, 3)
    Y = X @ R.T + T + 0.005 * gaussian(count, 3, seed=1)
    Y[right:] = T + 2 * gaussian(count - right, 3, seed=2)
    assert_each_close(RobustAlign(X, Y, 0.03), kabsch(X[:right], Y[:right]), 1e-12)


def test_ransac_prefers_the_larger_of_two_rigid_bodies():
    X = gaussian(41, 3) * [1, 1, 0]
    assert_each_close(RobustAlign(X, np.vstack([X[:20], X[20:] @ R.T + T]), 1e-6), (R, T), 1e-12)


@pytest.mark.parametrize(
    ("count", "threshold", "told"),
    [(2, 1, "too few"), (5, 0, "must be positive"), (5, 1e-6, "Raise the threshold")],
)
def test_ransac_says_why_it_has_no_answer(count, threshold, told):
    with pytest.raises(ValueError, match=told):
        RobustAlign(gaussian(count, 3), gaussian(count, 3, seed=1), threshold)


@pytest.mark.parametrize("offset", [0, 1e8])
def test_icp_lays_a_part_on_the_shuffled_whole(offset):
    whole = gaussian(1000, 3) * [3, 2, 1]
    Y = np.random.default_rng(0).permutation(whole @ R.T + T + offset)
    found = ICP(whole[:600], Y, R @ turn([0.1, 0, -0.1]), T + offset + 0.2)
    assert_each_close(found, (R, T + offset), 1e-12 + 1e-14 * offset)


def test_icp_ends_at_the_best_fit_to_its_own_nearest_points():
    X, Y = gaussian(60, 3), gaussian(80, 3)
    found, shift = ICP(X, Y, R, T)
    assert_each_close((found, shift), kabsch(X, Y[KDTree(Y).query(X @ found.T + shift)[1]]), 1e-12)


def test_icp_needs_points():
    with pytest.raises(ValueError, match=r"^Y has no points"):
        ICP(gaussian(3, 3), np.empty((0, 3)), R, T)
