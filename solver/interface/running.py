"""Runs a job by its id."""

from __future__ import annotations

import importlib
from collections.abc import Mapping
from typing import Any

from ..feedback import Feedback
from .catalogue import JOBS
from .checks import checked_values


def run(job_id: str, values: Mapping[str, Any], feedback: Feedback | None = None, **options: Any) -> dict[str, Any]:
    """The job's outputs by name. Its module, and so NumPy and the rest, is imported only now.

    `options` go to the job's `run` as they are: sweep and batch take `workers`.
    """
    job = JOBS[job_id]
    checked = checked_values(job, values)
    module = importlib.import_module(f"..jobs.{job.module}", __package__)
    return module.run(checked, feedback or Feedback(), **options)
