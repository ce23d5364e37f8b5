"""Parts of plots that several lessons share."""

from collections.abc import Iterable

import numpy as np

from so3ref.scenes.kit import Axis, Line

UNIT_TICKS = {-1.0: "−1", 0.0: "0", 1.0: "1"}


def degree_ticks(angles: Iterable[int]) -> dict[float, str]:
    return {angle: f"{angle}°".replace("-", "−") for angle in angles}


def degree_axis(label: str, high: int, step: int) -> Axis:
    """From 0° to `high`, with a tick at every `step`."""
    return Axis(label, 0, high, ticks=degree_ticks(range(0, high + 1, step)))


def error_axis(high: float) -> Axis:
    """An error in degrees, on a logarithmic scale."""
    return Axis(
        "error", 0.1, high, log=True, ticks={0.1: "≤ 0.1°", 1: "1°", 10: "10°", 100: "100°"}
    )


def unit_circle() -> Line:
    turn = np.linspace(0, 2 * np.pi, 97)
    return Line(np.cos(turn), np.sin(turn), colour="muted", width=1.2)
