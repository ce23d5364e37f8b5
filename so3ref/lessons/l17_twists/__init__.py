"""Lesson 17: twists, with the exponential, logarithm and adjoint of rigid motions."""
