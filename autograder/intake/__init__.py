"""From a download, a folder or a single file to the students in it and the work they sent."""

from autograder.intake.finding import find_submissions
from autograder.intake.records import Intake, Refusal, Sent, Student

__all__ = ["Intake", "Refusal", "Sent", "Student", "find_submissions"]
