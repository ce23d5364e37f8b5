"""What a 3D view is made of.

Positions are in the scene's own units. Widths and sizes are in pixels of an ordinary notebook
view, and grow with the picture. Points that are not finite are left out.
"""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from numpy.typing import ArrayLike

from so3ref.scenes._palette import Colour

Marker = Literal["dot", "ring", "square", "cross"]

ORIGIN = (0.0, 0.0, 0.0)
IDENTITY = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))


@dataclass(frozen=True, eq=False)
class Arrow:
    """The vector `vector`, drawn from `start`, with its label beyond the tip."""

    vector: ArrayLike
    _: KW_ONLY
    start: ArrayLike = ORIGIN
    colour: Colour = "ink"
    label: str = ""
    width: float = 3.0
    dashed: bool = False


@dataclass(frozen=True, eq=False)
class Curve:
    """A line through points of shape (n, 3). A row of NaN breaks it."""

    points: ArrayLike
    _: KW_ONLY
    colour: Colour = "ink"
    width: float = 2.0
    dashed: bool = False


@dataclass(frozen=True, eq=False)
class Points:
    """One point (3,) or many (n, 3), `size` pixels across. The label goes by the first."""

    points: ArrayLike
    _: KW_ONLY
    colour: Colour = "ink"
    size: float = 8.0
    marker: Marker = "dot"
    label: str = ""


@dataclass(frozen=True, eq=False)
class Mesh:
    """Shaded triangles, drawn at `matrix @ vertex + offset` for any 3 x 3 matrix.

    `vertices` has shape (n, 3) and `faces`, the indices of their corners, (m, 3). `colour` is one
    name, or one for each face. Faces that share a vertex are shaded as one curved surface.
    """

    vertices: ArrayLike
    faces: ArrayLike
    _: KW_ONLY
    colour: Colour | Sequence[Colour] = "hull"
    opacity: float = 1.0
    matrix: ArrayLike = IDENTITY
    offset: ArrayLike = ORIGIN


@dataclass(frozen=True, eq=False)
class Label:
    """Text centred on a point, and never hidden by a solid."""

    position: ArrayLike
    text: str
    _: KW_ONLY
    colour: Colour = "ink"


Shape = Arrow | Curve | Points | Mesh | Label
