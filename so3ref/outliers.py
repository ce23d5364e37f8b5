"""Estimates that survive bad data: wrong rotations, wrong matches, or no matches at all."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from so3ref._inputs import Array, as_array, as_rotation, as_rotation_sequence, check_stacks, refuse
from so3ref._linear import dot, mT
from so3ref.estimation import AlignPoints, _as_matched_points
from so3ref.matrices import Mat2RotMat
from so3ref.rotation_vector import RotVect2RotMat, _rotation_vector

_MOST_STEPS = 2000
_SETTLED = 1e-12  # radians

# RANSAC draws until the chance of having missed every clean triple is this small. The most draws
# still leave it under 1 in 500 when 1 match in 20 is right.
_RISK = 1e-9
_MOST_DRAWS = 50_000
_TABLE = 500_000  # distances worked out at once, which bounds the memory


def MedianRot(Rs: ArrayLike) -> Array:
    """The geodesic median: the rotation with the least sum of distances to Rs.

    Rs has shape (..., N, 3, 3) and the result (..., 3, 3), which may be one of Rs. An even number
    of rotations on one geodesic have many medians, and any may be returned. For a spread of more
    than a quarter turn the result is a local minimum.
    """
    Rs = Mat2RotMat(as_rotation_sequence(Rs, "Rs"))
    median = Mat2RotMat(Rs.sum(axis=-3))
    moving = np.ones(median.shape[:-2], dtype=bool)
    # Every step lowers the sum. If the steps run out, it is along a valley that is almost level.
    for _ in range(_MOST_STEPS):
        step = _towards_median(_rotation_vector(mT(median[moving])[:, None] @ Rs[moving]))
        median[moving] = median[moving] @ RotVect2RotMat(step)
        moving[moving.copy()] = np.abs(step).max(axis=-1) > _SETTLED
        if not moving.any():
            break
    return median


def _towards_median(d: Array) -> Array:
    """Weiszfeld's step for vectors (K, N, 3): their mean, weighted by 1 / |d|.

    That weight is infinite on a sample, and the steps crawl near one. So the nearest sample stays
    out of the mean, and draws the result towards itself with its true, constant pull.
    """
    distances = np.linalg.norm(d, axis=-1, keepdims=True)
    nearest = np.take_along_axis(d, distances.argmin(axis=1, keepdims=True), axis=1)
    copies = np.linalg.norm(d - nearest, axis=-1, keepdims=True) < _SETTLED
    weights = ~copies / np.maximum(distances, _SETTLED / 2)
    pull = (weights * (d - nearest)).sum(axis=1)
    strength = np.linalg.norm(pull, axis=-1, keepdims=True)
    excess = np.maximum(strength - copies.sum(axis=1), 0)
    step: Array = nearest[:, 0] + pull * excess / (strength * weights.sum(axis=1) + 1e-300)
    return step


def RobustAlign(X: ArrayLike, Y: ArrayLike, threshold: ArrayLike) -> tuple[Array, Array]:
    """AlignPoints when some rows are wrong matches: the motion (R, t) with Y ≈ X Rᵀ + t, by RANSAC.

    A row is an inlier when |R x + t − y| ≤ threshold, a distance. Motions are fitted to random
    triples of rows, and the one with most inliers is fitted again to those. X and Y have shape
    (..., N, 3) and threshold (...). The draws have their own fixed seed, so results repeat. It is
    an error if no motion is found with three inliers.
    """
    (X, Y), threshold = _as_matched_points(X, Y), as_array(threshold, "threshold")
    if X.shape[-2] < 3:
        raise ValueError(f"X has {X.shape[-2]} points, too few to fix a motion. Pass 3 or more.")
    refuse(threshold <= 0, "threshold", "must be positive. Try four times the noise in Y.")
    check_stacks(X=X.shape[:-2], Y=Y.shape[:-2], threshold=threshold.shape)
    X, Y, limit = np.broadcast_arrays(X, Y, threshold[..., None, None])
    R, t = np.empty((*X.shape[:-2], 3, 3)), np.empty((*X.shape[:-2], 3))
    for place in np.ndindex(X.shape[:-2]):
        R[place], t[place] = _ransac(X[place], Y[place], limit[place][0, 0])
    return R, t


def _ransac(X: Array, Y: Array, threshold: float) -> tuple[Array, Array]:
    def misses(R: Array, t: Array) -> Array:
        """Each row's squared miss, in units of the threshold."""
        gaps = (X @ mT(R) + t[..., None, :] - Y) / threshold
        return dot(gaps, gaps)

    rng, count = np.random.default_rng(0), len(X)
    batch = min(200, 1 + _TABLE // count)
    best, inliers, drawn, needed = -1.0, np.zeros(count, dtype=bool), 0, float(_MOST_DRAWS)
    while drawn < needed:
        triples = _triples(rng, count, batch)
        squares = misses(*AlignPoints(X[triples], Y[triples]))
        # Most inliers first. The fraction, under 1 in all, prefers the closer fit in a tie.
        scores = np.where(squares <= 1, 1 - squares / (count + 1), 0).sum(axis=-1)
        if scores.max() > best:
            best, inliers = scores.max(), squares[scores.argmax()] <= 1
        clean = max(math.comb(int(inliers.sum()), 3), 1) / math.comb(count, 3)
        drawn, needed = drawn + batch, min(-math.log(_RISK) / clean, _MOST_DRAWS)
    if inliers.sum() < 3:
        raise ValueError(
            f"No motion was found that takes three points of X to within {threshold:g} of Y. "
            "Raise the threshold, and check that X and Y have the same units."
        )
    for _ in range(_MOST_STEPS):
        R, t = AlignPoints(X[inliers], Y[inliers])
        used, inliers = inliers, misses(R, t) <= 1
        if np.array_equal(used, inliers) or inliers.sum() < 3:
            break
    return R, t


def _triples(rng: "np.random.Generator", count: int, size: int) -> NDArray[np.int64]:
    """Rows of three different indices under `count`, all equally likely."""
    i, j, k = rng.integers([count, count - 1, count - 2], size=(size, 3)).T
    j += j >= i
    k += k >= np.minimum(i, j)
    k += k >= np.maximum(i, j)
    return np.stack([i, j, k], axis=-1)


def ICP(X: ArrayLike, Y: ArrayLike, R0: ArrayLike, t0: ArrayLike) -> tuple[Array, Array]:
    """Iterative closest point: the motion (R, t) that lays the cloud X on Y, starting at (R0, t0).

    Each moved point R x + t is matched to its nearest in Y, and AlignPoints fits the matches, until
    they stop changing. The result is the whole motion, and a local minimum. Every point of X
    counts, so X should show nothing that Y lacks. X has shape (..., N, 3), Y (..., M, 3), R0
    (..., 3, 3) and t0 (..., 3). A step takes time in proportion to N M.
    """
    X, Y = as_array(X, "X", "N", 3), as_array(Y, "Y", "M", 3)
    R0, t0 = as_rotation(R0, "R0"), as_array(t0, "t0", 3)
    for name, cloud in [("X", X), ("Y", Y)]:
        if not cloud.shape[-2]:
            raise ValueError(f"{name} has no points. Pass at least one, as a row.")
    stacks = {"X": X.shape[:-2], "Y": Y.shape[:-2], "R0": R0.shape[:-2], "t0": t0.shape[:-1]}
    check_stacks(**stacks)
    stack = np.broadcast_shapes(*stacks.values())
    X, Y, R = (np.broadcast_to(M, stack + M.shape[-2:]).copy() for M in (X, Y, R0))
    t = np.broadcast_to(t0, (*stack, 3)).copy()
    for place in np.ndindex(stack):
        matches = np.full(X.shape[-2], -1)
        for _ in range(_MOST_STEPS):
            used, matches = matches, _nearest(X[place] @ R[place].T + t[place], Y[place])
            if np.array_equal(used, matches):
                break
            R[place], t[place] = AlignPoints(X[place], Y[place][matches])
    return R, t


def _nearest(points: Array, cloud: Array) -> NDArray[np.intp]:
    """The row of the cloud nearest to each point p: that with the least |y|²/2 − p · y."""
    centre = cloud.mean(axis=0)  # far from the origin, the two terms would cancel
    points, cloud = points - centre, cloud - centre
    terms = np.vstack([-cloud.T, dot(cloud, cloud) / 2])
    rows = np.column_stack([points, np.ones(len(points))])
    blocks = np.array_split(rows, 1 + len(points) * len(cloud) // _TABLE)
    return np.concatenate([(block @ terms).argmin(axis=1) for block in blocks])
