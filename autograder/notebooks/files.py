"""From the bytes of a notebook or a script to its cells, or to the reason why there are none."""

import codecs
import json
import re
import tokenize
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from io import BytesIO
from typing import Any

from autograder.authoring.cells import checksum
from autograder.common.decoding import MARKS
from autograder.common.text import encodable
from autograder.notebooks.cells import Cell
from autograder.notebooks.installing import without_installing
from autograder.notebooks.pictures import pictures_in
from autograder.notebooks.scripts import script_cells

MAX_BYTES = 200 * 2**20
MAX_VALUES = 8_000_000  # Parsed JSON takes up to about 70 bytes a value, however short its text.
MAX_CELLS = 2_000
MAX_CHARACTERS = 1_000_000
MAX_LINES = 30_000

# What we add to a file as feedback is not the student's, should they hand that file in again.
FEEDBACK_CELL = "so3_feedback"
FEEDBACK_LINE = "#|>"

_SIGNATURES = {
    b"%pdf": "a PDF",
    b"pk\x03\x04": "a zip archive or a Word document",
    b"\xd0\xcf\x11\xe0": "an Office document",
    b"\x89png": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x00\x05\x16\x07": "a macOS resource file",
    b"{\\rtf": "a rich text document",
    b"<!doctype html": "a web page",
    b"<html": "a web page",
    b"version https://git-lfs": "a Git LFS pointer",
}
_WINDOWS_LINES = "Saved with Windows line endings."
_CUT_WORD = re.compile(r"[^\]}]{0,5}")
_PYTHON = re.compile(r"(?m)^[ \t]*(def|import|from) ")
_PICTURE = re.compile(r"(?<=;base64,)[A-Za-z0-9+/=]{200,}")


class Unreadable(Exception):
    """The file can't be graded, which is not a mark of zero. The message is the cause."""

    @property
    def cause(self) -> str:
        return str(self)


@dataclass(frozen=True)
class Document:
    """`remarks` say what is unusual about the file, whatever is in its cells."""

    cells: tuple[Cell, ...]
    is_script: bool
    kernel: str | None
    has_ids: bool
    remarks: tuple[str, ...]
    assignment: str = ""
    """The name in its metadata, if that is still there."""


def read_json(data: bytes) -> Any:
    """A notebook's content, in whatever encoding it was saved."""
    text = _decode(data)[0]
    if not text.strip():
        raise Unreadable("The file is empty.")
    return _parse_json(text)


def read_cells(data: bytes) -> list[dict[str, Any]]:
    """The cells as a readable file stores them, with their outputs. A script has none."""
    text = _decode(data)[0]
    return _entries(_parse_json(text)) if re.match(r"[\s\0]*[{[]", text) else []


def read_script(data: bytes) -> str:
    """A script's text, in whatever encoding it was saved."""
    return _script(_decode(data)[0])


def _script(text: str) -> str:
    return re.sub(rf"(?m)^{re.escape(FEEDBACK_LINE)}.*\n?", "", _tidy(text))


def read_document(data: bytes, filename: str) -> Document:
    """The content decides between notebook and script; the name only words the refusal."""
    if len(data) > MAX_BYTES:
        raise Unreadable(f"The file is larger than the limit of {MAX_BYTES // 2**20} MB.")
    start = data[:1024].removeprefix(codecs.BOM_UTF8).lstrip().lower()
    for signature, kind in _SIGNATURES.items():
        if start.startswith(signature):
            raise Unreadable(f"The file is {kind}, not a notebook.")
    text, remarks = _decode(data)
    first = re.search(r"[^\s\0]", text)
    if first is None:
        raise Unreadable("The file is empty.")
    if first[0] in "{[":
        return _notebook(_parse_json(text), remarks)
    if "\0" in text:
        raise Unreadable("The file holds binary data, not a notebook.")
    if re.search(r'"cells": ?\[\s*{', text):
        raise Unreadable("The notebook is damaged: other text stands before its beginning.")
    text = _script(text)
    _check_size(texts=[text])
    if not filename.lower().endswith(".py") and not _PYTHON.search(text):
        raise Unreadable("The file is neither a notebook nor a Python script.")
    cells = script_cells(without_installing(text))
    _check_size(cells=len(cells))
    return Document(cells, True, None, False, (*remarks, "Sent as a script, not as a notebook."))


def _decode(data: bytes) -> tuple[str, tuple[str, ...]]:
    """The text, and remarks on how it was saved."""
    marked = data.startswith(tuple(MARKS))
    encoding = json.detect_encoding(data).upper().removesuffix("-SIG")
    if marked or encoding != "UTF-8":
        text = data.decode(encoding, errors="replace")
        remarks = [f"Saved as {encoding}{' with a byte-order mark' if marked else ''}."]
    else:
        try:
            text, remarks = data.decode("utf-8"), []
        except UnicodeDecodeError:
            encoding = "UTF-8" if _is_mostly_utf8(data) else _legacy_encoding(data)
            text = data.decode(encoding, errors="replace")
            remarks = [f"Not all valid UTF-8. Read as {encoding}; accents may be wrong."]
    if "\r" in text:
        remarks.append(_WINDOWS_LINES)
    return text.lstrip("\ufeff"), tuple(remarks)


