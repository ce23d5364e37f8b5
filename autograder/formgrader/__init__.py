"""nbgrader's formgrader, served on a class folder by `so3 mark`."""
