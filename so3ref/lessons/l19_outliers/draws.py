"""Simulated measurements, with wrong ones among them. Each has one clear best answer."""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

import so3ref
from so3ref import RotVect2RotMat as Exp
from so3ref.exercises.kit import Array, Case, gap, random_axis, random_rotation, unit
from so3ref.lessons.shared.turns import QUARTER_X, QUARTER_Z, SIXTH_TURN

_ANY = "the input below"


def _vectors(rng: Generator, count: int, shortest: float, longest: float) -> Array:
    directions = np.reshape([random_axis(rng) for _ in range(count)], (count, 3))
    return rng.uniform(shortest, longest, (count, 1)) * directions


def _reports(rng: Generator, centre: Array, good: int, bad: int) -> Case:
    """The wrong ones come first. None is near a half turn away, where the sum has a ridge."""
    offsets = np.vstack([_vectors(rng, bad, 1, 2.5), _vectors(rng, good, 0.1, 0.3)])
    return Case((centre @ Exp(offsets),), f"a cluster of {good} rotations and {bad} far from it")


def clusters(rng: Generator, count: int) -> Iterator[Case]:
    yield Case((np.array([np.eye(3), QUARTER_Z, QUARTER_X]),), "no turn and two quarter turns")
    fixed = np.random.default_rng(1)
    yield _reports(fixed, SIXTH_TURN, 5, 2)
    yield _reports(fixed, Exp(np.pi * unit([1, -2, 2])), 6, 3)
    yield _reports(fixed, QUARTER_X, 14, 11)
    for _ in range(count // 12):
        yield _reports(rng, random_rotation(rng), int(rng.integers(5, 9)), int(rng.integers(4)))


def medians_on_a_measurement(rng: Generator, count: int) -> Iterator[Case]:
    yield Case((np.array([np.eye(3)] * 3),), "no turn, three times")
    yield Case((so3ref.RotZ([2, 0, 0.3]),), "turns of 2, 0 and 0.3 rad about z")
    yield Case((np.array([SIXTH_TURN]),), "a single rotation")
    yield Case((np.array([QUARTER_X, *[QUARTER_Z] * 3]),), "one rotation, and another three times")
    for _ in range(count // 20):
        offsets = np.vstack([_vectors(rng, 2, 0.5, 2), np.zeros((4, 3))])
        yield Case((random_rotation(rng) @ Exp(offsets),), "two rotations, and another four times")


def _matches(
    rng: Generator, size: int, bad: int, *, noise: float = 0, scale: float = 1, rival: bool = False
) -> Case:
    """A wrong row misses by 8 thresholds or more, so no motion can have it and the right ones."""
    threshold, X = 0.01, rng.normal(size=(size, 3))
    misses = np.tile(random_axis(rng), (bad, 1)) if rival else _vectors(rng, bad, 0.5, 3)
    if bad and not rival:
        misses[0] = 8 * threshold * unit(misses[0])
    errors = np.vstack([misses, _vectors(rng, size - bad, 0, noise * threshold)])
    Y = X @ random_rotation(rng).T + rng.normal(size=3) + errors
    order = np.append(0, 1 + rng.permutation(size - 1))
    label = f"{size} matches, of which {bad} " + (
        "share another motion," if rival else "are wrong,"
    )
    return Case((scale * X[order], scale * Y[order], scale * threshold), label, 1e-6)


def exact_matches(rng: Generator, count: int) -> Iterator[Case]:
    fixed = np.random.default_rng(2)
    yield _matches(fixed, 20, 10)
    yield _matches(fixed, 20, 8, rival=True, scale=0.001)
    yield from (_matches(rng, 20, 10) for _ in range(count // 40))


def noisy_matches(rng: Generator, count: int) -> Iterator[Case]:
    yield _matches(np.random.default_rng(3), 24, 12, noise=0.05, scale=1000)
    yield from (_matches(rng, 40, int(rng.integers(20)), noise=0.05) for _ in range(count // 40))


def one_round(X: Array, Y: Array, R: Array, t: Array) -> tuple[Array, Array]:
    distances = np.linalg.norm((X @ R.T + t)[:, None] - Y, axis=2)
    return so3ref.AlignPoints(X, Y[distances.argmin(axis=1)])


def _scan(rng: Generator, seen: int, size: int, rounds: int = 2) -> Case:
    """It takes `rounds` or more, and starts well inside the basin, whatever the method."""
    while True:
        Y = rng.normal(size=(size, 3)) * [1.5, 1, 0.7] + rng.normal(size=3)
        R, t = random_rotation(rng), rng.normal(size=3)
        X = (Y[rng.permutation(size)[:seen]] - t) @ R + _vectors(rng, seen, 0, 0.002)
        turn, shift = rng.uniform(0.3, 0.7) * random_axis(rng), 0.2 * random_axis(rng)
        starts = [(R @ Exp(k * turn), t + k * shift) for k in (1, 0.5, 1.2)]
        early = starts[0]
        for _ in range(rounds - 1):
            early = one_round(X, Y, *early)
        if gap(early, (R, t)) > 0.02 and all(
            gap(so3ref.ICP(X, Y, *start), (R, t)) < 0.01 for start in starts
        ):
            return Case((X, Y, *starts[0]), f"a scan of {seen} of a model's {size} points", 1e-5)


@cache
def _fixed_scan(seen: int, size: int, rounds: int) -> Case:
    return _scan(np.random.default_rng(size), seen, size, rounds)


def whole_scans(rng: Generator, count: int) -> Iterator[Case]:
    yield _fixed_scan(6, 6, 2)
    yield _fixed_scan(20, 20, 4)
    yield _fixed_scan(60, 60, 8)
    yield from (_scan(rng, 15, 15) for _ in range(count // 12))


def partial_scans(rng: Generator, count: int) -> Iterator[Case]:
    yield _fixed_scan(6, 10, 2)
    yield _fixed_scan(20, 40, 4)
    yield from (_scan(rng, 12, 20) for _ in range(count // 12))


def _graph(rng: Generator, edges: ArrayLike, noise: float, label: str = _ANY) -> Case:
    pairs = np.array(edges)
    n = int(pairs.max()) + 1
    truth = so3ref.UnifRndRotMat(n, rng)
    errors = Exp(_vectors(rng, len(pairs), noise / 2, noise))
    return Case(
        (n, pairs, truth[pairs[:, 0]].swapaxes(-1, -2) @ truth[pairs[:, 1]] @ errors), label
    )


def _ring(n: int) -> list[tuple[int, int]]:
    return [(k, (k + 1) % n) for k in range(n)]


def _shuffled(rng: Generator, edges: Sequence[tuple[int, int]]) -> Array:
    """The same graph, with other numbers, in another order, and with some edges reversed."""
    names = rng.permutation(np.max(edges) + 1)
    return np.asarray(rng.permuted(names[rng.permutation(edges)], axis=1))


def graphs_with_loops(rng: Generator, count: int) -> Iterator[Case]:
    fixed = np.random.default_rng(4)
    yield _graph(fixed, _ring(3), 0.1, "a triangle")
    yield _graph(fixed, [(0, 1), (0, 1), (2, 1)], 0.1, "a pair that was measured twice")
    yield _graph(fixed, _shuffled(fixed, _ring(8)), 0.1, "a ring of eight, numbered at random,")
    yield _graph(fixed, [(1, 0), (1, 2), (2, 3), (3, 1)], 0.1, "a triangle with a tail")
    for _ in range(count // 20):
        yield _graph(rng, _shuffled(rng, [*_ring(5), (0, 2), (1, 3)]), 0.1)


def trees(rng: Generator, count: int) -> Iterator[Case]:
    yield Case((3, np.array([(0, 1), (1, 2)]), np.array([QUARTER_Z, QUARTER_X])), "a chain")
    yield Case((2, np.array([(1, 0)]), np.array([QUARTER_Z])), "one edge, from 1 to 0,")
    edges = [(2, 1), (2, 3), (4, 3), (0, 4)]
    yield _graph(np.random.default_rng(5), edges, 0, "a chain that is listed from its far end")
    for _ in range(count // 12):
        yield _graph(rng, _shuffled(rng, [(int(rng.integers(k)), k) for k in range(1, 7)]), 0)
