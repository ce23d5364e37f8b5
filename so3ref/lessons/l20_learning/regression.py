"""A small network that reads a rotation off a simulated photograph, with four kinds of output."""

from collections.abc import Callable
from functools import cache

import numpy as np

import so3ref
from so3ref.scenes.kit import Array

_MARKERS = np.array([(1, 0, 0), (-0.2, 1, 0), (-0.2, -1, 0), (-0.9, 0, 0.5), (-0.5, 0, -0.4)])
_UNITS, _EXAMPLES = 200, 2000

LABELS: dict[str, Callable[[Array], Array]] = {
    "quaternion": so3ref.RotMat2Quat,
    "Euler angles": lambda Rs: np.stack(so3ref.RotMat2Euler(Rs), axis=-1),
    "rotation vector": so3ref.RotMat2RotVect,
    "six numbers": lambda Rs: np.concatenate([Rs[..., 0], Rs[..., 1]], axis=-1),
}
DECODERS: dict[str, Callable[[Array], Array]] = {
    "quaternion": so3ref.Quat2RotMat,
    "Euler angles": lambda angles: so3ref.Euler2RotMat(*angles.T),
    "rotation vector": so3ref.RotVect2RotMat,
    "six numbers": so3ref.SixD2RotMat,
}


def _photographs(Rs: Array) -> Array:
    """Ten numbers for each rotation: where a camera 4 units away sees the five markers."""
    points = _MARKERS @ Rs.swapaxes(-1, -2)
    return np.asarray(4 * points[..., :2] / (4 - points[..., 2:])).reshape(len(Rs), -1)


def _hidden_layer(Rs: Array) -> Array:
    rng = np.random.default_rng(0)
    weights, offsets = 0.5 * rng.normal(size=(10, _UNITS)), rng.normal(size=_UNITS)
    return np.asarray(np.tanh(_photographs(Rs) @ weights + offsets))


@cache
def _trained(kind: str) -> Array:
    """The last layer's weights, by least squares."""
    Rs = so3ref.UnifRndRotMat(_EXAMPLES, rng=1)
    H = _hidden_layer(Rs)
    return np.asarray(np.linalg.solve(H.T @ H, H.T @ LABELS[kind](Rs)))


def outputs(kind: str, Rs: Array) -> Array:
    """What the network with this kind of output says, when it is shown each of Rs."""
    return _hidden_layer(Rs) @ _trained(kind)


@cache
def unseen_errors(kind: str) -> Array:
    """In degrees, on uniform rotations that took no part in the training."""
    Rs = so3ref.UnifRndRotMat(1000, rng=2)
    return np.degrees(so3ref.DistRot(DECODERS[kind](outputs(kind, Rs)), Rs))
