"""Files, encodings, wording and worker processes that several packages need.

Nothing here knows of a course.
"""
