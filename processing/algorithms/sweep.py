"""A design for each of several energy targets."""

from ...solver.interface import JOBS
from ..job_algorithm import JobAlgorithm


class Sweep(JobAlgorithm):
    job = JOBS["sweep"]
