"""Lesson 00: a turn about the z axis, and the order of two turns."""
