"""Text that other people's programs wrote: its encoding, and names made safe or comparable."""

import codecs
import re
import unicodedata
from dataclasses import dataclass

import charset_normalizer

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_LATIN_PAGES = ("cp1252", "cp1250", "mac_roman", "cp850")
_OTHER_PAGES = ("cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "cp950")
CODE_PAGES = (*_LATIN_PAGES, "cp1254", "cp1257", "iso8859_2", *_OTHER_PAGES)

_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", re.IGNORECASE)
_STRAY = re.compile("[\udc80-\udcff]")
_MAX_ID_BYTES = 100
# Letters that Unicode does not split into a base and an accent.
_STROKED = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe"})


@dataclass(frozen=True)
class Encoding:
    """How a file's text is stored: the codec and the byte-order mark, if any."""

    name: str
    mark: bytes = b""

    def encode(self, text: str) -> bytes:
        return self.mark + text.encode(self.name, "surrogateescape")


def decode(data: bytes) -> tuple[str, Encoding]:
    """The text of a file that an editor or a spreadsheet saved. ValueError if it isn't text."""
    mark = next((mark for mark in _MARKS if data.startswith(mark)), b"")
    encoding = Encoding(_MARKS[mark] if mark else _unmarked_encoding(data), mark)
    text = data[len(mark) :].decode(encoding.name, "surrogateescape")
    if "\0" in text:
        raise ValueError("it holds NUL bytes, so it is not plain text")
    return text, encoding


def mended(text: str) -> str:
    """Stray bytes that `decode` kept, as the accents that Windows most likely meant by them."""
    return _STRAY.sub(lambda byte: bytes([ord(byte[0]) - 0xDC00]).decode("cp1252", "replace"), text)


def _unmarked_encoding(data: bytes) -> str:
    if data.count(0) > len(data) / 8:
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    # A stray byte, pasted in from elsewhere, must not garble every other accent in the file.
    text = data.decode("utf-8", "surrogateescape")
    if 3 * len(_STRAY.findall(text)) <= len(re.findall("[^\0-\x7f]", text)):
        return "utf-8"
    # Statistical detection is unreliable on a few accents among ASCII, the commonest case.
    oddities = {page: _oddities(data.decode(page, "replace")) for page in _LATIN_PAGES}
    latin = min(oddities, key=oddities.__getitem__)
    if oddities[latin] or re.search(rb"[\x80-\xff]{4}", data):
        other = charset_normalizer.from_bytes(data, cp_isolation=[latin, *_OTHER_PAGES]).best()
        return other.encoding if other else "latin-1"
    return latin


def _oddities(text: str) -> int:
    """How often a character beyond ASCII stands where no language would put it."""
    count = text.count("\ufffd") * len(text)
    for before, char, after in re.findall(r"(?=(.)([^\0-\x7f])(.))", f" {text} ", re.DOTALL):
        if char.isalpha():
            count += before.islower() and char.isupper()
        elif char not in "’´–\xa0":
            count += before.isalpha() and after.isalpha()
    return count


def printable(text: str) -> str:
    """The text with composed accents, and nothing that a terminal would take for a command."""
    composed = unicodedata.normalize("NFC", text)
    return "".join("\ufffd" if _is_command(char) else char for char in composed)


def _is_command(char: str) -> bool:
    reorders = "\u202a" <= char <= "\u202e" or "\u2066" <= char <= "\u2069"
    return reorders or unicodedata.category(char) in {"Cc", "Cs", "Zl", "Zp"}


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
