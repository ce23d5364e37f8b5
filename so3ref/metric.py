"""The scalar product of tangent vectors that left and right translations both preserve."""

import numpy as np
from numpy.typing import ArrayLike

from so3ref._inputs import Array, as_array, as_rotation, check_stacks
from so3ref._linear import mT


def ScalRotId(X: ArrayLike, Y: ArrayLike) -> Array:
    """Scalar product Tr(XᵀY) / 2 at the identity. The half makes the basis Ei orthonormal.

    X and Y are any matrices of shape (..., 3, 3), and the result has shape (...).
    """
    X, Y = as_array(X, "X", 3, 3), as_array(Y, "Y", 3, 3)
    check_stacks(X=X.shape[:-2], Y=Y.shape[:-2])
    product: Array = np.einsum("...ij,...ij->...", X, Y) / 2
    return product


def ScalRot(R: ArrayLike, X: ArrayLike, Y: ArrayLike) -> Array:
    """Scalar product of tangent vectors at R, after carrying both back to the identity.

    R, X and Y have shape (..., 3, 3), and the result (...). It equals Tr(XᵀY) / 2 whatever R is.
    """
    R, X, Y = as_rotation(R, "R"), as_array(X, "X", 3, 3), as_array(Y, "Y", 3, 3)
    check_stacks(R=R.shape[:-2], X=X.shape[:-2], Y=Y.shape[:-2])
    return ScalRotId(mT(R) @ X, mT(R) @ Y)
