"""The viewer's scripts and styles, ready to embed. There is no build step."""

import re
from functools import cache
from pathlib import Path

_FOLDER = Path(__file__).with_name("viewer")
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./(\w+\.js)";\n', re.MULTILINE)


def asset(name: str) -> str:
    """The text of one file in `viewer/`."""
    return (_FOLDER / name).read_text(encoding="utf-8")


@cache
def script(entry: str) -> str:
    """One module made of `entry` and all that it imports, each file after those it needs.

    The files then share one scope, so their top-level names must differ.
    """
    bodies: dict[str, str] = {}

    def add(name: str) -> None:
        source = asset(name)
        for needed in _IMPORT.findall(source):
            if needed not in bodies:
                add(needed)
        bodies[name] = re.sub(r"(?m)^export (?!default)", "", _IMPORT.sub("", source))

    add(entry)
    return "\n".join(bodies.values())
