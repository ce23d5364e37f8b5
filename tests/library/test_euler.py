import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from support.rotations import assert_close, gaussian, hard_rotations, random_rotations

from so3ref import Euler2RotMat, RotMat2Euler


def scipy_matrix(yaw, pitch, roll):
    angles = np.stack(np.broadcast_arrays(yaw, pitch, roll), axis=-1)
    return Rotation.from_euler("ZYX", angles).as_matrix()


def test_agrees_with_scipys_intrinsic_zyx():
    angles, R = 3 * gaussian(3, 100), random_rotations()
    assert_close(Euler2RotMat(*angles), scipy_matrix(*angles))
    assert_close(RotMat2Euler(R), Rotation.from_matrix(R).as_euler("ZYX").T, 1e-13)


def test_hard_rotations_come_back():
    assert_close(scipy_matrix(*RotMat2Euler(hard_rotations())), hard_rotations())


@pytest.mark.parametrize("gap", [0, 1e-16, 1e-15, 1e-12, 1e-8, 1e-4])
@pytest.mark.parametrize("sign", [1, -1])
def test_no_digit_is_lost_near_gimbal_lock(gap, sign):
    yaw, roll = 2 * gaussian(2, 100)
    R = scipy_matrix(yaw, sign * (np.pi / 2 - gap), roll)
    angles = RotMat2Euler(R)
    assert_close(scipy_matrix(*angles), R)
    assert_close(angles[1], sign * (np.pi / 2 - gap))


@pytest.mark.parametrize("sign", [1, -1])
def test_at_the_lock_yaw_takes_the_whole_turn(sign):
    R = scipy_matrix(0.7, sign * np.pi / 2, 0.2)
    assert_close(RotMat2Euler(R), [0.7 - sign * 0.2, sign * np.pi / 2, 0])
