import numpy as np
from scipy.linalg import expm, logm
from support.precision import EPS, exact_jacobians, exact_matrices, hard_vectors, matrix_error
from support.rotations import (
    apply,
    assert_close,
    assert_each_close,
    gaussian,
    hard_rotations,
    random_rotations,
    transform,
    turn,
)

from so3ref import AdjointMotion, ExpMotion, LogMotion, ScrewInterp


def hat(twist):
    return np.block([[np.cross(np.eye(3), twist[:3]), twist[3:, None]], [np.zeros((1, 4))]])


def test_exp_is_the_matrix_exponential_at_any_length():
    for twist in [*3 * gaussian(10, 6), np.array([0, 0, 0, 1, 2, 3.0])]:
        assert_close(
            transform(*ExpMotion(twist[:3], twist[3:])).as_matrix(), expm(hat(twist)), 1e-13
        )


def test_exp_and_log_are_within_a_few_epsilons_from_zero_to_a_half_turn():
    omega = hard_vectors(90, np.random.default_rng(1))
    v = gaussian(len(omega), 3)
    (J, rest), _ = exact_jacobians(omega)
    R, t = exact_matrices(omega), apply(J.mT.astype(np.longdouble) + rest.mT, v).astype(float)
    size = np.linalg.norm(v, axis=1, keepdims=True)
    found = ExpMotion(omega, v)
    assert matrix_error(found[0], *R) < 3
    assert_close((found[1] - t) / size, 0, 3 * EPS)
    clear = np.pi - np.linalg.norm(omega, axis=1) > 4 * EPS  # the others have two twists
    found = LogMotion(R[0][clear], t[clear])
    assert_close(found[0], omega[clear], 6 * EPS)
    assert_close((found[1] - v[clear]) / size[clear], 0, 4 * EPS)


def test_log_is_scipys_and_exp_undoes_it_at_half_turns_too():
    R, t = random_rotations(50), gaussian(50, 3)
    assert_close(np.hstack(LogMotion(R, t)), transform(R, t).as_exp_coords())
    for R in hard_rotations():
        assert_each_close(ExpMotion(*LogMotion(R, t[0])), (R, t[0]))


def test_the_adjoint_is_conjugation():
    Rs, ts, twists = random_rotations(10), gaussian(10, 3), gaussian(10, 6)
    for T, Ad, twist in zip(transform(Rs, ts), AdjointMotion(Rs, ts), twists, strict=True):
        assert_close(hat(Ad @ twist), T.as_matrix() @ hat(twist) @ T.inv().as_matrix())


def test_screw_interpolation_follows_the_matrix_logarithm():
    (R0, R1), (t0, t1), s = random_rotations(2), gaussian(2, 3), [0, 0.3, 1, -0.5, 2.5]
    T0, T1 = transform(R0, t0), transform(R1, t1)
    expected = [T0.as_matrix() @ expm(part * logm((T0.inv() * T1).as_matrix()).real) for part in s]
    assert_close(transform(*ScrewInterp(R0, t0, R1, t1, s)).as_matrix(), expected)


def test_a_door_swings_about_its_hinge():
    R, t = ScrewInterp(np.eye(3), [1, 0, 0], turn([0, 0, 2]), [np.cos(2), np.sin(2), 0], 0.25)
    assert_close(R, turn([0, 0, 0.5]))
    assert_close(t, [np.cos(0.5), np.sin(0.5), 0])
