"""The encoding of a file that somebody else's editor or spreadsheet saved."""

import codecs
import re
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
_STRAY = re.compile("[\udc80-\udcff]")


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
