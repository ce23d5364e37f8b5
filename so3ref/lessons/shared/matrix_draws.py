"""Bases and linear systems, as the inputs of lessons 07 to 09.

A matrix here is either far from singular or singular to the last digit, and a system either has a
solution or misses by a wide margin. So marks never depend on the threshold that a student picks.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.random import Generator

from so3ref.exercises.kit import Array, Case, Draw, cases, unit

SLANTED = np.array([[0.5, -1.2, 0.3], [1.1, 0.4, -0.7], [0.2, 0.9, 1.6]])
SHEARED = np.array([[1, 1, 0], [0, 1, 0], [0, 0, 2]])
FLAT = np.array([[1, 0, 1], [0, 1, 1], [0, 0, 0]])
FLAT_WITH_ROUND_OFF = np.arange(1, 10).reshape(3, 3) / 10
# Whether `solve` meets an exact zero in the one above depends on the machine. Here it never does.
FLAT_BY_A_HAIR = FLAT + np.diag([0, 0, 1e-17])
TINY = 1e-6

_MOST_CONDITION = 20


def given(label: str, *args: object) -> Case:
    """A fixed case whose arguments are arrays of floats."""
    return Case(tuple(np.array(arg, dtype=float) for arg in args), label)


def integers(label: str, *args: object) -> Case:
    """A fixed case whose arguments are arrays of integers."""
    return Case(tuple(np.array(arg, dtype=int) for arg in args), label)


def few_cases(*fixed: Case, random: Callable[[Generator], Case | tuple[Any, ...]]) -> Draw:
    """Like `cases`, with a quarter of the random ones, for answers that are slow to run."""

    def draw(rng: Generator, count: int) -> Iterator[Case]:
        yield from cases(*fixed, random=random)(rng, count // 4)

    return draw


def full_rank(rng: Generator, m: int, n: int) -> Array:
    while True:
        M = rng.normal(size=(m, n))
        s = np.linalg.svd(M, compute_uv=False)
        if s[-1] * _MOST_CONDITION > max(s[0], 1):
            return M


def basis(rng: Generator, n: int = 3) -> Array:
    return full_rank(rng, n, n)


def of_rank(rng: Generator, m: int, n: int, rank: int) -> Array:
    """With exact entries, its other singular values stay well under `matrix_rank`'s threshold."""
    while True:
        M = rng.integers(-4, 5, size=(m, rank)) @ rng.integers(-4, 5, size=(rank, n)) / 8
        s = np.linalg.svd(M, compute_uv=False)
        if s[rank - 1] * _MOST_CONDITION > max(s[0], 1.001):
            return M


def flat_basis(rng: Generator) -> Array:
    """Three dependent vectors. Only exact changes are random, so the round-off stays the same.

    With one `of_rank` in 2,000, a test such as cond(B) > 1 / eps would hang on the last bit.
    """
    B = np.array([[2, -1, 1], [1, 3, 4], [-2, 2, 0]])
    return np.asarray(B * rng.choice([-1, 1], size=3) * 2.0 ** rng.integers(-3, 4))


def out_of_reach(rng: Generator, A: Array) -> Array:
    """A vector across all columns of A, whose rows have to be dependent."""
    v = rng.normal(size=len(A))
    return rng.uniform(0.5, 2) * unit(v - A @ np.linalg.lstsq(A, v, rcond=1e-9)[0])
