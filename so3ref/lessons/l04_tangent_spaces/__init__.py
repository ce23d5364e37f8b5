"""Lesson 04: bases and coordinates of the tangent spaces, and the bracket.

`planted` has the Verify exercise, with the functions that it receives.
"""
