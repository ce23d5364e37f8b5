"""Unpacks zip archives, and those inside them, within limits.

A name from an archive is never used as a path: members are written under numbers of our own.
"""

import shutil
import stat
import struct
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import mkdtemp

from autograder.common.text import printable
from autograder.intake.found import (
    LINK,
    MAX_FILE_BYTES,
    MB,
    TOO_LARGE,
    Found,
    Parts,
    decode_name,
    is_clutter,
    is_read,
    marks_software,
    suffix_of,
)

MAX_ENTRIES = 50_000
MAX_NESTING = 4
# An archive, with the archives in it, may unpack to this much plus GROWTH times its own size.
MAX_UNPACKED_BYTES = 250 * MB
MAX_DOWNLOAD_BYTES = 2000 * MB
GROWTH = 50

_TOO_MANY = f"holds more than the limit of {MAX_ENTRIES:,} files"
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, struct.error, ValueError, NotImplementedError)


class _Refused(Exception):
    """An archive is not opened, for the reason given."""


@dataclass
class _Allowance:
    """What an archive may still unpack to. Spending also draws on the archives around it."""

    limit: int
    outer: "_Allowance | None"
    size: int = 0
    entries: int = 0

    def chain(self) -> list["_Allowance"]:
        return [self, *(self.outer.chain() if self.outer else [])]

    def spend(self, size: int, entries: int) -> None:
        for allowance in self.chain():
            allowance.size += size
            allowance.entries += entries

    def exceeded(self) -> str | None:
        if self.size > self.limit:
            return f"unpacks to more than its limit of {self.limit // MB:,} MB"
        if self.entries > MAX_ENTRIES:
            return _TOO_MANY
        return None


class _Spent(Exception):
    """An allowance ran out: the archive that it belongs to is refused as a whole."""

    def __init__(self, allowance: _Allowance) -> None:
        super().__init__(allowance.exceeded())
        self.allowance = allowance


def unpack(path: Path, parts: Parts, scratch: Path) -> list[Found]:
    """The files in the archive that `parts` lead to. With none, it is the whole download."""
    limit = _limit(path, MAX_UNPACKED_BYTES if parts else MAX_DOWNLOAD_BYTES)
    return _unpack(path, parts, scratch, _Allowance(limit, None))


def _limit(archive: Path, base: int) -> int:
    return base + GROWTH * archive.stat().st_size


def _unpack(path: Path, parts: Parts, scratch: Path, allowance: _Allowance) -> list[Found]:
    """The files in an archive, or the archive alone with the reason why it was refused."""
    if len(allowance.chain()) > MAX_NESTING:
        return [Found(parts, problem=f"archives nested more than the limit of {MAX_NESTING} deep")]
    folder = Path(mkdtemp(dir=scratch))
    try:
        with _open(path) as archive:
            found = list(_members(archive, parts, folder, allowance))
        return found or [Found(parts, problem="an empty zip archive")]
    except (_Refused, _Spent) as refusal:
        if isinstance(refusal, _Spent) and refusal.allowance is not allowance:
            raise
        shutil.rmtree(folder)
        allowance.spend(-allowance.size, -allowance.entries)
        return [Found(parts, problem=str(refusal))]


def _open(path: Path) -> zipfile.ZipFile:
    if _index_size(path) > MAX_ENTRIES * 400:
        raise _Refused(_TOO_MANY)
    try:
        return zipfile.ZipFile(path)
    except (*_DAMAGE, OSError) as error:
        raise _Refused("a zip archive that is damaged or cut short, or no zip at all") from error


def _index_size(path: Path) -> int:
    """The size of an archive's index, which zipfile would read whole before we could count it."""
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 66_000))
        tail = file.read()
    end = tail.rfind(b"PK\5\6")
    if end >= 76 and tail[end - 76 :].startswith(b"PK\6\6"):  # Zip64 has its own, wider record.
        return int.from_bytes(tail[end - 36 : end - 28], "little")
    return int.from_bytes(tail[end + 12 : end + 16], "little") if end >= 0 else 0


