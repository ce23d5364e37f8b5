"""Lesson 16: how Exp responds to a small change, and least squares over rotations.

`residuals` has the problems that GaussNewtonRot is tried on.
"""
