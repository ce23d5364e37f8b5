import numpy as np
import pytest
from scipy.linalg import expm, logm
from scipy.spatial.transform import Rotation, Slerp
from support.rotations import (
    ANGLES,
    AXES,
    assert_close,
    gaussian,
    hard_rotations,
    random_rotations,
    turn,
)

from so3ref import CurveLength, DistRot, ExpRot, ExpRotId, GeodesicRot, LogRot, LogRotId, SkewSymMat


def test_exp_and_log_are_those_of_matrices():
    for S, R in zip(SkewSymMat(2 * gaussian(10, 3)), random_rotations(10), strict=True):
        assert_close(ExpRotId(S), expm(S), 1e-13)
        assert_close(LogRotId(R), logm(R), 1e-12)
        assert_close(ExpRot(R, S @ R), expm(S) @ R, 1e-13)


def test_exp_undoes_log_at_every_distance():
    R = random_rotations(len(hard_rotations()))
    U = R @ hard_rotations()
    assert_close(ExpRot(R, LogRot(R, U)), U)


def test_a_vector_that_is_not_tangent_is_refused():
    with pytest.raises(ValueError, match=r"dR\[1\] is not skew-symmetric.*SkewSymMat"):
        ExpRotId([np.zeros((3, 3)), np.eye(3)])
    with pytest.raises(ValueError, match="X is not tangent at R"):
        ExpRot(turn([1, 0, 0]), SkewSymMat([0, 0, 1]))


@pytest.mark.parametrize("angle", ANGLES)
def test_distance_is_the_angle(angle):
    R = random_rotations(len(AXES))
    distances = DistRot(R, R @ turn(angle * AXES))
    assert_close(distances, angle)
    assert distances.max() <= np.pi


def test_geodesics_agree_with_scipy_and_go_on_past_their_ends():
    ends, t = random_rotations(2), np.linspace(0, 1, 11)
    assert_close(GeodesicRot(*ends, t), Slerp([0, 1], Rotation.from_matrix(ends))(t).as_matrix())
    assert_close(GeodesicRot(*ends, 2), ends[1] @ ends[0].T @ ends[1])


def test_a_curve_may_be_longer_than_any_distance():
    assert_close(CurveLength(turn(np.outer(np.linspace(0, 10, 30), AXES[-1]))), 10)
    assert CurveLength([np.eye(3)]) == 0
