"""Lesson 12: the ball of rotation vectors, and paths lifted to the quaternions."""

from collections.abc import Iterator
from itertools import islice

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

import so3ref
from so3ref.exercises.kit import (
    Array,
    Case,
    Criterion,
    Exercise,
    cases,
    inline,
    random_axis,
    random_rotation,
    same_truth,
    unit,
)
from so3ref.lessons.l12_topology import mistakes as known
from so3ref.lessons.l12_topology.judges import is_a_lift
from so3ref.lessons.shared.judges import same_turn
from so3ref.lessons.shared.turns import DECADES, HALF_TURN_TOLERANCE

_X, _Y, _Z = np.eye(3)
_SLANT = np.array([1, -2, 2]) / 3


def _vector(length: float, axis: Array, tolerance: float = 1e-9) -> Case:
    return Case((length * axis,), f"r = {inline(length * axis)}", tolerance)


WrapRotVect = Exercise(
    "WrapRotVect",
    so3ref.WrapRotVect,
    criteria=(
        Criterion(
            "up to a full turn",
            2,
            cases(
                Case((1.5 * np.pi * _Z,), "three quarters of a turn about z"),
                *(_vector(length, _SLANT) for length in (3, 4.5, 6, 0.3, 3.2)),
                Case((np.array([0, 3, -4]),), "the integers (0, 3, -4)"),
                random=lambda rng: _vector(rng.uniform(0.05, 6.2), random_axis(rng)),
            ),
            same_turn,
        ),
        Criterion(
            "many turns",
            1,
            cases(
                Case((2.5 * np.pi * _X,), "a turn and a quarter about x"),
                *(_vector(length, _SLANT) for length in (12, 15, 100)),
                random=lambda rng: _vector(rng.uniform(6.3, 99), random_axis(rng)),
            ),
            same_turn,
        ),
        Criterion(
            "centre and surface",
            1,
            cases(
                Case((np.zeros(3),), "the zero vector", 1e-14),
                *(_vector(angle, _SLANT, 1e-6 * angle + 1e-14) for angle in DECADES[1::3]),
                *(_vector(k * np.pi, _Z, HALF_TURN_TOLERANCE) for k in range(1, 6)),
                *(
                    _vector(k * np.pi + step, _SLANT, HALF_TURN_TOLERANCE)
                    for k in range(1, 5)
                    for step in (5e-6, -5e-6)
                ),
                random=lambda rng: _vector(
                    rng.integers(1, 8) * np.pi, random_axis(rng), HALF_TURN_TOLERANCE
                ),
            ),
            same_turn,
        ),
    ),
    mistakes=known.WRAP,
    rotation_of=so3ref.RotVect2RotMat,
)


def _spin(degrees: ArrayLike, axis: Array = _Z) -> Array:
    return so3ref.AngleAxis2RotMat(np.radians(degrees), axis)


def _about_z(*degrees: float) -> Case:
    angles = ", ".join(f"{angle:g}°" for angle in degrees)
    return Case((_spin(degrees),), f"the path through {angles} about z")


def _walk(rng: Generator, steps: int, shortest: float, longest: float) -> Array:
    """A path from a random rotation that keeps roughly to one axis, and so gets far."""
    axes = random_axis(rng) + 0.4 * rng.normal(size=(steps, 3))
    path = [random_rotation(rng)]
    for step in so3ref.AngleAxis2RotMat(rng.uniform(shortest, longest, steps), axes):
        path.append(path[-1] @ step)
    return np.array(path)


