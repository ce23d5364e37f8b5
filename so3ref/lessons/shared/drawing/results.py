"""Reading the results of a student's functions, which may be missing or be no rotations."""

from typing import Any

import numpy as np

from so3ref.scenes.kit import Array, Function, attempt


def unless_refused(function: Function, *args: Any) -> Any:
    """The result of one of a scene's functions, or None where it or the reference gives none."""
    try:
        return attempt(function, *args)
    except ValueError:
        return None


def degrees_apart(M: Array, R: Array) -> Array:
    """The angle between rotations, from their chord. Any two matrices have one, 0 only if equal."""
    chord = np.linalg.norm(M - R, axis=(-2, -1))
    return np.asarray(np.degrees(2 * np.arcsin(np.minimum(chord / np.sqrt(8), 1))))
