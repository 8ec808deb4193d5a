"""Passes a job's messages and progress to the Processing log and progress bar."""

from __future__ import annotations

import time

from qgis.core import QgsProcessingFeedback
from qgis.PyQt.QtCore import QCoreApplication, QThread

from ..solver.feedback import Feedback

EVENT_SECONDS = 0.1


class ProcessingFeedback(Feedback):
    def __init__(self, feedback: QgsProcessingFeedback) -> None:
        self._feedback = feedback
        self._on_main_thread = QThread.currentThread() == QCoreApplication.instance().thread()
        self._next_events = time.monotonic() + EVENT_SECONDS

    def info(self, message: str) -> None:
        self._feedback.pushInfo(message)

    def warn(self, message: str) -> None:
        self._feedback.pushWarning(message)

    def progress(self, fraction: float) -> None:
        self._feedback.setProgress(100.0 * fraction)

    def cancelled(self) -> bool:
        # The batch dialog and "iterate over this layer" run on the main thread, where Cancel is only seen this way.
        if self._on_main_thread and time.monotonic() > self._next_events:
            QCoreApplication.processEvents()
            self._next_events = time.monotonic() + EVENT_SECONDS
        return self._feedback.isCanceled()
