"""Simulated turns of a robot's hand and its camera, as the inputs of HandEyeRot."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

import so3ref
from so3ref.exercises.kit import Array, Case, Draw, gap, random_axis, random_rotation
from so3ref.lessons.shared.chance import many_chances
from so3ref.lessons.shared.matrix_draws import few_cases

_NOISE = 1e-3
NOISY_TOLERANCE = 2e-2
_FOOLED_BY_NOISE = (
    "With noise of 0.001 rad, your function accepts turns that all share an axis, and returns an "
    "arbitrary X. This costs no points, but real pairs are never exact. Noise lifts the singular "
    "values that should be zero to about its own size. Is your threshold above that?"
)
_X, _Y, _Z = np.pi / 2 * np.eye(3)  # quarter turns
_ASKEW = (0.4, -1.1, 0.7)
_THREE = ((0.9, 0.2, -0.4), (-0.3, 1.4, 0.5), (0.6, -0.7, 1.8))


def _pairs(label: str, mount: ArrayLike, turns: ArrayLike) -> Case:
    """The hand's turns and the camera's, from the rotation vectors of X and of each A."""
    X, As = so3ref.RotVect2RotMat(mount), so3ref.RotVect2RotMat(turns)
    Bs = X.T @ As @ X
    if gap(Bs, Bs.round()) < 1e-12:  # Quarter turns, which should read as whole numbers.
        As, Bs = As.round() + 0.0, Bs.round() + 0.0
    return Case((As, Bs), label)


def _random_mount(rng: Generator) -> Array:
    return so3ref.RotMat2RotVect(random_rotation(rng))


def _random_pairs(rng: Generator, count: int) -> Case:
    """The first two axes are a right angle apart, which keeps every method well conditioned."""
    axes = [*random_rotation(rng)[:2], *(random_axis(rng) for _ in range(count - 2))]
    turns = rng.uniform(0.6, 2.4, size=(count, 1)) * axes
    return _pairs(f"{count} pairs", _random_mount(rng), turns)


def _noisy(rng: Generator, case: Case) -> Case:
    As, Bs = case.args
    errors = so3ref.RotVect2RotMat([_NOISE * random_axis(rng) for _ in Bs])
    return Case((As, Bs @ errors), f"{case.label} with noise", NOISY_TOLERANCE)


def _parallel(rng: Generator) -> Case:
    angles = rng.uniform(0.6, 2.4, size=3) * rng.choice([-1, 1], size=3)
    return _pairs(
        "three turns about one axis", _random_mount(rng), np.outer(angles, random_axis(rng))
    )


def _on_demand(make: Callable[[], Draw]) -> Draw:
    """The fixed cases take some computing, which importing the lesson should not do."""
    made = cache(make)
    return lambda rng, count: made()(rng, count)


@_on_demand
def exact_pairs() -> Draw:
    return few_cases(
        _pairs("quarter turns about x and y, with the camera turned about z", _Z, [_X, _Y]),
        _pairs("quarter turns about y and z, with the camera turned about x", _X, [_Y, _Z]),
        _pairs("a camera that is mounted straight", (0, 0, 0), [_X, _Z]),
        _pairs("a camera that is mounted upside down", 2 * _X, [_Y, _Z]),
        *(_pairs("two pairs", mount, _THREE[:2]) for mount in _THREE),
        *(_pairs("three pairs", np.negative(mount), _THREE) for mount in _THREE),
        _pairs("a small turn and one of almost π", _ASKEW, [(0.2, 0, 0.1), (0, 3.1, 0)]),
        *many_chances(lambda rng: _random_pairs(rng, 2)),
        random=lambda rng: _random_pairs(rng, int(rng.integers(2, 6))),
    )


@_on_demand
def noisy_pairs() -> Draw:
    fixed = np.random.default_rng(8)
    return few_cases(
        _noisy(fixed, _pairs("two pairs", _Z, [_X, _Y])),
        *(_noisy(fixed, _pairs("three pairs", mount, _THREE)) for mount in _THREE),
        *many_chances(lambda rng: _noisy(rng, _random_pairs(rng, 3))),
        random=lambda rng: _noisy(rng, _random_pairs(rng, int(rng.integers(3, 7)))),
    )


@_on_demand
def parallel_pairs() -> Draw:
    fixed = np.random.default_rng(9)
    blurred = (_noisy(fixed, _parallel(fixed)) for _ in range(2))
    return few_cases(
        _pairs("two turns about z", _X, [_Z, _Z / 3]),
        _pairs("a single pair", _Z, [_X]),
        _pairs("a turn to the left and one to the right", _ASKEW, np.outer([1, -0.5], _THREE[0])),
        _pairs("two turns about z and then one about x", _Y, [_Z, -_Z, _X]),
        _pairs("two axes that are 10° apart", _ASKEW, [(0, 0, 1), (0.174, 0, 0.985)]),
        *many_chances(lambda rng: _random_pairs(rng, 2)),
        *(replace(case, excuse=_FOOLED_BY_NOISE) for case in blurred),
        random=_parallel,
    )
