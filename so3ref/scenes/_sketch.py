"""Makes a scene out of whatever a student passes to `draw`."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from so3ref import Quat2RotMat
from so3ref.common.arrays import Array
from so3ref.scenes._picture import Drawing, Shapes
from so3ref.scenes._props import floor, world_axes
from so3ref.scenes._replay import Comparison, Track, thinned
from so3ref.scenes._shapes import Arrow, Curve
from so3ref.scenes._sliders import Integer, Slider
from so3ref.scenes.model import Scene

_MOST_PANELS = 3
_TIMES = np.linspace(0, 1, 101)
_ACCEPTED = (
    "a matrix (3, 3), a path of matrices (n, 3, 3) or of five or more unit quaternions (n, 4), "
    "a vector (3,), points (n, 3) or a function of t"
)


def sketch(things: Sequence[tuple[str, Any]]) -> Scene:
    """A scene of (name, thing) pairs, in which a name may be empty. See `draw`."""
    if not things:
        raise TypeError(f"draw() needs something to draw: {_ACCEPTED}.")
    paths: list[Track] = []
    arrows: list[Shapes] = []
    curves: list[Array] = []
    reach = 1.0
    for place, (name, thing) in enumerate(things, start=1):
        values, note = _numbers(thing, name or f"Argument {place}")
        if values.shape[-2:] == (3, 3):
            paths.append(Track(name, values.reshape(-1, 3, 3), note))
        elif values.ndim == 1:
            arrows.append(Arrow(values, colour="yours", label=name))
        else:
            curves.append(values)
        lengths = np.linalg.norm(values, axis=-2 if values.shape[-2:] == (3, 3) else -1)
        reach = max(reach, np.nanmax(lengths))
    if len(paths) > _MOST_PANELS:
        raise ValueError(
            f"draw() shows up to {_MOST_PANELS} matrices side by side. Put more in one list, "
            "which gets a slider: draw([R1, R2, R3, R4])."
        )
    last = max((len(path.Rs) - 1 for path in paths), default=0)
    # Under a slider, a curve is sent again with every frame.
    lines = [Curve(thinned(points) if last else points, colour="yours") for points in curves]
    backdrop: Shapes = [floor(1.3 * reach), world_axes(1.35 * reach), arrows, lines]
    by_time = any(callable(thing) for _, thing in things)
    moving = [path for path in paths if len(path.Rs) > 1]
    comparison = Comparison(moving[0], moving[1], by_time) if len(moving) == 2 else None

    def drawing(*, t: float = 0, index: int = 0) -> Drawing:
        share = t or index / max(last, 1)
        panels = [path.drawing(share, backdrop) for path in paths]
        return [panels or backdrop, comparison.drawing(share) if comparison else None]

    # Begin at the end, or as near it as there is a sample to show.
    end = min((path.known[-1] / (len(path.Rs) - 1) for path in moving), default=1)
    frames = max((path.frames for path in moving), default=0)
    slider = (
        Slider("t", "t", 0, 1, 1, step=0.01)
        if by_time
        else Integer("index", "index", 0, last, round(end * last), frames=frames)
    )
    return Scene(
        draw=drawing, title="Your drawing", sliders=[slider] if last else [], extent=1.5 * reach
    )


def _numbers(thing: Any, name: str) -> tuple[Array, str]:
    """A copy of the thing as an array that can be drawn, and a note on how it was read.

    A function is sampled. In a stack, a sample that is masked or holds NaN becomes all NaN.
    """
    given = [thing(t) for t in _TIMES.tolist()] if callable(thing) else thing
    if given is None or (callable(thing) and given[0] is None):
        raise ValueError(f"{name} gives None. Does a function lack its return?")
    try:
        values = np.real_if_close(np.array(given)).astype(float, casting="same_kind").squeeze()
    except (TypeError, ValueError):
        raise ValueError(f"{name} is not an array of real numbers. Give {_ACCEPTED}.") from None
    if np.ma.isMaskedArray(given):
        values[np.ma.getmaskarray(given).squeeze()] = np.nan
    note = ""
    if _are_quaternions(values):
        known = ~np.isnan(values).any(axis=1)
        quaternions, values = values[known], np.full((len(values), 3, 3), np.nan)
        values[known], note = Quat2RotMat(quaternions), "read as w, x, y, z"
    if not values.size or (values.shape[1:] not in [(3,), (3, 3)] and values.shape != (3,)):
        raise ValueError(f"{name} has shape {values.shape}. Give {_ACCEPTED}.")
    missing = np.isnan(values).reshape(len(values), -1).any(axis=1)
    recorded = not callable(thing) and values.shape not in [(3,), (3, 3)]
    if np.isinf(values).any() or (missing.all() if recorded else missing.any()):
        raise ValueError(f"{name} holds NaN or infinity, which cannot be drawn.")
    values[missing] = np.nan
    return values, note


def _are_quaternions(values: Array) -> bool:
    """Whether the rows have four numbers and norm 1. Four such rows may be a matrix instead."""
    if values.shape[1:] != (4,) or len(values) <= 4:
        return False
    return not (np.abs(np.linalg.norm(values, axis=1) - 1) > 0.01).any()
