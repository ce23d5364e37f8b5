"""Where a view is seen from. `viewer/camera.js` projects in the same way."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from so3ref.common.arrays import Array

# The eye's distance in extents: enough perspective to tell near from far, yet parallel lines
# still look parallel.
_DISTANCE = 7.0


@dataclass(frozen=True)
class Camera:
    """Degrees round from the x axis, and up from the xy plane. The z axis points up the screen."""

    azimuth: float = 35.0
    elevation: float = 24.0

    def basis(self) -> Array:
        """Rows: to the right, up the screen, and towards the eye."""
        a, e = np.radians([self.azimuth, self.elevation])
        right = np.array([-np.sin(a), np.cos(a), 0])
        towards = np.array([np.cos(a) * np.cos(e), np.sin(a) * np.cos(e), np.sin(e)])
        return np.array([right, np.cross(towards, right), towards])


@dataclass(frozen=True)
class Lens:
    """A camera looking into a panel of some size in pixels, which a unit ball just fits."""

    camera: Camera
    width: float
    height: float

    @property
    def radius(self) -> float:
        """Pixels to a unit."""
        return min(self.width, self.height) / 2

    def face(self, points: ArrayLike) -> Array:
        """Rows of coordinates to the right, up and towards the eye."""
        return np.asarray(np.reshape(points, (-1, 3)) @ self.camera.basis().T)

    def flatten(self, faced: Array) -> Array:
        """Pixels from the left and from the top, and a nearness that is linear on the screen."""
        held = np.minimum(faced, (np.inf, np.inf, 0.8 * _DISTANCE))
        grown = held * _DISTANCE / (_DISTANCE - held[:, 2:])
        middle = (self.width / 2, self.height / 2, 0)
        return np.asarray(grown * (self.radius, -self.radius, 1) + middle)

    def project(self, points: ArrayLike) -> Array:
        """`face`, then `flatten`."""
        return self.flatten(self.face(points))
