"""Draws a picture with matplotlib, on a Figure of its own and never through pyplot."""

from so3ref.scenes._still.page import WIDTH, figure, png

__all__ = ["WIDTH", "figure", "png"]
