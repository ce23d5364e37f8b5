import numpy as np
import pytest
from scipy.spatial import transform
from support.rotations import (
    AXES,
    apply,
    assert_close,
    gaussian,
    hard_rotations,
    matrix,
    quaternion,
    random_rotations,
    turn,
)

from so3ref import AngleAxis2Quat, Quat2RotMat, QuatInv, QuatMul, QuatRotate, RotMat2Quat, Slerp

ONE, I, J, K = np.eye(4)
Q = quaternion(random_rotations(len(AXES)))


def test_the_half_angle_and_its_sign():
    assert_close(AngleAxis2Quat(2 * np.pi / 3, [1, 1, 1]), [0.5, 0.5, 0.5, 0.5])
    assert_close(AngleAxis2Quat([np.pi, 2 * np.pi, 4 * np.pi], [0, 0, 2]), [K, -ONE, ONE])


@pytest.mark.parametrize("scale", [1, -1, 3, 1e-300, 1e300])
def test_every_multiple_is_the_same_rotation(scale):
    q, x = quaternion(hard_rotations()), gaussian(3)
    assert_close(Quat2RotMat(scale * q), hard_rotations())
    assert_close(QuatRotate(scale * q, x), apply(hard_rotations(), x))
    assert_close(QuatMul(QuatInv(scale * q), scale * q), ONE)


def test_quaternions_of_hard_rotations_are_scipys_up_to_sign():
    q, expected = RotMat2Quat(hard_rotations()), quaternion(hard_rotations())
    assert_close(q, np.sign(np.vecdot(q, expected))[:, None] * expected, 1e-15)
    assert q[:, 0].min() >= 0


def test_hamiltons_rules_hold_for_quaternions_of_any_norm():
    products = QuatMul([I, J, K, J, I, 2 * I, 0 * I], [J, K, I, I, I, 3 * J, K])
    assert np.array_equal(products, [K, I, J, -K, -ONE, 6 * K, 0 * K])


def test_the_right_factor_acts_first():
    q2, q1 = gaussian(2, 50, 4)
    assert_close(matrix(QuatMul(q2, q1)), matrix(q2) @ matrix(q1))


@pytest.mark.parametrize(
    "function", [Quat2RotMat, QuatInv, lambda q: QuatRotate(q, AXES[0]), lambda q: Slerp(ONE, q, 0)]
)
def test_zero_is_no_rotation(function):
    with pytest.raises(ValueError, match=r"q1? is zero"):
        function([0, 0, 0, 0])
    with pytest.raises(ValueError, match=r"\[2\] is zero"):
        function([ONE, I, 0 * J])


def test_slerp_agrees_with_scipy_whatever_the_sign_and_norm():
    t = np.linspace(0, 1, 9)
    expected = transform.Slerp([0, 1], transform.Rotation.from_matrix(matrix(Q[:2])))(t).as_matrix()
    for scale in (1, -1, 5):
        path = Slerp(2 * Q[0], scale * Q[1], t)
        assert_close(matrix(path), expected)
        assert_close(path[0], Q[0])
        assert_close(np.linalg.norm(path, axis=1), 1)


@pytest.mark.parametrize("gap", [0, 1e-15, 1e-12, 1e-8, 1e-4, 3, np.pi - 1e-9])
@pytest.mark.parametrize("sign", [1, -1])
def test_slerp_between_q_and_nearly_plus_or_minus_q(gap, sign):
    end = sign * quaternion(matrix(Q) @ turn(gap * AXES))
    for t in (0.25, 1, -0.5, 2):
        assert_close(matrix(Slerp(Q, end, t)), matrix(Q) @ turn(t * gap * AXES))
