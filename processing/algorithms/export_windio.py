"""A design as a windIO plant."""

from ...solver.interface import JOBS
from ..job_algorithm import JobAlgorithm


class ExportWindio(JobAlgorithm):
    job = JOBS["exportwindio"]
