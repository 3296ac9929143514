"""Bytes to text, for files as editors and spreadsheets save them."""

import codecs
import re

from surgelang.dsl.errors import Invalid, Span

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes, file: str) -> str:
    """The text of a file in UTF-8, UTF-16, Shift-JIS or Windows-1252, with every line end as a newline."""
    text = _decode(data)
    if text is None or "\0" in text:
        raise Invalid("this is not a text file in a known encoding", Span(file, 1), "save it as UTF-8")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _decode(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return _attempt(data, encoding)
    if b"\0" in data:
        return _attempt(data, "utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le")
    if (text := _attempt(data, "utf-8")) is not None:
        return text
    japanese, western = _attempt(data, "cp932"), _attempt(data, "cp1252")
    if japanese is not None and (western is None or _reads_as_japanese(japanese, western)):
        return japanese
    return western


def _attempt(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def _reads_as_japanese(japanese: str, western: str) -> bool:
    """Whether the Shift-JIS reading has fewer oddities than the Windows-1252 one."""
    # Western accents turn into private or rare characters, lone half-width kana, or kanji inside Latin words.
    odd_japanese = re.findall(
        r"[\x80\ue000-\uf8ff]|(?<![\uff61-\uff9f])[\uff61-\uff9f]{1,2}(?![\uff61-\uff9f])"
        r"|(?<=[A-Za-z])[\u4e00-\u9fff]|[\u4e00-\u9fff](?=[a-z])",
        japanese,
    )
    # Japanese turns into runs of signs, and into letters that Western text hardly has.
    odd_western = re.findall(r"[‚ƒ„†‡ˆ‰‹ŒŽ˜›]|[^\x00-\x7f](?=[^\x00-\x7f]|[@\[\\\]^_`{|}~])", western)
    return len(odd_japanese) < len(odd_western)
