"""From a download, a folder or a single file to the students in it and the work they sent.

Also the class lists and worksheets that say who they are. Nothing here runs code or is stored.
"""

from autograder.intake.finding import find_submissions
from autograder.intake.records import Intake, Sent, Student

__all__ = ["Intake", "Sent", "Student", "find_submissions"]
