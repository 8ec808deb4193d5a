"""A windIO plant as layers."""

from ...solver.interface import JOBS
from ..job_algorithm import JobAlgorithm


class ImportWindio(JobAlgorithm):
    job = JOBS["importwindio"]
