"""Lesson 06: the exponential and logarithm maps, geodesics and distances.

`planted` has the Verify exercises, with the functions that they receive.
"""
