"""The class folder: what was sent, what it earned, and nbgrader's gradebook of it."""
