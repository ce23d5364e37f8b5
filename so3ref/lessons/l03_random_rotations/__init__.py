"""Lesson 03: uniform random rotations, the law of their angle, and tests that use them.

`uniformity` judges a sampler and names its bias. `planted` has what the Verify exercises receive.
"""
