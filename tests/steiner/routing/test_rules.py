"""Without ground, the router must find the optimum of enumeration under every rule."""

import dataclasses
import math

import numpy as np
import pytest
from enumeration import optimum, random_instance

from windgrove.solver.steiner.clock import Clock
from windgrove.solver.steiner.routing.router import route
from windgrove.solver.steiner.spacing import Spacing
from windgrove.solver.steiner.verification import faults

PRICES = (1.0, 1.0, 1.6, 2.5)
RULES = {
    "tree": {},
    "strings": {"max_per_feeder": 3},
    "one each": {"max_per_feeder": 1},
    "branched": {"max_per_feeder": 4, "branched": True},
    "few strings": {"max_per_feeder": 3, "max_feeders": 2},
    "one tree": {"max_feeders": 1},
    "capacities": {"substations": 2, "max_per_feeder": 3, "substation_capacity": (2, 4)},
    "tree capacities": {"substations": 2, "substation_capacity": (2, 0), "max_feeders": 1},
    "opening": {"substations": 3, "max_per_feeder": 2, "substation_cost": (900.0, 400.0, 1500.0)},
    "priced strings": {"max_per_feeder": 4, "prices": PRICES},
    "priced tree": {"prices": PRICES},
    "junctions": {"junctions": 2},
    "everything": {
        "substations": 2,
        "junctions": 1,
        "max_per_feeder": 3,
        "branched": True,
        "max_feeders": 2,
        "prices": PRICES,
        "substation_capacity": (4, 6),
        "substation_cost": (300.0, 800.0),
    },
}


def fixed_layout(seed, size, **rules):
    return dataclasses.replace(random_instance(seed, size, fixed=size, **rules), quota=0.0, spacing=Spacing(0.0))


def routed(instance, work, seed=0, **options):
    return route(instance, instance.fixed, Clock(work, by_work=True), np.random.default_rng(seed), **options)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("rules", RULES)
def test_finds_the_optimum(rules, seed):
    instance = fixed_layout(seed, 6, **RULES[rules])
    solution = routed(instance, 0.3)
    assert faults(instance, solution) == []
    assert solution.cost == pytest.approx(optimum(instance))


@pytest.mark.parametrize("rules", RULES)
def test_any_start_is_repaired_with_no_time(rules):
    """Random rows hold cycles, strangers, overloads and cables that leave substations."""
    instance = fixed_layout(1, 6, **RULES[rules])
    for seed in range(20):
        start = np.random.default_rng(seed).integers(len(instance.nodes), size=(12, 2))
        assert faults(instance, routed(instance, 0, seed, start=start)) == []


def test_too_little_capacity_gives_none():
    instance = fixed_layout(0, 7, max_per_feeder=3, max_feeders=2)
    assert math.isinf(optimum(instance))
    assert routed(instance, 0.1) is None
