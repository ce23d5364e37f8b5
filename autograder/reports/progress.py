"""A progress bar, for work that goes through a class's notebooks."""

from collections.abc import Iterable
from typing import TypeVar

from tqdm import tqdm

_T = TypeVar("_T")

tqdm.monitor_interval = 0  # No thread of its own, which would keep workers from being forked.


def progress(items: Iterable[_T], doing: str, total: int) -> Iterable[_T]:
    """Shows a bar in a terminal. There is none in a log, which it would only clutter."""
    bar: Iterable[_T] = tqdm(items, doing, total, leave=False, unit=" notebooks", disable=None)
    return bar
