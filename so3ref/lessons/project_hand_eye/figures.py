"""The four frames of the calibration."""

from so3ref.lessons.shared.drawing.plans import ABOVE, at, corner_frames, step
from so3ref.scenes.kit import Drawing, figure


@figure(camera=ABOVE, extent=1.75, centre=(0, 0.1, 0))
def four_frames() -> Drawing:
    """Two ways from the robot's base to the camera."""
    return [
        corner_frames({"base": 0, "target": 0.3, "hand": -0.45, "camera": 0.25}),
        step(at(-0.85, -0.85), at(0.95, -0.85), "fixed, not known"),
        step(at(-0.85, 0.85), at(0.95, 0.85), "fixed: find (R, t)", "accent"),
        step(at(-1.5, -0.25), at(-1.5, 0.6), "first table", aside=-0.5),
        step(at(1.5, -0.25), at(1.5, 0.6), "second table", aside=0.6),
    ]
