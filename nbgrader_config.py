"""Settings for stock nbgrader. Add your own below the call."""

from autograder.stock import configure

c = get_config()  # noqa: F821
configure(c)
