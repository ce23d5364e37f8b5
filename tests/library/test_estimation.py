import numpy as np
import pytest
from support.rotations import (
    AXES,
    angle_of,
    assert_close,
    gaussian,
    half_turns,
    kabsch,
    log,
    random_rotations,
    turn,
)

from so3ref import AlignPoints, IntegrateGyro, IsRotMat, MeanRot

R, T, POINTS = turn([0.4, -2, 1]), np.array([1, 2, -3]), gaussian(20, 3)


@pytest.mark.parametrize("X", [POINTS, POINTS[:3], POINTS * [1, 1, 0]], ids=["solid", "3", "flat"])
@pytest.mark.parametrize("scale", [1e-200, 1, 1e200])
def test_an_exact_motion_is_recovered(X, scale):
    Rs = np.concatenate([random_rotations(20), half_turns()])
    found, t = AlignPoints(scale * X, scale * (X @ Rs.mT + T))
    assert_close(found, Rs, 1e-13)
    assert_close(t / scale, T, 1e-13)


@pytest.mark.parametrize("mirror", [1, -1])
def test_noisy_and_mirrored_points_agree_with_scipy(mirror):
    Y = (POINTS * [1, 1, mirror]) @ R.T + T + 0.1 * gaussian(20, 3, seed=1)
    found, t = AlignPoints(POINTS, Y)
    assert_close(found, kabsch(POINTS, Y)[0], 1e-13)
    assert_close((POINTS @ found.T + t - Y).mean(axis=0), 0)


@pytest.mark.parametrize("X", [POINTS[:1], np.outer(range(4), AXES[-1])])
def test_points_on_a_line_still_fit(X):
    found, t = AlignPoints(X, X @ R.T + T)
    assert IsRotMat(found, 1e-14)
    assert_close(X @ found.T + t, X @ R.T + T)


@pytest.mark.parametrize(("m", "n"), [(3, 4), (1, 4), (0, 0)])
def test_points_must_pair_up(m, n):
    with pytest.raises(ValueError, match=f"X has {m} points and Y has {n}"):
        AlignPoints(POINTS[:m], POINTS[:n])


def test_the_mean_about_one_axis_averages_angles_not_matrices():
    assert_close(MeanRot(turn(np.outer([0, 0, 1.5], AXES[-1]))), turn(0.5 * AXES[-1]))


def test_a_cluster_around_a_half_turn():
    offsets = 0.3 * (POINTS - POINTS.mean(axis=0))
    assert_close(MeanRot(half_turns()[:, None] @ turn(offsets)), half_turns(), 1e-13)


@pytest.mark.parametrize("count", [1, 2, 5, 300])
def test_logarithms_balance_at_the_mean_however_wide_the_spread(count):
    Rs = random_rotations(count)
    assert_close(log(MeanRot(Rs).T @ Rs).mean(axis=0), 0, 1e-12)


def test_the_mean_of_rotations_half_a_turn_apart_is_midway():
    for other in half_turns():
        ends = np.array([np.eye(3), other])
        assert_close(angle_of(MeanRot(ends).T @ ends), np.pi / 2, 1e-12)


@pytest.mark.parametrize("dt", [0.1, np.linspace(0.01, 0.5, 20)])
def test_rates_are_in_the_body_frame(dt):
    expected = [R]
    for step in turn(np.reshape(dt, (-1, 1)) * POINTS):
        expected.append(expected[-1] @ step)
    assert_close(IntegrateGyro(R, POINTS, dt), expected)


def test_a_long_steady_spin_does_not_drift():
    Rs = IntegrateGyro(R, np.tile(AXES[-1], (10_000, 1)), 0.01)
    assert_close(Rs[-1], R @ turn(100 * AXES[-1]), 1e-11)


def test_no_rates_give_the_start_alone():
    assert np.array_equal(IntegrateGyro(R, np.zeros((0, 3)), 0.1), [R])


def test_steps_must_match_the_rates():
    with pytest.raises(ValueError, match="one for each row"):
        IntegrateGyro(R, POINTS, [0.1, 0.2])
