"""Rotation averaging: many attitudes from measurements of one against another."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from so3ref._inputs import Array, as_array, as_integer, as_numbers, as_rotation, refuse
from so3ref._linear import mT, solved
from so3ref.matrices import Mat2RotMat
from so3ref.rotation_vector import RotVect2RotMat, _rotation_vector

Indices = NDArray[np.intp]

_MOST_STEPS = 2000
_SETTLED = 1e-11  # radians; above the round-off that gathers along a chain of thousands


def SyncRots(n: int, edges: ArrayLike, Rs: ArrayLike) -> Array:
    """The n rotations that best agree with relative measurements, the first fixed at I.

    For edges[k] = (i, j), counted from 0, Rs[k] measures R_iᵀ R_j: so R_j ≈ R_i @ Rs[k]. edges has
    shape (E, 2), Rs (E, 3, 3) and the result (n, 3, 3). An edge may go either way, and may repeat.
    The edges must join all n.

    The result has the least sum of squared angles between R_i Rs[k] and R_j, or a local minimum
    under heavy noise. As in any least squares, a wrong edge spoils its neighbours. The memory
    needed is about 150 n² bytes.
    """
    n = as_integer(n, "n")
    if n == 0:
        raise ValueError("n is 0, but the first rotation is fixed at I. Pass 1 or more.")
    i, j = _as_edges(edges, n)
    Rs = as_numbers(Rs, "Rs")
    if n == 1 and not Rs.size:
        return np.eye(3)[None]
    Rs = as_rotation(Rs, "Rs")
    if Rs.shape[:-2] != i.shape:
        raise ValueError(
            f"Rs must have shape ({len(i)}, 3, 3), not {Rs.shape}. Pass one rotation for each edge."
        )
    Rs = Mat2RotMat(Rs)

    # Start with any matrices in place of rotations: R_iᵀ ≈ Rs[k] R_jᵀ is then linear.
    L = _laplacian(n, i, j, Rs)
    R = np.tile(np.eye(3), (n, 1, 1))
    R[1:] = Mat2RotMat(mT(solved(L[3:, 3:], -L[3:, :3]).reshape(-1, 3, 3)))

    # Turning each R_i by w_i, in the world's axes, changes an edge's error by about w_i − w_j.
    spread = np.linalg.inv(_laplacian(n, i, j, np.ones((len(i), 1, 1)))[1:, 1:])
    for _ in range(_MOST_STEPS):
        errors = _rotation_vector(R[i] @ Rs @ mT(R[j]))
        pulls = np.stack([np.bincount(j, e, n) - np.bincount(i, e, n) for e in errors.T], axis=-1)
        w = spread @ pulls[1:]
        R[1:] = RotVect2RotMat(w) @ R[1:]
        if np.abs(w).max() < _SETTLED:
            return R
    raise ValueError("Rs disagree too widely to settle. Check that each Rs[k] is R_i.T @ R_j.")


def _laplacian(n: int, i: Indices, j: Indices, blocks: Array) -> Array:
    """The matrix L for which xᵀ L x is the sum over the edges of |x_i − blocks[k] x_j|²."""
    size, nodes = blocks.shape[-1], np.arange(n)
    L = np.zeros((n, size, n, size))
    by_node = L.transpose(0, 2, 1, 3)
    by_node[nodes, nodes] = np.bincount(np.append(i, j), minlength=n)[:, None, None] * np.eye(size)
    np.subtract.at(by_node, (i, j), blocks)
    np.subtract.at(by_node, (j, i), mT(blocks))
    return L.reshape(n * size, n * size)


def _as_edges(value: ArrayLike, n: int) -> tuple[Indices, Indices]:
    """The two ends of each edge of a connected graph on 0, ..., n − 1."""
    edges = as_numbers(value, "edges")
    edges = as_array(edges if edges.size else np.empty((0, 2)), "edges", "E", 2)
    if edges.ndim > 2:
        raise ValueError(f"edges must have shape (E, 2), not {edges.shape}. Pass a list of pairs.")
    refuse(
        ((edges % 1 != 0) | (edges < 0) | (edges >= n)).any(axis=-1),
        "edges",
        f"must be two whole numbers from 0 to {n - 1}. Count the rotations from 0.",
    )
    i, j = edges.astype(np.intp).T
    refuse(i == j, "edges", "joins a rotation to itself. Leave that edge out.")
    reached = np.arange(n) == 0
    while (leaving := reached[i] != reached[j]).any():
        reached[i[leaving]] = reached[j[leaving]] = True
    if not reached.all():
        raise ValueError(
            f"No path of edges joins rotation {reached.argmin()} to rotation 0, so nothing fixes "
            "it. Add an edge, or solve each part of the graph apart."
        )
    return i, j
