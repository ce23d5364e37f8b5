"""Keeps each lesson's comparison, so that marking and exporting do not wait for it again."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

from autograder.authoring.master import Master
from autograder.classroom.entries import Entry
from autograder.classroom.folder import FORMAT, RECORDS
from autograder.classroom.results import fingerprint
from autograder.common.files import digest, read_or_empty
from autograder.reports.similarity import Alike, Match, Side, find_alike
from so3ref.common.atomic import write_atomically


def stored_alike(folder: Path, master: Master, entries: Sequence[Entry]) -> Alike:
    """`find_alike`, run only if the answers, the sources or the method have changed."""
    method = sorted(Path(__file__).parent.glob("*.py"))
    work = (digest(e.student, e.added, *(item.answer for item in e.items)) for e in entries)
    stamp = digest(fingerprint(master), *map(Path.read_bytes, method), *work)
    path = folder / RECORDS / "alike" / f"{master.name}.json"
    with suppress(ValueError, KeyError, TypeError):  # A damaged one is made again.
        stored = json.loads(read_or_empty(path))
        if stored["stamp"] == stamp:
            return Alike([*map(_match, stored["matches"])], [*map(tuple, stored["common"])])
    alike = find_alike(master, entries)
    write_atomically(path, json.dumps({"format": FORMAT, "stamp": stamp} | asdict(alike)))
    return alike


def _match(data: dict[str, Any]) -> Match:
    data["students"] = tuple(data["students"])
    data["sides"] = tuple(Side(**side) for side in data["sides"])
    return Match(**data)
