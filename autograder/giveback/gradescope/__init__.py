"""A Gradescope autograder: `archive` writes it, and `__main__` runs inside it."""

SETTINGS = "settings.json"
COURSE = "course-folder"
