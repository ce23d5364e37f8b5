"""Colours by role, each in a light and a dark theme.

The hues follow Okabe and Ito's palette for colour-blind readers, darkened for the light theme
and lightened for the dark one so that they can also carry text.
"""

from typing import Literal

Colour = Literal[
    "x", "y", "z", "yours", "target", "accent", "sky", "ink", "muted", "faint", "hull", "glass",
    "paper",
]  # fmt: skip

AXIS_COLOURS: tuple[Colour, Colour, Colour] = ("x", "y", "z")

LIGHT: dict[Colour, str] = {
    "x": "#d1490b",
    "y": "#00916a",
    "z": "#1668c4",
    "yours": "#d18a00",
    "target": "#66738a",
    "accent": "#b0479b",
    "sky": "#2ba3dc",
    "ink": "#1c2330",
    "muted": "#6b7585",
    "faint": "#cfd5de",
    "hull": "#e3e8f0",
    "glass": "#27405e",
    "paper": "#ffffff",
}

DARK: dict[Colour, str] = {
    "x": "#ff7a45",
    "y": "#22c99a",
    "z": "#5aa2ff",
    "yours": "#ffc53d",
    "target": "#a9b6cc",
    "accent": "#e78ad3",
    "sky": "#7fd4f7",
    "ink": "#eef1f6",
    "muted": "#99a3b3",
    "faint": "#3a424f",
    "hull": "#e3e8f0",
    "glass": "#35557c",
    "paper": "#111111",
}
