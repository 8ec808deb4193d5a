"""Runs a job by its id."""

from __future__ import annotations

import importlib
import time
from collections.abc import Mapping
from typing import Any

from ..feedback import Feedback
from .catalogue import JOBS
from .checks import checked_values

_STARTED = "started"


def run(
    job_id: str,
    values: Mapping[str, Any],
    feedback: Feedback | None = None,
    *,
    started: float | None = None,
    **options: Any,
) -> dict[str, Any]:
    """The job's outputs by name. Its module, and so NumPy and the rest, is imported only now.

    TIME_LIMIT counts from `started`, by `time.monotonic`: a door gives the moment before it read the inputs.
    `options` go to the job's `run` as they are: sweep and batch take `workers`.
    """
    job = JOBS[job_id]
    checked = {**checked_values(job, values), _STARTED: time.monotonic() if started is None else started}
    module = importlib.import_module(f"..jobs.{job.module}", __package__)
    return module.run(checked, feedback or Feedback(), **options)


def start_of(values: Mapping[str, Any]) -> float:
    """When the run that has these values began. For values that no run was given, such as a batch's site's, now."""
    return values[_STARTED] if _STARTED in values else time.monotonic()
