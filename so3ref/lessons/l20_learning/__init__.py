"""Lesson 20: an output that need not jump, and losses to judge it by.

`regression` is the network in the scenes, and `symmetries` has the groups of some objects.
"""
