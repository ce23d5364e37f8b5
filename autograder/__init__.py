"""The `so3` command and the grading pipeline. Only the command is a supported interface."""
