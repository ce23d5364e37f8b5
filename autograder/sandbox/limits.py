"""What a student's code may use."""

import math
from dataclasses import asdict, dataclass

MEGABYTE = 2**20
MOST_FILES = 1000
MOST_THREADS = 64

OUT_OF_MEMORY = 251
"""The exit status of a child that has no memory left to go on with."""


@dataclass(frozen=True, kw_only=True)
class Limits:
    """Time is per request: one top-level statement, or one batch of calls to one function.

    It is processor time, so a busy machine makes no difference. Memory is what the code takes on
    top of Python, NumPy and SciPy.
    """

    cpu_seconds: float = 10.0
    memory_mb: int = 1024
    scratch_mb: int = 64

    def __post_init__(self) -> None:
        for name, value in asdict(self).items():
            if not 0 < value < math.inf:
                raise ValueError(f"The limit {name} must be a positive number, not {value!r}.")

    @property
    def idle_seconds(self) -> float:
        """How long code may sleep or wait, which takes no processor time."""
        return 3 * self.cpu_seconds
