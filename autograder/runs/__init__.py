"""What changes a class folder: grading a download, withdrawing and restoring.

Each run takes the lock, changes the records, refreshes the reports and prints a summary.
"""
