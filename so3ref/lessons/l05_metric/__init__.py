"""Lesson 05: the scalar product of tangent vectors, and its invariance on both sides."""
