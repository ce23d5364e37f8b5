"""Writing files so that a kill or a full disk leaves either the old one or the new one."""

import contextlib
import hashlib
import os
from pathlib import Path

_PIECE = 2**20


def digest(*parts: str | bytes) -> str:
    """A short name for this sequence of texts or bytes."""
    total = hashlib.sha256()
    for part in parts:
        data = part.encode("utf-8", "surrogatepass") if isinstance(part, str) else part
        total.update(b"%d:" % len(data))
        total.update(data)
    return total.hexdigest()[:32]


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


def read_or_empty(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except (FileNotFoundError, NotADirectoryError):
        return b""
