"""Reading, packing and writing files."""

import hashlib
import io
import stat
import zipfile
from collections.abc import Collection, Mapping
from pathlib import Path

from so3ref.common.atomic import write_atomically
from so3ref.common.errors import UserError

Files = dict[str, bytes]


def digest(*parts: str | bytes) -> str:
    """A short name for this sequence of texts or bytes."""
    total = hashlib.sha256()
    for part in parts:
        data = part.encode("utf-8", "surrogatepass") if isinstance(part, str) else part
        total.update(b"%d:" % len(data))
        total.update(data)
    return total.hexdigest()[:32]


def write_files(folder: Path, files: Mapping[str, bytes]) -> None:
    for name, data in files.items():
        write_atomically(folder / name, data)


def read_or_empty(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except (FileNotFoundError, NotADirectoryError):
        return b""


def paths_under(folder: Path) -> dict[str, Path]:
    """A folder's files by their paths within it, in order, without hidden ones and caches."""
    found = {path.relative_to(folder): path for path in sorted(folder.rglob("*"))}
    return {
        inner.as_posix(): path
        for inner, path in found.items()
        if path.is_file() and not any(p.startswith(".") or p == "__pycache__" for p in inner.parts)
    }


def files_under(folder: Path, prefix: str, *, without: Collection[str] = ()) -> Files:
    """Those files by their names in an archive, less the top-level parts `without`."""
    return {
        f"{prefix}/{name}": path.read_bytes()
        for name, path in paths_under(folder).items()
        if name.partition("/")[0] not in without
    }


def zipped(files: Mapping[str, bytes]) -> bytes:
    """The same files give the same archive. Scripts, which begin with #!, are executable."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in files.items():
            info = zipfile.ZipInfo(name)
            info.create_system = 3  # Unix, or the permissions would be ignored.
            info.external_attr = (stat.S_IFREG | (0o755 if data[:2] == b"#!" else 0o644)) << 16
            archive.writestr(info, data, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def write_zip(path: Path, files: Mapping[str, bytes], *, mode: int = 0o666) -> None:
    if path.suffix.lower() != ".zip":
        raise UserError(f"{path} must have a name that ends in .zip.")
    write_atomically(path, zipped(files), mode=mode)
