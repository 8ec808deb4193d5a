"""What this door takes beyond a job's parameters: where to write, and where to run."""

from __future__ import annotations

from ..solver.interface import Job, Kind

DISTRIBUTED_JOBS = ("sweep", "batch")
LOCAL = "local"
SCHEDULER_HELP = f"The address of a Dask scheduler to solve on, or {LOCAL} for Dask processes on this machine."

_FORMATS = {Kind.LAYER: ".gpkg, .geojson, .shp or .csv", Kind.TABLE: ".csv or .gpkg", Kind.RASTER: ".tif"}


def path_options(job: Job) -> dict[str, str]:
    """The help for each path that the job can be given to write to, by name."""
    helps = {
        output.name: f"{output.label} ({_FORMATS.get(output.kind, f'.{output.extension}')}). {output.help}"
        for output in job.outputs
        if output.written
    }
    layers = sum(output.kind in (Kind.LAYER, Kind.TABLE) for output in job.outputs)
    if "OUTPUT" not in helps:
        return {"OUTPUT": "A GeoPackage for all the layers. Its other layers are kept.", **helps}
    return {**helps, "OUTPUT": helps["OUTPUT"] + (" A GeoPackage gets the layers too." if layers > 1 else "")}
