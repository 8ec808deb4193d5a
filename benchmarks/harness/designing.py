"""Runs the design job as a user would, from files, and notes when its first design came."""

from __future__ import annotations

import time
from collections.abc import Mapping
from typing import Any

import windgrove.headless as windgrove
from windgrove.solver.feedback import Feedback

from .cases import SHARED
from .runs import Limits, Record

BORSSELE = SHARED / "data" / "borssele"
SITE = {
    "area": str(BORSSELE / "area.gpkg"),
    "substations": str(BORSSELE / "substation.gpkg"),
    "cost_raster": str(BORSSELE / "foundation_cost.tif"),
}
_WIND = {"wind": str(BORSSELE / "wind.csv")}
TURBINE_10_MW = {**_WIND, "turbine": str(BORSSELE / "turbine_10mw.csv"), "rotor_diameter": 198, "hub_height": 119}
TURBINE_15_MW = {**_WIND, "turbine": str(BORSSELE / "turbine_15mw.csv"), "rotor_diameter": 240, "hub_height": 150}


class _Stopwatch(Feedback):
    def __init__(self) -> None:
        self.began = time.monotonic()
        self.log: list[tuple[float, str]] = []

    def info(self, message: str) -> None:
        self.log.append((time.monotonic() - self.began, message))

    def warn(self, message: str) -> None:
        self.info(f"Warning: {message}")


def require_borssele() -> None:
    if not BORSSELE.is_dir():
        raise SystemExit(f"{BORSSELE} is absent, and this benchmark needs its site and wind.")


def timed_design(settings: Mapping[str, Any], limits: Limits) -> tuple[Any, Record]:
    """The job's result, and its figures. The times include reading the files."""
    watch = _Stopwatch()
    design = windgrove.design(
        **settings, time_limit=limits.seconds, threads=limits.threads, seed=limits.seed, feedback=watch
    )
    return design, {
        "seconds": time.monotonic() - watch.began,
        "first_design": next((when for when, line in watch.log if "Better design" in line), None),
        "turbines": design.turbine_count,
        "cost": design.total_cost,
        "lower_bound": design.lower_bound,
        "gap": design.gap,
        "net_gwh": design.net_energy,
        "log": watch.log,
    }
