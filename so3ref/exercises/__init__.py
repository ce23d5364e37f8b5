"""How to define an exercise, mark it and show the result. It knows no lesson.

A student's notebook uses the names below. `kit` has those with which an exercise is defined.
"""

from so3ref.exercises._own_test import try_test
from so3ref.exercises.notebook import check, hidden_test, require_version, score, use_assignment

__all__ = ["check", "hidden_test", "require_version", "score", "try_test", "use_assignment"]
