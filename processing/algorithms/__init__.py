"""One algorithm a file. What each takes and gives is declared in `solver.interface`."""

from .batch import Batch
from .candidates import Candidates
from .compare import Compare
from .depth_cost import DepthToCost
from .design import Design
from .evaluate import Evaluate
from .export_windio import ExportWindio
from .import_windio import ImportWindio
from .route import Route
from .sweep import Sweep

ALGORITHMS = (Design, Candidates, Evaluate, Route, Compare, Sweep, Batch, DepthToCost, ImportWindio, ExportWindio)
