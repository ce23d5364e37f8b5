"""Flat panels: plots with fixed axes, and matrices as heat maps."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.typing import ArrayLike

from so3ref.common.arrays import Array
from so3ref.scenes._palette import Colour
from so3ref.scenes._shapes import Marker
from so3ref.scenes._text import format_number, superscript


@dataclass(frozen=True)
class Axis:
    """One axis of a plot. Its range is fixed, so that the plot holds still under a slider.

    `ticks` maps positions to their text. On a log axis, smaller values than `low` are drawn at
    `low`, so that an error of exactly zero still shows.
    """

    label: str
    low: float
    high: float
    _: KW_ONLY
    log: bool = False
    ticks: Mapping[float, str] | None = None

    def fraction(self, values: ArrayLike) -> Array:
        """Where values lie along the axis, from 0 at `low` to 1 at `high`."""
        at = np.atleast_1d(np.asarray(values, dtype=float))
        if self.log:
            at = np.log(np.maximum(at, min(self.low, self.high))) - math.log(self.low)
            return np.asarray(at / math.log(self.high / self.low))
        return np.asarray((at - self.low) / (self.high - self.low))

    def marks(self) -> Mapping[float, str]:
        """The ticks that were given, or about five round ones."""
        if self.ticks is not None:
            return self.ticks
        low, high = sorted((self.low, self.high))
        if self.log:
            first, last = math.ceil(math.log10(low) - 1e-9), math.floor(math.log10(high) + 1e-9)
            stride = max(1, math.ceil((last - first) / 5))
            powers = [k for k in range(first, last + 1) if k % stride == 0]
            return {10.0**k: f"10{superscript(k)}" if k else "1" for k in powers}
        decade = 10 ** math.floor(math.log10((high - low) / 6))
        step = next(m * decade for m in (1, 2, 5, 10) if m * decade * 6.001 >= high - low)
        counts = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
        return {k * step: f"{k * step:g}".replace("-", "−") for k in counts}


@dataclass(frozen=True, eq=False)
class Line:
    """A line through (x[i], y[i]), broken at NaN. A label puts it in the legend."""

    x: ArrayLike
    y: ArrayLike
    _: KW_ONLY
    colour: Colour = "ink"
    label: str = ""
    width: float = 2.0
    dashed: bool = False
    arrow: bool = False


@dataclass(frozen=True, eq=False)
class Dots:
    """A marker at (x, y), or at each (x[i], y[i]). A label puts it in the legend."""

    x: ArrayLike
    y: ArrayLike
    _: KW_ONLY
    colour: Colour = "ink"
    label: str = ""
    size: float = 8.0
    marker: Marker = "dot"


@dataclass(frozen=True, eq=False)
class Bars:
    """n bars between n + 1 edges. A label puts them in the legend."""

    edges: ArrayLike
    heights: ArrayLike
    _: KW_ONLY
    colour: Colour = "yours"
    label: str = ""


@dataclass(frozen=True)
class Note:
    """Text centred on a point of a plot."""

    x: float
    y: float
    text: str
    _: KW_ONLY
    colour: Colour = "ink"


Mark = Line | Dots | Bars | Note


@dataclass(frozen=True, eq=False)
class Plot:
    """A panel with two axes. With `equal`, a unit is as long on one as on the other."""

    marks: Sequence[Mark]
    _: KW_ONLY
    x: Axis
    y: Axis
    caption: str = ""
    equal: bool = False

    @property
    def aspect(self) -> float | None:
        """Height over width, if that is prescribed."""
        if not self.equal:
            return None
        return abs((self.y.high - self.y.low) / (self.x.high - self.x.low))


@dataclass(frozen=True, eq=False)
class Heatmap:
    """A matrix as a panel of cells: orange for positive entries and blue for negative ones.

    The colour is full at ±`limit`, by default the largest entry. `blocks` is the number of rows
    and columns in each outlined block. `highlight` is (row, column, rows, columns), from 0.
    """

    matrix: ArrayLike
    _: KW_ONLY
    caption: str = ""
    limit: float | None = None
    blocks: tuple[int, int] | None = None
    highlight: tuple[int, int, int, int] | None = None

    def entries(self) -> Array:
        """The matrix in two dimensions, a vector being one column."""
        values = np.asarray(self.matrix, dtype=float)
        return values.reshape(len(values), -1)

    def strengths(self) -> Array:
        """Each entry's colour, from −1 to 1."""
        values = np.nan_to_num(self.entries())
        return np.clip(values / (self.limit or np.abs(values).max() or 1.0), -1, 1)

    def texts(self) -> list[list[str]]:
        """What is written in each cell: its number, or its sign where numbers would not fit."""
        values = self.entries()
        if max(values.shape) > 12:
            signs = np.sign(self.strengths().round(2)).astype(int)
            return [[("", "+", "−")[sign] for sign in row] for row in signs]
        whole = np.allclose(values, values.round(), rtol=0, atol=1e-9)
        digits = 0 if whole else 2 if max(values.shape) <= 6 else 1
        return [[format_number(entry, digits) for entry in row] for row in values]


def histogram(
    values: ArrayLike,
    low: float,
    high: float,
    *,
    bins: int = 24,
    colour: Colour = "yours",
    label: str = "",
) -> Bars:
    """Bars whose total area is the share of `values` in [low, high], to compare with a density."""
    counts, edges = np.histogram(values, bins=bins, range=(low, high))
    heights = counts / max(np.size(values), 1) / np.diff(edges)
    return Bars(edges, heights, colour=colour, label=label)
