"""Rotations for the library's tests, made by SciPy so that they owe nothing to the code tested."""

import numpy as np
from scipy.spatial.transform import RigidTransform, Rotation

AXES = np.array([[1, 0, 0], [0, -1, 0], [0, 0, 1], [0, 1, -1], [-1, 0, 1], [1, -1, 1], [2, 3, -6]])
AXES = AXES / np.linalg.norm(AXES, axis=1, keepdims=True)
ANGLES = [0, 1e-15, 1e-12, 1e-8, 1e-4, 1, np.pi / 2, 2 * np.pi / 3, 3]
ANGLES += [np.pi - gap for gap in (1e-4, 1e-8, 1e-12, 0)]


def gaussian(*shape, seed=0):
    return np.random.default_rng([seed, *shape]).normal(size=shape)


def random_rotations(count=200, seed=0):
    return Rotation.random(count, rng=seed).as_matrix()


def turn(vectors):
    return Rotation.from_rotvec(vectors).as_matrix()


def half_turns():
    """2 n nᵀ − I, which is exactly symmetric."""
    return 2 * AXES[:, :, None] * AXES[:, None, :] - np.eye(3)


def hard_rotations():
    """The identity, half turns, their neighbours, and ordinary rotations."""
    return np.concatenate([*(turn(a * AXES) for a in ANGLES), half_turns(), random_rotations(50)])


def quaternion(R):
    return Rotation.from_matrix(R).as_quat(scalar_first=True)


def matrix(q):
    return Rotation.from_quat(q, scalar_first=True).as_matrix()


def log(R):
    return Rotation.from_matrix(R).as_rotvec()


def angle_of(R):
    return Rotation.from_matrix(R).magnitude()


def transform(R, t):
    return RigidTransform.from_components(t, Rotation.from_matrix(R))


def kabsch(X, Y):
    """The motion that takes the points X nearest to Y."""
    best = Rotation.align_vectors(Y - Y.mean(axis=0), X - X.mean(axis=0))[0].as_matrix()
    return best, Y.mean(axis=0) - best @ X.mean(axis=0)


def apply(M, x):
    return np.einsum("...ij,...j->...i", M, x)


def assert_close(found, expected, tolerance=1e-14):
    """Absolute tolerance only. `expected` may broadcast, and NaN is never close."""
    expected = np.broadcast_to(expected, np.shape(found))
    np.testing.assert_allclose(found, expected, rtol=0, atol=tolerance, equal_nan=False)


def assert_each_close(found, expected, tolerance=1e-14):
    """For a result of several parts, such as (R, t)."""
    for part, other in zip(found, expected, strict=True):
        assert_close(part, other, tolerance)
