"""Where a view is seen from. `viewer/camera.js` projects in the same way."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

# The eye's distance in extents: enough perspective to tell near from far, yet parallel lines
# still look parallel.
DISTANCE = 7.0


@dataclass(frozen=True)
class Camera:
    """Degrees round from the x axis, and up from the xy plane. The z axis points up the screen."""

    azimuth: float = 35.0
    elevation: float = 24.0

    def basis(self) -> NDArray[np.float64]:
        """Rows: to the right, up the screen, and towards the eye."""
        a, e = np.radians([self.azimuth, self.elevation])
        right = np.array([-np.sin(a), np.cos(a), 0])
        towards = np.array([np.cos(a) * np.cos(e), np.sin(a) * np.cos(e), np.sin(e)])
        return np.array([right, np.cross(towards, right), towards])
