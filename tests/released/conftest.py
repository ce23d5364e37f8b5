from support.classes import graded_files, room  # noqa: F401
