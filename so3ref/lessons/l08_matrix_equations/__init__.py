"""Lesson 08: Kronecker products, equations whose unknown is a matrix, and hand–eye calibration.

`draws` has the pairs of turns that HandEyeRot is tried on.
"""
