"""Windgrove without QGIS: a function for each job, on GeoDataFrames and files."""

import warnings

from ..solver.errors import CancelledError, InputError, NoDesignError, WindgroveError
from ..solver.feedback import Feedback
from .api import (
    batch,
    candidates,
    compare,
    depthtocost,
    design,
    evaluate,
    exportwindio,
    importwindio,
    route,
    solve,
    sweep,
)
from .console import Console
from .functions import WindgroveWarning
from .results import (
    BatchResult,
    CandidatesResult,
    CompareResult,
    DepthToCostResult,
    DesignResult,
    EvaluateResult,
    ExportWindioResult,
    ImportWindioResult,
    RouteResult,
    SolveResult,
    SweepResult,
)

# Debian's pyproj says this in a virtual environment, and then finds its data all the same.
warnings.filterwarnings("ignore", "Valid PROJ data directory not found", UserWarning, "pyproj")

__all__ = [
    "BatchResult",
    "CancelledError",
    "CandidatesResult",
    "CompareResult",
    "Console",
    "DepthToCostResult",
    "DesignResult",
    "EvaluateResult",
    "ExportWindioResult",
    "Feedback",
    "ImportWindioResult",
    "InputError",
    "NoDesignError",
    "RouteResult",
    "SolveResult",
    "SweepResult",
    "WindgroveError",
    "WindgroveWarning",
    "batch",
    "candidates",
    "compare",
    "depthtocost",
    "design",
    "evaluate",
    "exportwindio",
    "importwindio",
    "route",
    "solve",
    "sweep",
]
