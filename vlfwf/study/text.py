"""Text files in the encodings that editors and spreadsheets save."""

import codecs
import re
from pathlib import Path

from vlfwf.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Another encoding, read as Windows-1252, gives runs of accents or rare signs inside words.
_GARBLED = re.compile(
    r"[^\x00-\x7f]{3}|[ÂÃ][^\x00-\x7f]|[\ufffdƒ†‡ˆ‰‹›Žž˜Ÿ¤¦¨¬¯¸]|[A-Za-z][‚„][A-Za-z]"
)


def read_text(path: Path, notices: list[str]) -> str:
    """The file's text, with plain line ends and spaces. A guessed encoding adds a notice."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path}: is a workbook, not text; save it as CSV")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise InputError(f"{path}: is damaged {encoding.upper()}; save it as UTF-8") from None
        text = _legacy_text(path, data, notices)
    text = re.sub("[\u00a0\u202f]", " ", text.lstrip("\ufeff").rstrip("\x1a"))
    return re.sub(r"\r+\n|\r", "\n", text)


def _legacy_text(path: Path, data: bytes, notices: list[str]) -> str:
    text = data.decode("cp1252", errors="replace")
    lines = [
        (number, line) for number, line in enumerate(text.splitlines(), 1) if not line.isascii()
    ]
    for number, line in lines:
        if _GARBLED.search(line) and not line.lstrip().startswith("#"):
            raise InputError(
                f"{path}, line {number}: the encoding is neither UTF-8 nor Windows-1252; "
                "save the file as UTF-8"
            )
    number, line = lines[0]
    notices.append(
        f"{path} is not UTF-8, and was read as Windows-1252. Check line {number}: {line.strip()}"
    )
    return text
