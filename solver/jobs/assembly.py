"""From a solution to a design, which is checked against the site once more."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ..errors import WindgroveError
from ..site.design import Design, Turbines
from ..site.inspection import siting_faults
from ..site.messages import counted
from ..steiner.instance import Instance
from ..steiner.result import Result
from ..steiner.solution import Solution, substation_cost
from ..steiner.verification import QUOTA_TOLERANCE, faults
from .assumptions import on_priced_ways
from .feeders import Feeders, with_types
from .money import levelised_cost
from .problem import Problem


def assemble(problem: Problem, instance: Instance, result: Result) -> Design:
    """The design of a result that has a solution."""
    solution, wind = result.solution, problem.wind
    if solution is None:
        raise ValueError("The result has no solution.")
    feeders = Feeders.of(instance, solution)
    built = feeders.turbines
    yields, kinds = problem.model.yields(built), problem.type_of[built].tolist()
    net = float(yields.net.sum())
    energy = instance.net_energy(built) if instance.full_model is None else net
    _check(problem, instance, solution, energy)
    turbines = Turbines(
        ids=tuple(range(1, len(built) + 1)),
        positions=instance.positions[built],
        cost=instance.cost[built],
        gross=yields.gross,
        net=yields.net,
        wake_loss=yields.wake_loss,
        feeder=feeders.turbine_feeders,
        types=tuple(wind.types[kind].name for kind in kinds),
    )
    cables = feeders.cables(dict(zip(built.tolist(), turbines.ids)))
    if problem.catalogue is not None:
        powers = {kind: wind.rms_power(kind) for kind in set(kinds)}
        power = math.fsum(powers[kind] for kind in kinds) / len(kinds)
        cables = with_types(cables, problem.catalogue, power, problem.values["VOLTAGE"])
    return Design(
        turbines,
        cables,
        substation_cost(instance, solution.cables),
        result,
        quota=instance.quota or None,
        lcoe=levelised_cost(solution.cost, net, problem.values),
        neighbour_loss=float(yields.neighbour_loss),
        bound_statement=_bound_statement(problem, instance, result, instance.quota or energy)
        + on_priced_ways(problem.site),
    )


def _check(problem: Problem, instance: Instance, solution: Solution, energy: float) -> None:
    """The energy is passed in, as a second run of the full model would keep a user who has cancelled waiting."""
    chosen = instance.positions[np.setdiff1d(solution.turbines, instance.fixed)]
    found = faults(replace(instance, quota=0.0), solution) + siting_faults(problem.site, chosen, instance.spacing)
    refuse_faults(found + ["it misses the quota"] * (energy < instance.quota - 2 * QUOTA_TOLERANCE))


def refuse_faults(found: list[str]) -> None:
    if found:
        raise WindgroveError(
            f"The design failed its final check: {'; '.join(found)}. This is a fault in Windgrove: please report it. "
            "Another SEED may get round it."
        )


def _bound_statement(problem: Problem, instance: Instance, result: Result, energy: float) -> str:
    scope = f"every design on these {counted(len(problem.site.candidates), 'candidate position')}"
    if instance.count is not None:
        scope += f" with {counted(instance.count, 'turbine')}"
    reaches = f"The bound holds for {scope} whose wake-free energy, less the sum of pairwise wake losses"
    if instance.full_model is None:
        return f"{reaches}, is at least {energy:,.1f} GWh a year."
    if result.wake_scale == 0:
        return (
            f"The bound holds for {scope} that gives at least {energy:,.1f} GWh a year. It leaves wake losses out, "
            "so it is true under the full wake model as well; more time makes it closer."
        )
    return (
        f"{reaches} times {result.wake_scale:.4f}, is at least {energy:,.1f} GWh a year. That factor fits the sum to "
        "the full wake model, under which the design itself is checked; the bound is not proven for that model."
    )
