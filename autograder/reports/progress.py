"""A progress bar, for work that goes through a class's notebooks."""

import sys
from collections.abc import Iterable
from typing import TypeVar

_T = TypeVar("_T")


def progress(items: Iterable[_T], doing: str, total: int) -> Iterable[_T]:
    """Shows a bar in a terminal. There is none in a log, which it would only clutter."""
    if not sys.stderr.isatty():
        return items
    from tqdm import tqdm

    tqdm.monitor_interval = 0  # No thread of its own, which would keep workers from being forked.
    bar: Iterable[_T] = tqdm(items, doing, total, leave=False, unit=" notebooks")
    return bar
