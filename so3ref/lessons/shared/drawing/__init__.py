"""Pieces of scenes and figures that several lessons use. No exercise depends on them."""
