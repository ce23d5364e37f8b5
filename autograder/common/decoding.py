"""The encoding of a file that somebody else's editor or spreadsheet saved."""

import codecs
import re
from dataclasses import dataclass

import charset_normalizer

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_LATIN_PAGES = ("cp1252", "cp1250", "mac_roman", "cp850")
_OTHER_PAGES = ("cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "cp950")
CODE_PAGES = (*_LATIN_PAGES, "cp1254", "cp1257", "iso8859_2", *_OTHER_PAGES)
# How names begin. A few names are too little for statistics, and fit several of these pages.
_NAMES = {
    "gb18030": "[王李张刘陈杨黄赵吴周徐孙马朱胡郭何高林罗郑梁谢宋唐许韩冯邓曹彭曾肖田董袁潘于蒋蔡"
    "余杜叶程苏魏吕丁任沈姚卢姜崔钟谭陆汪范金石廖贾夏韦付方白邹孟熊秦邱江尹薛闫段雷侯龙史陶黎贺"
    "顾毛郝龚邵万钱严覃武戴莫孔向汤]",
    "cp950": "[陳林黃張李王吳劉蔡楊許鄭謝洪郭邱曾廖賴徐周葉蘇莊呂江何蕭羅高潘簡朱鍾游彭詹胡施沈余"
    "盧梁趙顏柯翁魏孫戴]",
    "cp949": "[김이박최정강조윤장임한오서신권황안송류전홍고문양손배백허유남심노하곽성차주우구민]",
    "cp932": "[佐鈴高田伊渡山中小加吉井木林斎清松森池橋阿石前藤後近村遠青坂福太西岡三原竹金和上]",
    # Hebrew has five letters that stand only at the end of a word.
    "cp1255": "(?:(?![ךםןףץ])[א-ת])+[א-ת]$",
}
# With no letter of ASCII in it, as an accented Latin word has.
_WORD = re.compile(r"(?<![A-Za-z])[^\0-\x7f]{2,}+(?![A-Za-z])")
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
    mark = next((mark for mark in MARKS if data.startswith(mark)), b"")
    encoding = Encoding(MARKS[mark] if mark else _unmarked_encoding(data), mark)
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
    text = data.decode("utf-8", "surrogateescape")
    if _STRAY.search(text) and (page := _page_of_names(data)):
        return page
    # A stray byte, pasted in from elsewhere, must not garble every other accent in the file.
    if 3 * len(_STRAY.findall(text)) <= len(re.findall("[^\0-\x7f]", text)):
        return "utf-8"
    # Statistical detection is unreliable on a few accents among ASCII, the commonest case.
    oddities = {page: _oddities(data.decode(page, "replace")) for page in _LATIN_PAGES}
    latin = min(oddities, key=oddities.__getitem__)
    if oddities[latin] or re.search(rb"[\x80-\xff]{4}", data):
        # Pairs of bytes seldom happen to spell only capitalised words, as Cyrillic and Greek do.
        words = _WORD.findall(data.decode("cp1251", "replace"))
        is_cased = words and all(word.istitle() and word.isalpha() for word in words)
        pages = ["cp1251", "cp1253"] if is_cased else _OTHER_PAGES
        other = charset_normalizer.from_bytes(data, cp_isolation=[latin, *pages]).best()
        return other.encoding if other else "latin-1"
    return latin


def _page_of_names(data: bytes) -> str | None:
    """The code page in which enough of the words begin as names do. Given names may stand apart."""

    def share(page: str) -> float:
        try:
            words = _WORD.findall(data.decode(page))
        except UnicodeError:
            return 0
        return sum(bool(re.match(_NAMES[page], word)) for word in words) / max(1, len(words))

    shares = {page: share(page) for page in _NAMES}
    # Almost any word may be Hebrew, so there all of them must be.
    shares["cp1255"] = 0.4 * (shares["cp1255"] == 1)
    best = max(shares, key=shares.__getitem__)
    return best if shares[best] > 0.3 else None


def _oddities(text: str) -> int:
    """How often a character beyond ASCII stands where no language would put it."""
    count = text.count("\ufffd") * len(text)
    for before, char, after in re.findall(r"(?=(.)([^\0-\x7f])(.))", f" {text} ", re.DOTALL):
        if char.isalpha():
            count += before.islower() and char.isupper()
        elif char not in "’´–\xa0":
            count += before.isalpha() and after.isalpha()
    return count
