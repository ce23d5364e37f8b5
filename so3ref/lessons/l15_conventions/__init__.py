"""Lesson 15: reading rotations that were written under other conventions.

`axes` turns a name such as "FRD" into a matrix, for the faulty models and the pictures.
"""