def _members(
    archive: zipfile.ZipFile, parts: Parts, folder: Path, allowance: _Allowance
) -> Iterator[Found]:
    if len(archive.infolist()) > MAX_ENTRIES:
        raise _Refused(_TOO_MANY)
    named = [(info, _member_name(info)) for info in archive.infolist()]
    named = [(info, name) for info, name in named if _split(name) and not name.endswith("/")]
    software = _software_folders(_split(name) for _, name in named)
    wanted = []
    for info, name in named:
        inner = _split(name)
        if name.startswith("/") or ".." in inner or inner[0][1:] == ":":
            yield Found((*parts, name), problem="its name points outside the archive")
        elif depth := _clutter_depth(inner, software):
            yield Found((*parts, *inner[:depth]), clutter=True)
        elif stat.S_ISLNK(info.external_attr >> 16):
            yield Found((*parts, *inner), problem=LINK)
        elif not is_read(inner[-1]):
            yield Found((*parts, *inner))
        elif problem := _member_problem(info, inner[-1]):
            yield Found((*parts, *inner), problem=problem)
        else:
            wanted.append((info, (*parts, *inner)))
    # zipfile stops reading at the declared size, so a false declaration gains nothing.
    allowance.spend(sum(info.file_size for info, _ in wanted), len(wanted))
    if spent := next((each for each in allowance.chain() if each.exceeded()), None):
        raise _Spent(spent)
    for number, (info, inner) in enumerate(wanted):
        yield from _extract(archive, info, inner, folder / str(number), allowance)


def _extract(
    archive: zipfile.ZipFile, info: zipfile.ZipInfo, parts: Parts, path: Path, outer: _Allowance
) -> list[Found]:
    try:
        if info.header_offset < 0:
            raise zipfile.BadZipFile
        with archive.open(info) as source, path.open("wb") as target:
            shutil.copyfileobj(source, target)
    except _DAMAGE:
        return [Found(parts, problem="damaged inside its zip archive")]
    if suffix_of(parts[-1]) != ".zip":
        return [Found(parts, path)]
    return _unpack(path, parts, path.parent, _Allowance(_limit(path, MAX_UNPACKED_BYTES), outer))


def _member_problem(info: zipfile.ZipInfo, name: str) -> str | None:
    if info.flag_bits & 1:
        return "encrypted; ask for a zip archive without a password"
    if info.compress_type not in {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
        # zipfile puts no bound on the memory that the other methods take.
        return "compressed by an unusual method; unpack it by hand, or ask for an ordinary zip"
    if info.file_size > MAX_FILE_BYTES and suffix_of(name) != ".zip":
        return TOO_LARGE
    return None


def _member_name(info: zipfile.ZipInfo) -> str:
    """macOS writes UTF-8 without saying so, and Windows its DOS code page and backslashes."""
    name = info.orig_filename
    if not info.flag_bits & 0x800:
        name = decode_name(_unicode_field(info.extra) or name.encode("cp437"), "cp850")
    return printable(name.replace("\\", "/"))


def _unicode_field(extra: bytes) -> bytes:
    """The UTF-8 name that some archivers store beside a legacy one (extra field 0x7075)."""
    with suppress(struct.error):
        while extra:
            kind, size = struct.unpack_from("<HH", extra)
            if kind == 0x7075:
                return extra[9 : 4 + size]
            extra = extra[4 + size :]
    return b""


def _split(name: str) -> Parts:
    return tuple(part for part in name.split("/") if part not in {"", "."})


def _software_folders(members: Iterable[Parts]) -> set[Parts]:
    return {parts[:-1] for parts in members if parts[1:] and marks_software(*parts[-2:])}


def _clutter_depth(parts: Parts, software: set[Parts]) -> int:
    """How many leading parts lead to clutter, or 0 if none do."""
    for depth, name in enumerate(parts, 1):
        if is_clutter(name) or parts[:depth] in software:
            return depth
    return 0
