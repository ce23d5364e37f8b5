"""Returning marks and feedback to the platform that the class uses.

Canvas and Moodle get their own grade sheet back, filled in. Gradescope gets an autograder.
"""
