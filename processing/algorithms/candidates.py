"""The positions that turbines are chosen from."""

from ...solver.interface import JOBS
from ..job_algorithm import JobAlgorithm


class Candidates(JobAlgorithm):
    job = JOBS["candidates"]
