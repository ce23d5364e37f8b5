"""How near a wrong result is to the right one, so that a search can go on from half a repair."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from so3ref.exercises.judges import flat

_SIMPLE_RATIOS = (2, 0.5, 4, 0.25, 2**0.5, 0.5**0.5)
_NEAR = 1e-3
_MOST_ENTRIES = 100


def _is_result(got: Any) -> bool:
    return got is not None and not isinstance(got, str)


def are_same(one: Any, other: Any) -> bool:
    if not (_is_result(one) and _is_result(other)) or flat(one).shape != flat(other).shape:
        return False
    return bool(np.allclose(flat(one), flat(other), rtol=1e-12, atol=1e-14))


def closeness(results: Sequence[Any], want: Any) -> list[float]:
    """From 0 to 1 for each result, and below 0 where there is none.

    A plain distance would not do: with one of two signs mended, it may well have grown. What
    counts is each entry that is right, or right but for its sign, its place or a common factor.
    """
    right = flat(want)[-_MOST_ENTRIES:]
    nothing = np.full(right.shape, np.nan)
    got = np.array(
        [flat(each)[-_MOST_ENTRIES:] if _is_result(each) else nothing for each in results]
    )
    telling = np.abs(right) > 1e-12
    if not telling.any():
        return [0.0] * len(results)
    got, right = got[:, telling], right[telling]
    size = np.abs(right)
    error = np.abs(got - right) / size
    scores = np.where(error < _NEAR, 0.8 - np.log10(error + 1e-10) / 50, 0)
    ratios = np.abs(got) / size
    scores = np.maximum(scores, 0.5 * (np.abs(ratios - 1) < _NEAR))
    simple = np.abs(ratios[..., None] / _SIMPLE_RATIOS - 1).min(axis=-1) < _NEAR
    elsewhere = np.abs(np.abs(got)[..., None] / size - 1).min(axis=-1) < 1e-6
    total = np.maximum(scores, 0.3 * (simple | elsewhere)).mean(axis=1)
    if len(right) > 2:
        total = np.maximum(total, 0.45 * (np.ptp(ratios, axis=1) < 1e-6 * ratios[:, 0]))
        total = np.maximum(total, 0.7 * (np.ptp(got / right, axis=1) < 1e-6 * ratios[:, 0]))
    return [float(each) for each in np.where(np.isfinite(got).all(axis=1), total, -0.1)]


def right_entries(results: Sequence[Any], wants: Sequence[Any]) -> NDArray[np.bool_] | None:
    """The entries that are right in every result, and vary. None unless all have one shape."""
    rights = [flat(each) for each in wants]
    if not all(map(_is_result, results)) or len({each.shape for each in rights}) > 1:
        return None
    errors = np.abs(np.array([flat(each) for each in results]) - rights)
    return np.asarray((errors < 1e-7).all(axis=0) & (np.ptp(np.abs(rights), axis=0) > 1e-6))
