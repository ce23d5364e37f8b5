"""Reads a TOML file that a person wrote, in whatever editor and encoding."""

import re
import tomllib
import unicodedata
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any

from autograder.common.decoding import decode, mended
from autograder.common.text import printable, suggestion
from so3ref.common.errors import UserError


def read_toml(
    path: Path, example: str, *, newest: int = 1, guess_code_page: bool = True
) -> dict[str, Any]:
    """`example` begins the advice after a syntax error, and shows how to write a value.

    `newest` is the latest `format` that the caller knows.
    """
    try:
        text, encoding = decode(path.read_bytes())
    except ValueError as error:
        raise UserError(f"{path} is not plain text. Save it as UTF-8.") from error
    if not (guess_code_page or encoding.name.lower().startswith("utf")):
        raise UserError(f"{path} is in a code page, which can be misread. Save it as UTF-8.")
    text = unicodedata.normalize("NFC", mended(text)).replace("\xa0", " ").rstrip("\x1a")
    lines = re.split(r"\r*\n|\r", text)
    try:
        document = tomllib.loads("\n".join(lines))
    except tomllib.TOMLDecodeError as error:
        place = re.search(r"line (\d+)", str(error))
        line = lines[int(place[1]) - 1] if place else lines[-1]
        raise UserError(
            f"{path}: cannot read `{printable(line.strip())}`: {error}. {example}, numbers are "
            "written like 2.5, and a key or a [heading] comes only once."
        ) from error
    version = document.get("format")
    if isinstance(version, int) and version > newest:
        raise UserError(f"{path}: format: version {version} needs a newer so3ref than this one.")
    return document


def unknown_keys(table: Iterable[str], known: Collection[str]) -> dict[str, str]:
    """What to say of each key that the table should not have."""
    listed = f" The keys here are {', '.join(known)}."
    strays = (name for name in table if name not in known)
    return {name: f"unknown key.{suggestion(name.lower(), known) or listed}" for name in strays}
