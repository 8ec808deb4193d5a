"""From a job's values, site and design to what its report is made of."""

from __future__ import annotations

import time
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
from shapely.geometry import GeometryCollection

from ... import __version__
from ..cables.catalogue import Catalogue, TypeTotal
from ..feedback import Feedback
from ..interface import JOBS, Kind, Parameter
from ..layers import Layer
from ..report.content import Cable, Farm, Run, Setting, SiteMap, Turbine, WindRose
from ..site.area import MARGIN
from ..site.design import Cables, Design, Turbines
from ..site.messages import counted
from ..site.rasters import sample
from ..site.site import Site
from . import assumptions, money
from .problem import Problem
from .wind_inputs import WindInputs


def run_of(
    job_id: str, values: Mapping[str, Any], sentences: Sequence[str], warnings: Sequence[str], started: float
) -> Run:
    """`sentences` are the assumptions, and `started` is when the job began, by `time.monotonic`."""
    settings = [Setting(each.name, each.label, _shown(each, values.get(each.name))) for each in JOBS[job_id].parameters]
    layers = (values.get(name) for name in ("LAYOUT", "AREA", "CANDIDATES", "SITES"))
    return Run(
        f"windgrove:{job_id}",
        site_name=next((layer.name for layer in layers if layer is not None), ""),
        settings=settings,
        assumptions=[sentence for sentence in sentences if sentence],
        warnings=list(dict.fromkeys(warnings)),
        version=__version__,
        seconds=time.monotonic() - started,
    )


def _shown(parameter: Parameter, value: Any) -> str:
    if value is None:
        return ""
    if parameter.kind in (Kind.LAYER, Kind.LAYERS, Kind.RASTER):
        return "; ".join(map(_source, value if parameter.kind is Kind.LAYERS else [value]))
    if parameter.kind is Kind.CHOICE:
        return parameter.choices[value][0]
    if parameter.kind is Kind.TABLE and not isinstance(value, str):
        return "; ".join(", ".join(map(_cell, row)) for row in value)
    return ", ".join(map(_cell, value)) if parameter.kind is Kind.NUMBERS else _cell(value)


def _source(source: Any) -> str:
    where = getattr(source, "source", "") or source.name
    return f"{where} ({counted(len(source), 'feature')})" if isinstance(source, Layer) else where


def _cell(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else f"{value:.15g}" if isinstance(value, float) else str(value)


def problem_run(job_id: str, problem: Problem, statement: str = "", warnings: Sequence[str] = ()) -> Run:
    """As `run_of`, for a job that designs. `statement` says which problem the bound is for."""
    sentences = [
        assumptions.on_energy(problem.wind, problem.site),
        assumptions.on_spacing(problem.instance.spacing, problem.site),
        assumptions.on_cables(problem.instance),
        assumptions.on_money(problem.values),
        statement,
    ]
    return run_of(job_id, problem.values, sentences, [*problem.warnings, *warnings], problem.started)


def site_map(site: Site) -> SiteMap:
    excluded = None
    if site.exclusions and site.area is not None and site.buildable is not None:
        excluded = site.area.buffer(-2 * MARGIN).difference(site.buildable)
    raster = site.cost_raster
    return SiteMap(
        area=site.area,
        exclusions=excluded,
        obstacles=GeometryCollection(list(site.obstacles)) if site.obstacles else None,
        crossing_lines=GeometryCollection(list(site.crossing_lines)) if site.crossing_lines else None,
        substations=site.substations,
        neighbours=site.neighbours,
        surface=None if raster is None else partial(sample, raster, "COST_RASTER", site.frame, feedback=Feedback()),
        surface_label="Cost raster",
        crs=site.frame.name,
        north=site.frame.north,
    )


def rose_of(wind: WindInputs) -> WindRose:
    rose = wind.climate.rose()
    return WindRose(rose.directions, rose.frequencies, rose.mean_speeds)


def farm_of(
    design: Design, values: Mapping[str, Any], wind: WindInputs | None = None, catalogue: Catalogue | None = None
) -> Farm:
    cables, result = design.cables, design.result
    costs = [("Turbines", design.turbine_cost), ("Cables", design.cable_cost), ("Substations", design.substation_cost)]
    costs = [(name, cost) for name, cost in costs if cost]
    ratings = {} if wind is None else {kind.name: kind.rated_power for kind in wind.types}
    return Farm(
        turbines=_turbines(design.turbines),
        cables=() if cables is None else _cables(cables),
        cable_types=() if cables is None or catalogue is None else _type_totals(cables, catalogue),
        costs=costs,
        lower_bound=None if result is None else design.lower_bound,
        history=() if result is None else result.history,
        quota=design.quota,
        lcoe=design.lcoe,
        lcoe_parts=() if design.lcoe is None else _lcoe_parts(costs, design.net_energy, values),
        capacity_mw=sum(ratings[name] for name in design.turbines.types) if design.turbines.types and wind else None,
        neighbour_loss_gwh=design.neighbour_loss or None,
    )


def _turbines(turbines: Turbines) -> list[Turbine]:
    fields = {
        "feeder": turbines.feeder,
        "cost": turbines.cost,
        "gross_gwh": turbines.gross,
        "net_gwh": turbines.net,
        "wake_loss": turbines.wake_loss,
        "type_name": turbines.types,
        "too_close": turbines.too_close,
    }
    known = {name: np.asarray(values).tolist() for name, values in fields.items() if values is not None}
    return [
        Turbine(turbines.ids[index], x, y, **{name: values[index] for name, values in known.items()})
        for index, (x, y) in enumerate(turbines.positions.tolist())
    ]


def _cables(cables: Cables) -> list[Cable]:
    return list(map(Cable, cables.paths, cables.feeder.tolist(), cables.load.tolist(), cables.cost.tolist()))


def _type_totals(cables: Cables, catalogue: Catalogue) -> Sequence[TypeTotal]:
    return catalogue.totals(
        cables.load.tolist(), cables.length.tolist(), cables.cost.tolist(), cables.rms_power, cables.voltage
    )


def _lcoe_parts(costs: list[tuple[str, float]], net: float, values: Mapping[str, Any]) -> list[tuple[str, float]]:
    running = values["RUNNING_COST"] * money.annuity(values)
    parts = [*costs, ("Other capital", values["OTHER_CAPITAL_COST"]), ("Running", running)]
    return [(name, money.per_mwh(cost, net, values)) for name, cost in parts if cost]