def _ordinary_paths(rng: Generator, count: int) -> Iterator[Case]:
    yield _about_z(0, 70, 140, 210, 280)
    yield _about_z(0, 70, 140, 210, 280, 350, 420, 490, 560, 630)
    yield _about_z(150, 210, 150, 90)
    yield _about_z(0, 60, 120, 180)
    yield Case((_spin(range(0, 721, 60), -_SLANT),), "two full turns about a slanting axis")
    yield Case((_spin(180, _X) @ _spin(range(0, 361, 60)),), "a path of half turns only")
    for _ in range(count // 5):
        yield Case((_walk(rng, 12, 0.3, 1.2),), "a wandering path")


def _awkward_paths(rng: Generator, count: int) -> Iterator[Case]:
    yield _about_z(0, 170, 340, 510)
    yield _about_z(100, 279, 100, 170, 190)
    yield _about_z(200, 200, 200)
    yield Case((_spin([40], _SLANT),), "a path of one rotation")
    for _ in range(count // 5):
        yield Case((_walk(rng, 5, 2, 3.1),), "a path of long steps")


def _half_turn_steps(rng: Generator, count: int) -> Iterator[Case]:
    yield _about_z(0, 180)
    yield _about_z(0, 70, 250, 300)
    yield Case((_spin([10, 130, 200, 20], _SLANT),), "a path whose last step is a half turn")
    yield Case((so3ref.RotZ([0, np.pi - 1e-9]),), "a step whose dot product is 5e-10")
    yield from islice(_awkward_paths(rng, 0), 2)
    for _ in range(count // 8):
        path = _walk(rng, 2, 0.3, 1.2)
        jump = path[-1] @ _spin([180], random_axis(rng))
        yield Case((np.concatenate([path, jump]),), "a path whose last step is a half turn")


def _lift(Rs: Array) -> Array:
    """The lesson gives a half turn a wider berth than the library does."""
    qs = so3ref.LiftPath(Rs)
    if ((qs[:-1] * qs[1:]).sum(axis=-1) < 1e-9).any():
        raise ValueError("A step is a half turn.")
    return qs


LiftPath = Exercise(
    "LiftPath",
    _lift,
    criteria=(
        Criterion("ordinary paths", 2, _ordinary_paths, is_a_lift),
        Criterion("long steps and short paths", 1, _awkward_paths, is_a_lift),
        Criterion("half-turn steps", 1, _half_turn_steps, is_a_lift),
    ),
    mistakes=known.LIFT,
)


def _loop(turns: int, axis: Array = _Z) -> Array:
    return _spin(np.linspace(0, 360 * turns, 5 * turns + 1), axis)


def _bent_loop(rng: Generator, turns: int) -> Array:
    """Whole turns from a random rotation, with a detour that is undone by the end."""
    along = np.linspace(0, 1, 19)
    detour = _spin(rng.uniform(0, 200) * np.sin(np.pi * along), random_axis(rng))
    return random_rotation(rng) @ detour @ _spin(360 * turns * along, random_axis(rng))


def _closed_loops(rng: Generator, count: int) -> Iterator[Case]:
    yield Case((_loop(1),), "one full turn about z")
    yield Case((_loop(2),), "two full turns about z")
    yield Case((_loop(3, _SLANT),), "three full turns")
    yield _about_z(0, 60, 120, 60, 0)
    yield _about_z(0, 70, 140, 210, 140, 70, 0)
    yield Case((np.concatenate([_loop(1), _loop(1, _X)]),), "a full turn about z, then one about x")
    for turns in (1, 2):
        label = f"a loop of {360 * turns}° that starts at a half turn"
        yield Case((_spin(180, unit([0, 1, -1])) @ _loop(turns, _SLANT),), label)
    yield Case((_spin(50, _X) @ _loop(2, _SLANT),), "two full turns from a tilted start")
    yield Case((_spin(180, _X) @ _spin(range(0, 361, 60)),), "a loop of half turns only")
    yield Case((_spin([40], _SLANT),), "a loop of one rotation")
    for _ in range(count // 4):
        yield Case((_bent_loop(rng, int(rng.integers(4))),), "a wandering loop")


def _open_paths(rng: Generator, count: int) -> Iterator[Case]:
    yield _about_z(0, 45, 90)
    yield _about_z(0, 120, 240, 354)
    yield _about_z(0, 60, 6)
    yield _about_z(0, 90, 180)
    yield _about_z(0, 120, 240, 360)
    yield _about_z(30, 90, 30)
    for _ in range(count // 8):
        path = _bent_loop(rng, int(rng.integers(3)))
        path[-1] = path[-1] @ _spin(rng.uniform(6, 40), random_axis(rng))
        yield Case((path,), "a path that ends away from its start")


IsContractible = Exercise(
    "IsContractible",
    so3ref.IsContractible,
    criteria=(
        Criterion("loops", 3, _closed_loops, same_truth),
        Criterion("open paths", 1, _open_paths, same_truth),
    ),
    mistakes=known.CONTRACTIBLE,
)

EXERCISES = (WrapRotVect, LiftPath, IsContractible)
