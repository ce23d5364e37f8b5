"""Wording for people, and making other people's text safe to show."""

import re
import unicodedata
from collections.abc import Collection
from difflib import get_close_matches

# Control characters, line separators, overrides of the writing direction, and lone surrogates.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def one_line(text: str) -> str:
    """`text` on one line, with whatever could steer a terminal spelled out."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], " ".join(text.split()))


def printable(text: str) -> str:
    """The text with composed accents, and nothing that a terminal would take for a command."""
    return _UNPRINTABLE.sub("\ufffd", unicodedata.normalize("NFC", text))


def encodable(text: str) -> str:
    """Without lone surrogates, which JSON allows and UTF-8 does not."""
    return text.encode("utf-8", "replace").decode()


def number(value: float) -> str:
    """Points as people write them: 4, 2.5, 0.3333."""
    return f"{round(value, 4) + 0.0:.10g}"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def suggestion(wrong: str, choices: Collection[str]) -> str:
    """A sentence that offers the nearest choice, if any is near."""
    containing = [choice for choice in sorted(choices) if wrong.casefold() in choice.casefold()]
    near = containing or get_close_matches(wrong, list(choices), n=1)
    return f' Did you mean "{near[0]}"?' if near else ""
