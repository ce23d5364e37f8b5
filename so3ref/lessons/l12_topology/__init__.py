"""Lesson 12: the ball of rotation vectors, and paths lifted to the quaternions.

`judges` accepts both lifts of a path. `ball` and `belts` are what the scenes are built from.
"""
