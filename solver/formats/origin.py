"""Where an input comes from: opening it, decoding it, and naming it in messages."""

from __future__ import annotations

import codecs
import io
import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from ..errors import InputError

MEGABYTE = 2**20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@dataclass(frozen=True)
class Origin:
    """A parameter, and the file that it names unless its value was typed in."""

    parameter: str
    path: Path | None = None

    def __str__(self) -> str:
        return self.parameter if self.path is None else f"{self.parameter}, file '{self.path.name}'"

    @property
    def name(self) -> str:
        """The file's name without its suffix."""
        return self.path.stem if self.path else self.parameter

    @property
    def suffix(self) -> str:
        return self.path.suffix.lower() if self.path else ""

    def error(self, problem: str, line: int | None = None) -> InputError:
        place = "" if line is None else f", {'line' if self.path else 'row'} {line}"
        return InputError(f"{self}{place}: {problem}")

    def open(self, limit: int) -> IO[bytes]:
        """The file, if it is an ordinary one of at most `limit` bytes."""
        # Unlike Path.is_file, this takes a name that is too long or holds a null for one that is absent.
        if self.path is None or not os.path.isfile(self.path):
            raise self.error(f"there is no file at {self.path}. Check the path.")
        try:
            size = self.path.stat().st_size
            if size > limit:
                raise self.error(
                    f"it has {size / MEGABYTE:,.0f} MB, and the limit is {limit / MEGABYTE:,.0f} MB. "
                    "Check that it is the right file, or leave out what is not needed."
                )
            return self.path.open("rb")
        except OSError as error:
            raise self.error(f"it cannot be read ({error.strerror}). Check that no other program locks it.") from error

    def open_text(self, limit: int) -> IO[str]:
        """The file as text in whichever encoding it has, with every kind of line end as a newline."""
        stream = self.open(limit)
        encoding = _encoding(stream.read(MEGABYTE))
        stream.seek(0)
        return io.TextIOWrapper(stream, encoding, errors="replace")

    def may_be_garbled(self, text: str) -> bool:
        """Whether text from the file looks like another script that was read with the Western code page."""
        if self.path is None or not re.search(r"[^\x00-\x7f]{2}", text):
            return False
        with self.path.open("rb") as stream:
            head = stream.read(MEGABYTE)
        return _encoding(head) == "cp1252" and not head.startswith(b"PK")

    def text(self, limit: int) -> str:
        with self.open_text(limit) as stream:
            # DOS programs end a file with Ctrl-Z, and some editors add a second byte-order mark.
            return stream.read().rstrip("\x1a\0").lstrip("\ufeff")


def excerpt(value: object) -> str:
    """A user's value, short enough for a message."""
    text = f"{value:g}" if isinstance(value, float) else str(value)
    return f"'{text[:40]}{'...' * (len(text) > 40)}'"


def _encoding(head: bytes) -> str:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"
