"""Passes a job's messages and progress to the Processing log and progress bar."""

from __future__ import annotations

from qgis.core import QgsProcessingFeedback

from ..solver.feedback import Feedback


class ProcessingFeedback(Feedback):
    def __init__(self, feedback: QgsProcessingFeedback) -> None:
        self._feedback = feedback

    def info(self, message: str) -> None:
        self._feedback.pushInfo(message)

    def warn(self, message: str) -> None:
        self._feedback.pushWarning(message)

    def progress(self, fraction: float) -> None:
        self._feedback.setProgress(100.0 * fraction)

    def cancelled(self) -> bool:
        return self._feedback.isCanceled()
