"""Returning marks and feedback to the platform that the class uses."""