def _is_mostly_utf8(data: bytes) -> bool:
    """Text in a code page seldom makes valid UTF-8, so where most does, the rest is damage."""
    text = data.decode("utf-8", errors="replace")
    beyond_ascii = len(text) - len(text.encode("ascii", errors="ignore"))
    return 2 * text.count("\ufffd") < beyond_ascii


def _legacy_encoding(data: bytes) -> str:
    """The code page that a script declares, or else the one that Western Windows saves in."""
    with suppress(SyntaxError, LookupError, ValueError):
        declared, _ = tokenize.detect_encoding(BytesIO(data[:1024]).readline)
        if re.fullmatch(r"(cp|iso|windows|mac|latin|koi8|gb|big5|euc|shift).*", declared.lower()):
            return declared
    return "Windows-1252"


def _parse_json(text: str) -> Any:
    if len(text) > MAX_VALUES and sum(map(text.count, ",[{")) > MAX_VALUES:
        raise Unreadable(f"The notebook holds more than the limit of {MAX_VALUES:,} values.")
    try:
        return json.loads(text.rstrip("\0\x1a"), strict=False)
    except RecursionError:
        raise Unreadable("The notebook's data is nested too deeply.") from None
    except json.JSONDecodeError as error:
        if re.search(r"(?m)^<{7} ", text):
            raise Unreadable("The notebook holds an unresolved merge conflict.") from None
        # A cut may fall inside a string, or leave a few letters of a number, `false` or an escape.
        if error.msg.startswith("Unterminated") or _CUT_WORD.fullmatch(error.doc, error.pos):
            raise Unreadable("The notebook is truncated: the file ends too early.") from None
        raise Unreadable(f"The notebook is damaged at line {error.lineno} of the file.") from None
    except ValueError:
        raise Unreadable("The notebook holds a number too long to read.") from None


def _entries(content: Any) -> list[Any]:
    entries = _field(content, "cells")
    sheets = _field(content, "worksheets")  # Where version 3 of the format keeps its cells.
    if entries is None and isinstance(sheets, list) and sheets:
        entries = _field(sheets[0], "cells")
    if not isinstance(entries, list):
        raise Unreadable("The file is JSON, but not a notebook: it has no list of cells.")
    _check_size(cells=len(entries))
    return entries


def _notebook(content: Any, remarks: tuple[str, ...]) -> Document:
    entries = _entries(content)
    cells = tuple(_cell(number, entry) for number, entry in enumerate(entries, 1))
    _check_size(texts=[cell.text for cell in cells])
    if not any(cell.lines for cell in cells):
        raise Unreadable("The notebook is empty.")
    if _WINDOWS_LINES not in remarks and any("\r" in "".join(_source(each)) for each in entries):
        remarks += (_WINDOWS_LINES,)
    kernel = _field(content, "metadata", "kernelspec", "name")
    # Colab keeps them in the metadata.
    has_ids = any(_field(entry, "id") or _field(entry, "metadata", "id") for entry in entries)
    kernel = kernel if isinstance(kernel, str) else None
    assignment = str(_field(content, "metadata", "so3", "assignment") or "")
    return Document(cells, False, kernel, has_ids, remarks, assignment)


def _source(entry: Any) -> list[Any]:
    source = _field(entry, "source") or _field(entry, "input") or ""
    return source if isinstance(source, list) else [source]


def _cell(number: int, entry: Any) -> Cell:
    parts = _source(entry)
    if not isinstance(entry, dict) or not all(isinstance(part, str) for part in parts):
        raise Unreadable(f"The notebook is damaged: cell {number} is not text.")
    if _field(entry, "metadata", FEEDBACK_CELL):
        return Cell(number, False, "")
    tag = _field(entry, "metadata", "nbgrader", "grade_id")
    is_code, text = entry.get("cell_type", "code") == "code", _tidy("".join(parts))
    return Cell(
        number,
        is_code,
        without_installing(text) if is_code else text,
        tag if isinstance(tag, str) else None,
        _field(entry, "metadata", "nbgrader", "points"),
        _field(entry, "metadata", "nbgrader", "solution") is True,
        _is_intact(entry | {"source": "".join(parts)}),
        pictures_in(entry, "".join(parts)),
    )


def _is_intact(entry: dict[str, Any]) -> bool:
    stored = _field(entry, "metadata", "nbgrader", "checksum")
    with suppress(LookupError, OverflowError, TypeError, ValueError):
        return bool(stored) and stored == checksum(entry)
    return False


def _field(value: Any, *keys: str) -> Any:
    """What lies at that path, or None: any level may be missing or of another type."""
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value


def _tidy(text: str) -> str:
    """With one kind of line ending, and without pasted pictures or what can't be stored as text."""
    text = _PICTURE.sub("", text).replace("\r\n", "\n").replace("\r", "\n").replace("\0", "")
    return encodable(text)


def _check_size(*, cells: int = 0, texts: Sequence[str] = ()) -> None:
    if cells > MAX_CELLS:
        raise Unreadable(f"The notebook has more than the limit of {MAX_CELLS:,} cells.")
    if sum(text.count("\n") for text in texts) > MAX_LINES:
        raise Unreadable(f"The code and text come to more than the limit of {MAX_LINES:,} lines.")
    if sum(map(len, texts)) > MAX_CHARACTERS:
        raise Unreadable(
            f"The code and text come to more than the limit of {MAX_CHARACTERS:,} characters."
        )
