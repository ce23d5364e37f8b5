"""Lesson 18: the covariance of a rotation, carried through a product and fused.

`judges` compares covariances by their size, and `ellipsoids` draws them.
"""
