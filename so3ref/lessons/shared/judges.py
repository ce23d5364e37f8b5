"""Parts of judges that several lessons share."""

from dataclasses import replace

import numpy as np

import so3ref
from so3ref.exercises.kit import (
    ORDINARY_TOLERANCE,
    Array,
    Judge,
    Trial,
    all_of,
    close,
    close_rotation,
    gap,
    number,
    same_rotation,
)


def gap_up_to_sign(a: Array, b: Array) -> float:
    """The gap from a to the nearer of b and −b."""
    return min(gap(a, b), gap(a, -b))


def part(trial: Trial, place: int) -> Trial:
    """The trial of one of several results, for a judge that takes them one at a time."""
    return replace(trial, got=trial.got[place], want=trial.want[place])


def whose(name: str, fault: str | None) -> str | None:
    """A judge's words, said of the part `name` of a result."""
    return fault and fault.replace("which", f"whose {name}", 1)


def in_turn(first: str, second: str, judge: Judge = close) -> Judge:
    """For a pair of results, with words that say which is wrong. `judge` is the first one's."""

    def both(trial: Trial) -> str | None:
        if fault := judge(part(trial, 0)):
            return whose(first, fault)
        return whose(f"{first} is right, but whose {second}", close(part(trial, 1)))

    return both


same_motion = in_turn("R", "t", close_rotation)


def length_tolerance(trial: Trial) -> float:
    """A tiny turn tightens the tolerance on the turn, but not that on lengths of size 1."""
    return max(trial.case.tolerance, ORDINARY_TOLERANCE)


def not_unit(vector: Array, name: str, trial: Trial) -> str | None:
    """A judge's words for a vector that should have length 1 and has not."""
    length = np.sqrt(vector @ vector)
    if abs(length - 1) <= length_tolerance(trial):
        return None
    return f"where {name} has length {length:.10g}, not 1"


def _within_pi(trial: Trial) -> str | None:
    length = float(np.linalg.norm(trial.got))
    if length <= np.pi + trial.case.tolerance:
        return None
    return f"which is longer than π, by {number(length - np.pi)}"


same_turn = all_of(_within_pi, same_rotation(so3ref.RotVect2RotMat))
"""A rotation vector of the right rotation, no longer than π. A half turn has two."""
