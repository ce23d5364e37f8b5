"""Flat drawings for figures: things in the floor, seen from above."""

import numpy as np

import so3ref
from so3ref.scenes.kit import Array, Arrow, Camera, Colour, Label, Shape, Y, triad

ABOVE = Camera(-90, 89.9)
"""x points to the right of the page, and y up it."""


def at(x: float, y: float) -> Array:
    """A point of the floor."""
    return np.array([x, y, 0.0])


def step(
    start: Array, end: Array, label: str = "", colour: Colour = "ink", *, aside: float = 0.2
) -> list[Shape]:
    """An arrow between two points, with its label `aside` to the left of its middle."""
    way = end - start
    left = at(-way[1], way[0]) / np.linalg.norm(way)
    return [
        Arrow(way, start=start, colour=colour, width=2),
        Label((start + end) / 2 + aside * left, label, colour=colour),
    ]


def corner_frames(turns: dict[str, float]) -> list[Shape]:
    """Four named frames, each turned about z, at (±1.5, ±0.85). The lower two come first."""
    places = [at(x, y) for y in (-0.85, 0.85) for x in (-1.5, 1.5)]
    shapes: list[Shape] = []
    for place, (name, turn) in zip(places, turns.items(), strict=True):
        shapes += triad(so3ref.RotZ(turn), offset=place, length=0.45, labels=(), width=2)[:2]
        shapes.append(Label(place + (0.65 if place[1] > 0 else -0.25) * Y, name))
    return shapes
