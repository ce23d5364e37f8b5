"""Stacks of matrices under a slider. What a frame draws is bounded, however long the stack."""

import math

import numpy as np

from so3ref import DistRot, IsRotMat
from so3ref.common.arrays import Array
from so3ref.scenes._picture import Drawing, Readout, Shapes, View
from so3ref.scenes._plots import Axis, Dots, Line, Plot
from so3ref.scenes._props import aeroplane, ghost
from so3ref.scenes._shapes import Curve

_MOST_POINTS = 1000  # in a curve

# Lengths of path, in radians for rotations. Many samples that go further than _TANGLED would draw
# a ball of wool, so they trail only their last _TAIL. They are played at about _PACE a frame.
_TANGLED, _TAIL, _PACE = 30.0, 2.5, 0.05
_MOST_FRAMES = 6000

_COLUMNS = 300  # of the error's plot, about one for each pixel
_TYPED = 0.003  # the most that an entry of RᵀR − I may be, for R to be compared as a rotation


def thinned(rows: Array) -> Array:
    """Evenly spaced rows, the first and last among them, and few enough to draw at every frame."""
    count = min(len(rows), _MOST_POINTS)
    kept: Array = rows[np.linspace(0, len(rows) - 1, count).round().astype(int)]
    return kept


class Track:
    """Matrices (n, 3, 3) that move an aeroplane. One that is NaN is a missing sample."""

    def __init__(self, name: str, Rs: Array, note: str = "") -> None:
        self.name, self.Rs, self._note = name, Rs, note
        self.known = np.flatnonzero(~np.isnan(Rs[:, 0, 0]))
        with np.errstate(over="ignore"):
            steps = np.linalg.norm(np.diff(Rs[self.known], axis=0), axis=(1, 2)) / math.sqrt(2)
        self._travelled = np.append(0, np.minimum(steps, math.pi).cumsum())
        self._tangled = len(Rs) > _MOST_POINTS and self._travelled[-1] > _TANGLED

    @property
    def frames(self) -> int:
        """How many frames it needs for the eye to follow it, or 0 if the usual few will do."""
        return min(round(self._travelled[-1] / _PACE), _MOST_FRAMES) if self._tangled else 0

    def drawing(self, share: float, backdrop: Shapes) -> Drawing:
        """The panel and its read-outs, that share of the way through."""
        index = round(share * (len(self.Rs) - 1))
        latest = max(int(np.searchsorted(self.known, index, side="right")) - 1, 0)
        R, missing = self.Rs[self.known[latest]], self.known[latest] != index
        if self._tangled:
            first = np.searchsorted(self._travelled, self._travelled[latest] - _TAIL)
            trail, start = thinned(self.Rs[self.known[first] : self.known[latest] + 1]), None
        else:
            trail = thinned(self.Rs)
            start = ghost(self.Rs[self.known[0]] if len(self.Rs) > 1 else np.eye(3))
        trails = [Curve(trail[..., 0], colour="x"), Curve(trail[..., 1], colour="y", dashed=True)]
        remarks = [self.name, "no sample here" if missing else self._note]
        view = View(
            [backdrop, start, ghost(R) if missing else aeroplane(R), trails],
            caption=" · ".join(filter(None, remarks)),
        )
        label, lost = self.name or "R", len(self.Rs) - len(self.known)
        return [
            view,
            Readout(label, self.Rs[index], by_axis=True),
            Readout(f"NaN samples in {label}", lost, colour="muted") if lost else None,
        ]


class Comparison:
    """The angle between two tracks, sample by sample, wherever both are rotations."""

    def __init__(self, first: Track, second: Track, by_time: bool) -> None:
        A, B = first.Rs, second.Rs
        self._obstacle = f"not plotted: there are {len(A):,} and {len(B):,} samples"
        if len(A) != len(B):
            return
        both = np.logical_and(IsRotMat(A, _TYPED), IsRotMat(B, _TYPED))
        self._obstacle = "" if both.any() else "not plotted: no two samples are both rotations"
        if self._obstacle:
            return
        self._angles = np.full(len(A), np.nan)
        self._angles[both] = found = np.degrees(DistRot(A[both], B[both]))
        self._rms = float(np.sqrt(np.mean(found**2)))
        self._x = Axis("t", 0, 1) if by_time else _index_axis(len(A) - 1)
        self._y = Axis("error (degrees)", 0, max(1.05 * found.max(), 0.01))
        x, y = _envelope(np.linspace(0, self._x.high, len(A)), self._angles)
        around = np.pad(np.isnan(y), 1, constant_values=True)
        alone = around[:-2] & ~around[1:-1] & around[2:]  # a line would not show these
        self._marks: list[Line | Dots] = [
            Line(x, y, colour="yours", width=1.5),
            Dots(x[alone], y[alone], colour="yours", size=3),
        ]

    def drawing(self, share: float) -> Drawing:
        """The plot, with a cursor that share of the way through, and its read-outs."""
        if self._obstacle:
            return Readout("error", self._obstacle, colour="muted")
        x, angle = share * self._x.high, self._angles[round(share * (len(self._angles) - 1))]
        cursor = Line([x, x], [0, self._y.high], colour="muted", width=1)
        dot = [] if np.isnan(angle) else [Dots(x, angle)]
        return [
            Plot([*self._marks, cursor, *dot], x=self._x, y=self._y, caption="angle between them"),
            Readout("error", angle, unit="°") if dot else Readout("error", "unknown"),
            Readout("RMS error", self._rms, unit="°"),
        ]


def _index_axis(last: int) -> Axis:
    """With whole ticks, and few enough for five digits each to fit."""
    ticks = [round(tick) for tick in Axis("", 0, last).marks() if tick % 1 == 0]
    return Axis("index", 0, last, ticks={k: str(k) for k in ticks[:: 2 if last > 9999 else 1]})


def _envelope(x: Array, y: Array) -> tuple[Array, Array]:
    """The least and the greatest y of each column of the plot, so that no spike is lost."""
    if len(x) <= 2 * _COLUMNS:
        return x, y
    starts = np.linspace(0, len(x), _COLUMNS, endpoint=False).astype(int)
    extremes = np.column_stack([np.fmin.reduceat(y, starts), np.fmax.reduceat(y, starts)])
    ends = np.column_stack([x[starts], x[np.append(starts[1:], len(x)) - 1]])
    return ends.ravel(), extremes.ravel()
