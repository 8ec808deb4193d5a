"""The jobs as functions. api.pyi, which docs/generate.py writes, spells their arguments out for editors."""

from ..solver.interface import JOBS
from ..solver.interface.research import SOLVE
from . import results
from .functions import declared, job_function
from .instances import solve_file

design = job_function(JOBS["design"], results.DesignResult)
candidates = job_function(JOBS["candidates"], results.CandidatesResult)
evaluate = job_function(JOBS["evaluate"], results.EvaluateResult)
route = job_function(JOBS["route"], results.RouteResult)
compare = job_function(JOBS["compare"], results.CompareResult)
sweep = job_function(JOBS["sweep"], results.SweepResult)
batch = job_function(JOBS["batch"], results.BatchResult)
depthtocost = job_function(JOBS["depthtocost"], results.DepthToCostResult)
importwindio = job_function(JOBS["importwindio"], results.ImportWindioResult)
exportwindio = job_function(JOBS["exportwindio"], results.ExportWindioResult)
solve = declared(SOLVE, solve_file, results.SolveResult)
