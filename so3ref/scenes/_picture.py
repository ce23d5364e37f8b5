"""One frame of a scene: panels side by side, read-outs below, and any message for the student."""

from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from so3ref.scenes._palette import AXIS_COLOURS, Colour
from so3ref.scenes._plots import Heatmap, Plot
from so3ref.scenes._shapes import Shape
from so3ref.scenes._text import format_number, format_scientific

Shapes: TypeAlias = "Shape | Sequence[Shapes] | None"


@dataclass(frozen=True, eq=False)
class View:
    """A 3D panel. All views of a scene share its camera; `extent` replaces the scene's."""

    contents: Shapes
    _: KW_ONLY
    caption: str = ""
    extent: float | None = None

    @property
    def shapes(self) -> list[Shape]:
        """The contents, without their nesting."""
        return [part for part in _flatten(self.contents) if isinstance(part, Shape)]


@dataclass(frozen=True, eq=False)
class Readout:
    """A named number, vector, matrix or piece of text under the picture.

    `by_axis` colours three components, or three columns, like the x, y and z axes.
    """

    label: str
    value: ArrayLike | str
    _: KW_ONLY
    unit: str = ""
    digits: int = 2
    scientific: bool = False
    colour: Colour = "ink"
    by_axis: bool = False

    def cells(self) -> list[list[str]]:
        """The value as rows of text. A vector is one row."""
        if isinstance(self.value, str):
            return [[self.value]]
        return [[self._text(entry) for entry in row] for row in np.atleast_2d(self.value).tolist()]

    def column_colours(self) -> list[Colour]:
        """A colour for each column. Of four, the first is a quaternion's scalar part."""
        columns = len(self.cells()[0])
        if self.by_axis and columns >= 3:
            return [self.colour] * (columns - 3) + list(AXIS_COLOURS)
        return [self.colour] * columns

    def _text(self, entry: float) -> str:
        if isinstance(entry, bool):
            return "yes" if entry else "no"
        if self.scientific:
            return format_scientific(entry) + self.unit
        return format_number(entry, 0 if isinstance(entry, int) else self.digits) + self.unit


Panel = View | Plot | Heatmap

Drawing: TypeAlias = "Shape | Panel | Readout | Sequence[Drawing] | None"


@dataclass(frozen=True)
class Picture:
    """All that a renderer needs for one setting of the sliders."""

    panels: tuple[Panel, ...]
    readouts: tuple[Readout, ...]
    messages: tuple[str, ...] = ()


def compose(drawing: Drawing) -> Picture:
    """Sort what a scene returned. Shapes that are in no view make up the first panel."""
    parts = list(_flatten(drawing))
    panels = [part for part in parts if isinstance(part, Panel)]
    if loose := [part for part in parts if isinstance(part, Shape)]:
        panels.insert(0, View(loose))
    return Picture(tuple(panels), tuple(part for part in parts if isinstance(part, Readout)))


def _flatten(drawing: Drawing) -> Iterator[Shape | Panel | Readout]:
    if isinstance(drawing, Shape | Panel | Readout):
        yield drawing
    elif isinstance(drawing, list | tuple):
        for part in drawing:
            yield from _flatten(part)
    elif drawing is not None:
        raise TypeError(f"A scene cannot draw a {type(drawing).__name__} here.")
