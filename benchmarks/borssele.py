"""Designs for the real Borssele site, checked from their geometry: the calibration case and the two headlines."""

from __future__ import annotations

import argparse
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from harness.designing import SITE, TURBINE_10_MW, TURBINE_15_MW, require_borssele, timed_design
from harness.geometry import audit
from harness.markdown import bullets, number, percent, table
from harness.runs import Limits, Record, Task, add_run_arguments, run_all, write_report

_CABLE_COST = 504.0
_CALIBRATION = {**SITE, **TURBINE_15_MW, "turbine_cost": 20e6, "cable_cost": _CABLE_COST, "max_per_feeder": 6}
_HEADLINE = {
    **SITE,
    **TURBINE_10_MW,
    "turbine_cost": 15e6,
    "cable_cost": _CABLE_COST,
    "min_spacing": 396,
    "max_per_feeder": 7,
    "topology": "branched",
}


class Study(NamedTuple):
    settings: dict[str, Any]
    seconds: float
    target: str
    reference_cost: float | None = None
    """Foundations and cables of the IEA reference plant that gives the same energy, with 74 turbines."""


STUDIES = {
    "regular": Study({**_HEADLINE, "quota": 3376.81}, 300, "at most 74 turbines, saving 10 %", 302.24e6),
    "irregular": Study({**_HEADLINE, "quota": 3420.17}, 300, "none", 298.48e6),
    "regular-74": Study({**_HEADLINE, "quota": 3376.81, "turbine_count": 74}, 60, "saving 10 %", 302.24e6),
    "calibration": Study({**_CALIBRATION, "quota": 3100.0}, 60, "at most 0.3 % over the quota"),
}


def measure(folder: Path, name: str, limits: Limits) -> Record:
    settings = STUDIES[name].settings
    files = {"output": f"{folder}/{name}.gpkg", "report": f"{folder}/{name}.html"}
    design, record = timed_design({**settings, **files}, limits)
    return {**record, **audit(design, settings)}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", nargs="+", choices=STUDIES, default=list(STUDIES))
    add_run_arguments(parser, "borssele", None)
    arguments = parser.parse_args()
    require_borssele()
    tasks = [
        Task(
            name,
            partial(measure, arguments.output),
            (name,),
            Limits(arguments.time_limit or STUDIES[name].seconds, arguments.threads, arguments.seed),
        )
        for name in arguments.cases
    ]
    runs = run_all(tasks, arguments)
    faults = [f"{task.name}: {fault}" for task, record in runs for fault in record.get("faults", [record.get("error")])]
    headings = ("Case", "Seconds", "Turbines", "Net GWh", "Over the quota", "Cable, km", "Foundations and cables, M")
    sections = [
        f"{arguments.threads} thread(s), seed {arguments.seed}. Energy, lengths and costs are measured on the output "
        "layers. The saving is on the IEA reference plant of the same energy. Both plants were laid out for energy "
        "alone, and the regular one on a grid. The saving with turbines adds the price of those below the plant's 74.",
        bullets("Faults", faults) or "Every design passes the check of spacing, area, quota, feeders and crossings.",
        table(
            (*headings, "Saving", "Saving with turbines", "Gap", "Peak MB", "Target"),
            [_row(task.name, record) for task, record in runs if "error" not in record],
        ),
    ]
    write_report(arguments.output, "Borssele", sections)
    return int(bool(faults))


def _row(name: str, record: Record) -> tuple[object, ...]:
    study = STUDIES[name]
    cost = record["foundations"] + _CABLE_COST * record["cable_m"]
    extra_turbines = (record["turbines"] - 74) * study.settings["turbine_cost"]
    return (
        name,
        number(record["seconds"]),
        record["turbines"],
        number(record["checked_gwh"], 2),
        percent(record["checked_gwh"] / study.settings["quota"] - 1, 3),
        number(record["cable_m"] / 1e3, 1),
        number(cost / 1e6, 2),
        percent(study.reference_cost and 1 - cost / study.reference_cost),
        percent(study.reference_cost and 1 - (cost + extra_turbines) / study.reference_cost),
        percent(record["gap"]),
        number(record["memory_mb"]),
        study.target,
    )


if __name__ == "__main__":
    raise SystemExit(main())
