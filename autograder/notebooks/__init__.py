"""Reading what a student sent: from a file's bytes to the code that counts. Runs none of it."""

from autograder.notebooks.files import Unreadable
from autograder.notebooks.work import Work, read_notebook

__all__ = ["Unreadable", "Work", "read_notebook"]
