import numpy as np
import pytest
from support.rotations import (
    AXES,
    apply,
    assert_close,
    assert_each_close,
    gaussian,
    half_turns,
    hard_rotations,
    random_rotations,
    turn,
)

from so3ref import AngleAxis2RotMat, InvariantPlane, MotionAxis, RotMat2AngleAxis


@pytest.mark.parametrize("length", [1e-300, 1, 7, 1e300])
def test_the_axis_may_have_any_length(length):
    theta = 4 * gaussian(len(AXES))
    assert_close(AngleAxis2RotMat(theta, length * AXES), turn(theta[:, None] * AXES))


def test_a_zero_axis_is_refused():
    with pytest.raises(ValueError, match=r"v\[1\] is zero"):
        AngleAxis2RotMat(1, [[0, 0, 1], [0, 0, 0]])


def test_angle_and_axis_give_back_the_rotation():
    theta, v = RotMat2AngleAxis(hard_rotations())
    assert_close(turn(theta[:, None] * v), hard_rotations())
    assert_close(np.linalg.norm(v, axis=1), 1)
    assert theta.min() == 0 and theta.max() == np.pi


def test_the_invariant_plane_turns_by_the_angle():
    R = hard_rotations()
    (u, w), (theta, v) = InvariantPlane(R), RotMat2AngleAxis(R)
    frame = np.stack([u, w, v], axis=-1)
    assert_close(frame.mT @ frame, np.eye(3))
    assert_close(np.cross(u, w), v)
    assert_close(apply(R, u), np.cos(theta)[:, None] * u + np.sin(theta)[:, None] * w)


@pytest.mark.parametrize(("angle", "tolerance"), [(1e-6, 1e-8), (1, 1e-14), (np.pi - 1e-9, 1e-14)])
def test_a_known_screw_is_recovered(angle, tolerance):
    point, slide = np.cross(AXES, gaussian(len(AXES), 3)), gaussian(len(AXES))
    R = turn(angle * AXES)
    t = point - apply(R, point) + slide[:, None] * AXES
    assert_each_close(MotionAxis(R, t), (point, AXES, angle, slide), tolerance)


def test_the_identity():
    assert_each_close(MotionAxis(np.eye(3), [0, 0, 0]), (0, [0, 0, 1], 0, 0))


def test_a_pure_translation_even_with_round_off_in_its_rotation():
    A, B = random_rotations(), random_rotations(seed=1)
    for R in (np.eye(3), A @ B @ B.mT @ A.mT):
        assert_each_close(MotionAxis(R, [0, -3, 4]), (0, [0, -0.6, 0.8], 0, 5))


def test_a_translation_along_the_axis():
    assert_each_close(MotionAxis(turn(AXES), -2 * AXES), (0, AXES, 1, -2))


def test_a_half_turn_has_its_axis_midway():
    t = gaussian(len(AXES), 3)
    point, direction, angle, slide = MotionAxis(half_turns(), t)
    along = np.vecdot(AXES, t)[:, None] * AXES
    assert_close(point, (t - along) / 2)
    assert_close(slide[:, None] * direction, along)
    assert_close(angle, np.pi)
