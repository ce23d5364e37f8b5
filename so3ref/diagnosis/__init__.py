"""From a failed criterion to what went wrong, and why. It knows no lesson."""

import so3ref.exercises  # noqa: F401  The two packages use each other, and that one must begin.
