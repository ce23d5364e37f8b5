import numpy as np
from support.rotations import assert_close, gaussian, random_rotations

from so3ref import Ei, ScalRot, ScalRotId, SkewSymMat


def test_the_basis_is_orthonormal():
    E = np.array([Ei(1), Ei(2), Ei(3)])
    assert np.array_equal(ScalRotId(E[:, None], E), np.eye(3))


def test_any_matrices_have_half_the_frobenius_product():
    X, Y = gaussian(2, 3, 3)
    assert_close(ScalRotId(X, Y), np.trace(X.T @ Y) / 2)


def test_both_translations_keep_the_product_of_the_coordinates():
    R, (a, b) = random_rotations(40), gaussian(2, 40, 3)
    X, Y = SkewSymMat(a), SkewSymMat(b)
    assert_close(ScalRot(R, R @ X, R @ Y), np.vecdot(a, b))
    assert_close(ScalRot(R, X @ R, Y @ R), np.vecdot(a, b))
