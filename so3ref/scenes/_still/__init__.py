"""Draws a picture with matplotlib, on a Figure of its own and never through pyplot."""

from so3ref.scenes._still.page import figure, png

__all__ = ["figure", "png"]
