"""Shows a job's log and progress as text."""

from __future__ import annotations

import shutil
import sys
import time
from contextlib import suppress
from typing import TextIO

from ..solver.feedback import Feedback

_REDRAW_SECONDS = 0.1
_SILENCE_SECONDS = 10.0


class Console(Feedback):
    """Writes the log to standard error, with a progress bar under it on a terminal.

    Elsewhere, as in a log file or a notebook, a line gives the progress when there has been no other for a while.
    `quiet` leaves only the warnings.
    """

    def __init__(self, stream: TextIO | None = None, *, quiet: bool = False) -> None:
        self._stream = stream or sys.stderr
        self._quiet = quiet
        self._terminal = self._stream.isatty()
        self._started = self._written = time.monotonic()
        self._fraction = 0.0
        self._bar = ""

    def info(self, message: str) -> None:
        if not self._quiet:
            self._line(message)

    def warn(self, message: str) -> None:
        self._line(f"Warning: {message}")

    def progress(self, fraction: float) -> None:
        self._fraction = min(max(fraction, 0.0), 1.0)
        pause = _REDRAW_SECONDS if self._terminal else _SILENCE_SECONDS
        if self._quiet or time.monotonic() - self._written < pause:
            return
        if self._terminal:
            self._draw()
        else:
            self._line(self._figures().strip())

    def close(self) -> None:
        """Take the bar away."""
        if self._bar:
            self._write(f"\r{' ' * len(self._bar)}\r")
            self._bar = ""

    def _line(self, text: str) -> None:
        self.close()
        self._write(f"{text}\n")
        if self._terminal and self._fraction and not self._quiet:
            self._draw()

    def _draw(self) -> None:
        width = max(10, min(40, shutil.get_terminal_size().columns - 24))
        filled = round(self._fraction * width)
        self._bar = f"[{'#' * filled}{'.' * (width - filled)}] {self._figures()}"
        self._write(f"\r{self._bar}")

    def _figures(self) -> str:
        return f"{100 * self._fraction:3.0f} % after {time.monotonic() - self._started:.0f} s"

    def _write(self, text: str) -> None:
        self._written = time.monotonic()
        # A log that nobody reads any more is no reason to lose the design.
        with suppress(OSError):
            self._stream.write(text)
            self._stream.flush()
