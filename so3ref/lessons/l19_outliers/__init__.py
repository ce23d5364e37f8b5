"""Lesson 19: the median, RANSAC, ICP and averaging on a graph.

`draws` simulates the bad data, and `judges` asks how well a result fits it.
"""
