"""Speed, memory and accuracy of so3ref beside SciPy's Rotation and pytransform3d.

    python benchmarks/library.py [--size 1000000]

Every contender goes from plain arrays to a plain array, with its default input checks. Times are
the best of several interleaved rounds, in CPU time. A ratio above 1 means that so3ref is faster.
"""

import argparse
import platform
import runpy
import sys
import time
import timeit
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
from pytransform3d import batch_rotations as pt_batch
from pytransform3d import rotations as pt
from scipy.spatial.transform import Rotation

import so3ref

ROUNDS = 5
SECONDS_PER_ROUND = 0.05
Function = Callable[..., Any]


@dataclass(frozen=True)
class Operation:
    """One job, as each library does it. pytransform3d has separate functions for stacks."""

    name: str
    arguments: tuple[str, ...]
    ours: Function
    scipy: Function
    pytransform_one: Function
    pytransform_many: Function | None


def from_quat(q: Any) -> Rotation:
    return Rotation.from_quat(q, scalar_first=True)


def pytransform_vectors(Rs: Any) -> Any:
    axes_and_angles = pt_batch.axis_angles_from_matrices(Rs)
    return axes_and_angles[:, :3] * axes_and_angles[:, 3:]


OPERATIONS = (
    Operation(
        "rotation vector to matrix",
        ("r",),
        so3ref.RotVect2RotMat,
        lambda r: Rotation.from_rotvec(r).as_matrix(),
        pt.matrix_from_compact_axis_angle,
        pt_batch.matrices_from_compact_axis_angles,
    ),
    Operation(
        "matrix to rotation vector",
        ("R",),
        so3ref.RotMat2RotVect,
        lambda R: Rotation.from_matrix(R).as_rotvec(),
        pt.compact_axis_angle_from_matrix,
        pytransform_vectors,
    ),
    Operation(
        "quaternion to matrix",
        ("q",),
        so3ref.Quat2RotMat,
        lambda q: from_quat(q).as_matrix(),
        pt.matrix_from_quaternion,
        pt_batch.matrices_from_quaternions,
    ),
    Operation(
        "matrix to quaternion",
        ("R",),
        so3ref.RotMat2Quat,
        lambda R: Rotation.from_matrix(R).as_quat(scalar_first=True),
        pt.quaternion_from_matrix,
        pt_batch.quaternions_from_matrices,
    ),
    Operation(
        "quaternion product",
        ("q", "p"),
        so3ref.QuatMul,
        lambda q, p: (from_quat(q) * from_quat(p)).as_quat(scalar_first=True),
        pt.concatenate_quaternions,
        pt_batch.batch_concatenate_quaternions,
    ),
    Operation(
        "uniform random matrix",
        ("size", "rng"),
        so3ref.UnifRndRotMat,
        lambda size, rng: Rotation.random(size, rng=rng).as_matrix(),
        lambda size, rng: pt.matrix_from_quaternion(pt.random_quaternion(rng)),
        None,
    ),
)


def draw_inputs(size: int | None) -> dict[str, Any]:
    rng = np.random.default_rng(0)
    first, second = Rotation.random(size, rng=rng), Rotation.random(size, rng=rng)
    q, p = first.as_quat(scalar_first=True), second.as_quat(scalar_first=True)
    return {
        "r": first.as_rotvec(),
        "R": first.as_matrix(),
        "q": q,
        "p": p,
        "size": size,
        "rng": rng,
    }


def best_times(functions: list[Function], arguments: list[Any]) -> list[float]:
    """Seconds for one call of each function."""
    timers = [timeit.Timer(partial(f, *arguments), timer=time.process_time) for f in functions]
    counts = [1 + int(SECONDS_PER_ROUND / max(timer.timeit(1), 1e-5)) for timer in timers]
    rounds = [[t.timeit(n) / n for t, n in zip(timers, counts, strict=True)] for _ in range(ROUNDS)]
    return [min(times) for times in zip(*rounds, strict=True)]


def memory_ratio(function: Function, arguments: list[Any]) -> float:
    """The most memory held during a call, inputs included, over that of inputs plus output."""
    inputs = sum(a.nbytes for a in arguments if isinstance(a, np.ndarray))
    tracemalloc.start()
    result = function(*arguments)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return float((inputs + peak) / (inputs + result.nbytes))


def print_speed(size: int | None) -> None:
    inputs = draw_inputs(size)
    print(f"\n| {size:,} inputs" if size else "\n| One input", end=" ")
    print("| so3ref | SciPy / so3ref | pytransform3d / so3ref |", end="")
    print(" Peak memory / (input + output) |" if size else "")
    print("|---|" + "---:|" * (4 if size else 3))
    for operation in OPERATIONS:
        arguments = [inputs[name] for name in operation.arguments]
        third = operation.pytransform_many if size else operation.pytransform_one
        functions = [operation.ours, operation.scipy] + ([third] if third else [])
        ours, *others = best_times(functions, arguments)
        cells = [operation.name, f"{ours * 1e3:.1f} ms" if size else f"{ours * 1e6:.1f} µs"]
        cells += [f"{other / ours:.2f}" for other in others] + (
            [] if third else ["no such function"]
        )
        if size:
            cells.append(f"{memory_ratio(operation.ours, arguments):.2f}")
        print("| " + " | ".join(cells) + " |", flush=True)


def print_accuracy(count: int) -> None:
    precision = runpy.run_path(str(Path(__file__).parents[1] / "tests/support/precision.py"))
    vectors = precision["hard_vectors"](count, np.random.default_rng(0))
    nearest, rest = precision["exact_matrices"](vectors)
    print(f"\n| Worst error in epsilons, {len(vectors):,} angles from 1e-15 to π ", end="")
    print("| so3ref, one at a time | so3ref, stacked | SciPy |\n|---|---:|---:|---:|")
    judges = (
        (vectors, lambda found: precision["matrix_error"](found, nearest, rest)),
        (nearest, lambda found: precision["vector_error"](found, vectors)),
    )
    for operation, (inputs, error) in zip(OPERATIONS[:2], judges, strict=True):
        singly = np.array([operation.ours(item) for item in inputs])
        results = singly, operation.ours(inputs), operation.scipy(inputs)
        print(f"| {operation.name} | " + " | ".join(f"{error(r):.2f}" for r in results) + " |")


def main() -> None:
    parser = argparse.ArgumentParser(description="Benchmark so3ref's conversions.")
    parser.add_argument("--size", type=int, default=1_000_000, help="inputs in a stack")
    size = parser.parse_args().size
    sys.stdout.reconfigure(encoding="utf-8")  # type: ignore[union-attr]
    packages = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "pytransform3d"))
    print(f"Python {platform.python_version()} on {platform.machine()}, {packages}")
    print_speed(None)
    print_speed(size)
    print_accuracy(30_000)


if __name__ == "__main__":
    main()
