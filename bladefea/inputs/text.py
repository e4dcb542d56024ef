"""The one place that opens an input file and decodes it."""

import codecs
import os
import re
from pathlib import Path

from bladefea.errors import InputError

MAX_BYTES = 5_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Western text read as Japanese gives lone kanji and half-width kana, but hardly ever these.
_JAPANESE = re.compile("[\u3000-\u30ff\uff01-\uff5e°]|[\u4e00-\u9fff]{2}|[\uff66-\uff9f]{3}")
_TO_ASCII = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | str.maketrans(
    "\u3000\u00a0\u202f\u2009−–“”º˚", '    --""°°', "\u200b\ufeff"
)


def as_path(given: object, what: str) -> Path:
    """Check an argument that should name a file or a folder, and give it as a Path."""
    if not isinstance(given, str | os.PathLike):
        raise InputError(f"{what} is given as {type(given).__name__}; allowed: a path")
    if "\0" in str(path := Path(given)):
        raise InputError(f"{what} is given as {str(path)!r:.60}; allowed: a path with no NUL character")
    return path


def read_bytes(path: Path) -> bytes:
    """Read an input file. The caller adds the file's name to any InputError."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', error)}") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"is too large; allowed: up to {MAX_BYTES // 10**6} MB")
    if not data.strip():
        raise InputError("is empty")
    return data


def decode(data: bytes) -> tuple[str, str]:
    """The text with plain line ends, and its code page if that had to be guessed."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _guess(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        raise InputError(f"byte {error.start} is not valid {encoding}; save the file as UTF-8") from None
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    if "\0" in text:
        raise InputError("is not a text file; allowed: text, or for a table an .xlsx workbook")
    return re.sub(r"\r{0,2}\n|\r", "\n", text), "" if encoding.startswith("utf") else encoding


def _guess(data: bytes) -> str:
    """Guess the encoding. charset-normalizer is not used: it reads the ° and kg·m² of a Western table as Japanese."""
    for encoding, high_bytes in (("utf-16-le", data[1::2]), ("utf-16-be", data[::2])):
        if high_bytes.count(0) > len(data) / 4:
            return encoding
    for encoding in ("utf-8", "cp932", "cp1252"):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if encoding != "cp932" or _JAPANESE.search(text):
            return encoding
    return "latin-1"


def ascii_forms(text: str) -> str:
    """Full-width letters and digits, special spaces, quotes and minus signs in their plain forms."""
    return text.translate(_TO_ASCII)
