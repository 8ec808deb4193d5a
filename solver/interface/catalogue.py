"""All the jobs, by id."""

from .converting import DEPTH_TO_COST, EXPORT_WINDIO, IMPORT_WINDIO
from .deciding import BATCH, COMPARE, SWEEP
from .designing import CANDIDATES, DESIGN, EVALUATE, ROUTE

JOBS = {
    job.id: job
    for job in (DESIGN, CANDIDATES, EVALUATE, ROUTE, COMPARE, SWEEP, BATCH, DEPTH_TO_COST, IMPORT_WINDIO, EXPORT_WINDIO)
}
