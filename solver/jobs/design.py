"""windgrove:design: turbine positions and cables together."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..feedback import Feedback
from ..report.pages import design_report
from ..site.design import Design
from ..site.messages import counted
from .assembly import assemble
from .money import overhead
from .outputs import design_outputs
from .problem import Problem, prepare
from .reporting import farm_of, problem_run, rose_of, site_map
from .solving import require_solution, solve_instance

_SOLVING = (0.03, 0.99)


def run(values: Mapping[str, Any], feedback: Feedback) -> dict[str, Any]:
    feedback.progress(0.01)
    problem = prepare(values, feedback)
    design = best_design(problem, feedback)
    page = design_report(
        problem_run("design", problem, design.bound_statement, design.result.warnings if design.result else ()),
        site_map(problem.site),
        farm_of(design, values, problem.wind, problem.catalogue),
        rose_of(problem.wind),
    )
    feedback.progress(1.0)
    return {**design_outputs(problem, design), "REPORT": page}


def best_design(problem: Problem, feedback: Feedback) -> Design:
    """The cheapest design for QUOTA; for TURBINE_COUNT alone, the one with the least cost per MWh."""
    values = problem.values
    instance = problem.instance_for(values["QUOTA"], values["TURBINE_COUNT"])
    result = solve_instance(
        instance,
        values,
        feedback,
        time_limit=problem.remaining(),
        work_limit=values["WORK_LIMIT"],
        span=_SOLVING,
        overhead=None if instance.quota else overhead(values),
    )
    require_solution(result, instance, feedback)
    design = assemble(problem, instance, result)
    feedback.info(
        f"{counted(len(design.turbines.ids), 'turbine')} and {design.cable_length / 1000:,.1f} km of cable give "
        f"{design.net_energy:,.1f} GWh a year for {design.total_cost:,.0f}, or {design.lcoe:,.2f} a MWh. "
        f"The bound is {design.lower_bound:,.0f} and the gap {design.gap:.2%} ({design.status})."
    )
    if design.neighbour_loss:
        feedback.info(f"The farm takes {design.neighbour_loss:,.1f} GWh a year from its neighbours.")
    feedback.info(design.bound_statement)
    return design
