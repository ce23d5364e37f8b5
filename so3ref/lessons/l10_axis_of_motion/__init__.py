"""Lesson 10: the angle, the axis and the plane of a rotation, and the axis of a motion.

`draws` has the motions that MotionAxis is tried on. `judges` accepts each way to write a result.
"""
