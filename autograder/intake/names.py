"""What people and groups are called: made safe for a folder, and compared across files."""

import re
import unicodedata
from difflib import SequenceMatcher
from functools import lru_cache

from autograder.common.text import printable

GROUP_WORDS = (
    "team|groupe?|gruppe|grupp?[oa]|grupp|groep|equip[eo]|skupina|tym|ryhma|csoport|группа"
)
_GROUP_WORD = re.compile(f"^({GROUP_WORDS})")
# What Moodle calls everybody under anonymous marking. In other languages it shows in the numbers.
_PARTICIPANT = re.compile(r"participante?|teilnehmer(in)?|partecipante|deelnemer|ucastnik")
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", re.IGNORECASE)
_MAX_ID_BYTES = 100
# Letters that Unicode does not split into a base and an accent.
_STROKED = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe"})


def folder_name(text: str) -> str:
    """The text, changed only as far as a folder name on Windows, macOS and Linux requires."""
    name = re.sub(r'[<>:"/\\|?*\ufffd]', "_", printable(text))
    name = name.encode()[:_MAX_ID_BYTES].decode(errors="ignore").strip()
    name = re.sub(r"^\.|\.$", "_", name)
    return f"_{name}" if not name or _DEVICE.match(name) else name


def words(text: str) -> list[str]:
    """The words of a name or a heading, without case, accents or punctuation."""
    split = unicodedata.normalize("NFKD", text.casefold().translate(_STROKED))
    bare = "".join(char for char in split if not unicodedata.combining(char))
    return re.findall(r"[^\W_]+", re.sub("['’]", "", bare))


@lru_cache(maxsize=4096)
def joined(name: str) -> str:
    """A name as Canvas puts it in a file's name, without accents."""
    return "".join(words(name))


def run_together(name: str) -> set[str]:
    """How Canvas may write a name, such as ngada for Ada Ng: the family name comes first."""
    parts = words(name)
    return {"".join(parts[at:] + parts[:at]) for at in range(len(parts))}


def runs_together(short: str, name: str) -> bool:
    return joined(short) in run_together(name)


def could_be_one(one: str, other: str) -> bool:
    """Whether two names under one Moodle number are one person's.

    Groups and participants are numbered separately, so the number alone proves nothing.
    """
    few, many = sorted((sorted(words(one)), sorted(words(other))), key=len)
    if few == many or (len(few) > 1 and {*few} <= {*many}):
        return True
    return SequenceMatcher(None, joined(one), joined(other)).ratio() >= 0.8


def means_participant(name: str) -> bool:
    return bool(_PARTICIPANT.fullmatch(joined(name)))


def starts_with_group_word(name: str) -> bool:
    return bool(_GROUP_WORD.match(joined(name)))


def sounds_like_a_group(name: str) -> bool:
    return starts_with_group_word(name) or bool(re.search(r"\d", name))


@lru_cache(maxsize=4096)
def group_key(name: str) -> str:
    """What is left of a group's name in any file: Red, Team Red and teamred are one group."""
    return _GROUP_WORD.sub("", joined(name)) or joined(name) or name
