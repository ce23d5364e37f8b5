"""Where a student works: `so3 lab` and its work folder, or a kernel in the browser.

The student kit runs this without the autograder, so all of its `so3` command belongs here.
"""
