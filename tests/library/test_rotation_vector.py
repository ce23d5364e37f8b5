import numpy as np
import pytest
from support import precision
from support.rotations import (
    AXES,
    apply,
    assert_close,
    gaussian,
    hard_rotations,
    log,
    random_rotations,
    turn,
)

from so3ref import IsRotMat, RotMat2RotVect, RotVect2RotMat, SkewSymMat


@pytest.fixture(scope="module")
def exact():
    vectors = precision.hard_vectors(3000, np.random.default_rng(1))
    return vectors, *precision.exact_matrices(vectors)


@pytest.fixture(params=["stacked", "one at a time"])
def run(request):
    if request.param == "stacked":
        return lambda f, inputs: f(inputs)
    return lambda f, inputs: np.array([f(item) for item in inputs])


def test_the_skew_matrix_is_the_left_cross_product():
    r, x = gaussian(2, 50, 3)
    assert_close(apply(SkewSymMat(r), x), np.cross(r, x))


def test_matrices_are_within_four_epsilons(exact, run):
    vectors, nearest, rest = exact
    assert precision.matrix_error(run(RotVect2RotMat, vectors), nearest, rest) <= 4


def test_vectors_are_within_four_epsilons(exact, run):
    vectors, nearest, _ = exact
    assert precision.vector_error(run(RotMat2RotVect, nearest), vectors) <= 4


def test_agrees_with_scipy_beyond_a_half_turn_too():
    r = np.concatenate([4 * gaussian(300, 3), 2 * np.pi * AXES, 3 * np.pi * AXES])
    assert_close(RotVect2RotMat(r), turn(r))
    R = random_rotations()
    assert_close(RotMat2RotVect(R), log(R))


def test_hard_rotations_come_back(run):
    r = run(RotMat2RotVect, hard_rotations())
    assert_close(turn(r), hard_rotations())
    assert np.linalg.norm(r, axis=1).max() <= np.pi + 4 * precision.EPS


def test_zero_and_the_identity_are_exact(run):
    assert np.array_equal(run(RotVect2RotMat, np.zeros((1, 3))), [np.eye(3)])
    assert np.array_equal(run(RotMat2RotVect, [np.eye(3)]), [[0, 0, 0]])


@pytest.mark.parametrize("size", [1e-99, 1e-101, 1e-160, 1e-300, 1e-315])
def test_tiny_vectors_are_not_flushed_to_zero(size, run):
    r = size * AXES
    back = run(RotMat2RotVect, run(RotVect2RotMat, r))
    assert_close(back, r, 1e-15 * size + 2e-323)


@pytest.mark.parametrize("size", [1e20, 1e101, 1e200, 1.7e308])
def test_huge_vectors_still_turn_about_their_axis(size, run):
    directions = np.sign(AXES)
    R = run(RotVect2RotMat, size * directions)
    assert IsRotMat(R, 1e-14).all()
    assert_close(apply(R, directions), directions)
