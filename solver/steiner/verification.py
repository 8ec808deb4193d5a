"""The check that every design passes before it counts. It shares no logic with the search or the models."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np

from .instance import Instance
from .solution import Solution

QUOTA_TOLERANCE = 1e-6
"""GWh by which rounding may leave a design short of the quota."""


def faults(instance: Instance, solution: Solution) -> list[str]:
    """Everything that is wrong with a solution; empty for a valid one."""
    turbines = solution.turbines.tolist()
    onward = dict(solution.cables.tolist())
    roots = set(instance.substation_nodes.tolist())
    if len(onward) != len(solution.cables) or sorted(node for node in onward if node < instance.size) != turbines:
        return ["each turbine needs exactly one cable towards the substation"]
    if not all(0 <= node < len(instance.nodes) and node not in roots for node in onward):
        return ["a cable starts at a substation or at no node"]

    routes = {}
    for start in onward:
        route = [start]
        while route[-1] in onward and len(route) <= len(onward):
            route.append(onward[route[-1]])
        if route[-1] not in roots:
            return [f"node {start} reaches no substation"]
        routes[start] = route
    carried = Counter(node for turbine in turbines for node in routes[turbine])
    return [
        *_layout_faults(instance, solution),
        *_network_faults(instance, onward, carried),
        *_ground_faults(instance, solution),
        *_cost_faults(instance, solution, carried),
    ]


def _layout_faults(instance: Instance, solution: Solution) -> Iterator[str]:
    turbines = solution.turbines
    if not np.isin(instance.fixed, turbines).all():
        yield "a fixed turbine is missing"
    if instance.count is not None and len(turbines) != instance.count:
        yield f"there are {len(turbines)} turbines, not {instance.count}"
    first, second = np.triu_indices(len(turbines), 1)
    offsets = instance.spacing.to_circle(instance.positions[turbines[first]] - instance.positions[turbines[second]])
    if (np.linalg.norm(offsets, axis=1) < instance.spacing.minimum).any():
        yield "two turbines stand too close"
    if instance.quota > 0 and (energy := instance.net_energy(turbines)) < instance.quota - QUOTA_TOLERANCE:
        yield f"{energy:.3f} GWh is below the quota"


def _network_faults(instance: Instance, onward: dict[int, int], carried: Counter[int]) -> Iterator[str]:
    rules, roots = instance.cabling, instance.substation_nodes.tolist()
    arriving = Counter(onward.values())
    if any(carried[node] == 0 for node in onward):
        yield "a cable carries no turbine"
    if rules.max_per_feeder and any(carried[node] > rules.max_per_feeder for node in onward):
        yield "a feeder carries too many turbines"
    if rules.radial and any(arriving[node] > 1 for node in onward):
        yield "a string branches"
    if rules.max_feeders and any(arriving[root] > rules.max_feeders for root in roots):
        yield "a substation has too many feeders"
    if any(0 < capacity < carried[root] for root, capacity in zip(roots, rules.substation_capacity)):
        yield "a substation takes too many turbines"


def _ground_faults(instance: Instance, solution: Solution) -> Iterator[str]:
    if instance.ground is None:
        return
    if solution.paths is None or len(solution.paths) != len(solution.cables):
        yield "the cables have not been laid"
        return
    used = np.union1d(solution.cables, instance.substation_nodes)
    yield from instance.ground.faults(instance.nodes[used], np.searchsorted(used, solution.cables), solution.paths)


def _cost_faults(instance: Instance, solution: Solution, carried: Counter[int]) -> Iterator[str]:
    rules = instance.cabling
    cost = math.fsum(instance.cost[solution.turbines])
    cost += sum(price for root, price in zip(instance.substation_nodes, rules.substation_cost) if carried[root])
    for row, (start, end) in enumerate(solution.cables.tolist()):
        price = rules.prices[min(carried[start], len(rules.prices)) - 1]
        if solution.paths is None or row >= len(solution.paths):
            cost += price * math.dist(instance.nodes[start], instance.nodes[end])
        else:
            cost += price * solution.paths[row].length + solution.paths[row].surcharge
    if not math.isclose(cost, solution.cost, rel_tol=1e-9, abs_tol=1e-6):
        yield f"the cost is {cost:.0f}, not {solution.cost:.0f}"
