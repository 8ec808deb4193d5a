"""Makes Ctrl-C a request to stop, which keeps the best design so far."""

from __future__ import annotations

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from ..solver.feedback import Feedback


class _Interruptible(Feedback):
    def __init__(self, inner: Feedback) -> None:
        self._inner = inner
        self._interrupted = self._told = False

    def interrupt(self, *_: object) -> None:
        if self._interrupted:
            raise KeyboardInterrupt
        self._interrupted = True

    def info(self, message: str) -> None:
        self._inner.info(message)

    def warn(self, message: str) -> None:
        self._inner.warn(message)

    def progress(self, fraction: float) -> None:
        self._inner.progress(fraction)

    def cancelled(self) -> bool:
        # Said here, since a signal handler may run in the middle of another write.
        if self._interrupted and not self._told:
            self._told = True
            self.info("Stopping, and keeping the best so far. Press Ctrl-C again to give up at once.")
        return self._interrupted or self._inner.cancelled()


@contextmanager
def stopping_on_interrupt(feedback: Feedback) -> Iterator[Feedback]:
    """Feedback that the first Ctrl-C cancels. The second raises KeyboardInterrupt, as ever."""
    on_main_thread = threading.current_thread() is threading.main_thread()
    if not on_main_thread or signal.getsignal(signal.SIGINT) not in (signal.default_int_handler, signal.SIG_IGN):
        yield feedback
        return
    interruptible = _Interruptible(feedback)
    previous = signal.signal(signal.SIGINT, interruptible.interrupt)
    try:
        yield interruptible
    finally:
        signal.signal(signal.SIGINT, previous)
