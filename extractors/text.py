"""Text as Notepad, Word and Excel save it."""

import codecs
import re

from extractors.errors import ReadError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UNPRINTABLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")
_LINE_END = re.compile("\r+\n|[\r\u2028\u2029]")


def encoding_of(data: bytes) -> str:
    """The encoding that a byte-order mark names, else UTF-16 or UTF-8 where they fit, else Windows-1252."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    if head.count(0) > len(head) // 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


def decode(data: bytes) -> str:
    """A text file's content, with every line ending in a plain newline."""
    try:
        text = data.decode(encoding_of(data))
    except UnicodeDecodeError as error:
        raise ReadError("This is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8.") from error
    return _LINE_END.sub("\n", text).lstrip("\ufeff").rstrip("\x1a")


def printable(text: str) -> str:
    """Text without the control characters that come with a paste from a PDF, which XML cannot hold."""
    return _UNPRINTABLE.sub("", _LINE_END.sub("\n", text).replace("\x0b", " ").replace("\x0c", " "))
