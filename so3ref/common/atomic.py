"""Writing a file so that a kill or a full disk leaves the old one or the new."""

import contextlib
import os
from pathlib import Path

_PIECE = 2**20


def write_atomically(
    path: Path, content: str | bytes, *, mode: int = 0o666, durable: bool = False
) -> None:
    """Replace `path` in one step, unless it holds `content` already.

    `durable` waits for the disk, for the few files that cannot be made again after a power cut.
    """
    data = content.encode("utf-8", "replace") if isinstance(content, str) else content
    if _holds(path, data):
        return
    # A fixed name, so that the next run clears what a killed one left.
    draft = path.with_name(f".{path.name}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with open(draft, "wb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            file.write(data)
            if durable:
                file.flush()
                os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        with contextlib.suppress(OSError):
            draft.unlink()
        raise OSError(error.errno, error.strerror, str(path)) from error


def _holds(path: Path, data: bytes) -> bool:
    """Compared piece by piece, so that a large submission is never in memory twice."""
    if not path.is_file() or path.stat().st_size != len(data):
        return False
    with path.open("rb") as file:
        return all(
            file.read(_PIECE) == data[at : at + _PIECE] for at in range(0, len(data), _PIECE)
        )
