"""Without ground, the router must find the optimum of enumeration under every rule."""

import dataclasses
import math

import numpy as np
import pytest
from enumeration import optimum
from routing_cases import RULES, farm, random_farm, routed

from windgrove.solver.steiner.clock import Clock
from windgrove.solver.steiner.routing.router import route
from windgrove.solver.steiner.verification import faults


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("rules", RULES)
def test_finds_the_optimum(rules, seed):
    instance = random_farm(seed, 6, **RULES[rules])
    solution = routed(instance, 0.3)
    assert faults(instance, solution) == []
    assert solution.cost == pytest.approx(optimum(instance))


@pytest.mark.parametrize("rules", RULES)
def test_any_start_is_repaired_with_no_time(rules):
    """Random rows hold cycles, overloads and cables that leave substations."""
    instance = random_farm(1, 6, **RULES[rules])
    for seed in range(20):
        start = np.random.default_rng(seed).integers(len(instance.nodes), size=(12, 2))
        assert faults(instance, routed(instance, 0, seed, start=start)) == []


def test_a_good_start_is_kept():
    instance = random_farm(0, 40, max_per_feeder=5)
    good = routed(instance, 0.5)
    assert good.cost < routed(instance, 0).cost
    assert routed(instance, 0, start=good.cables).cost == pytest.approx(good.cost)


def test_too_little_capacity_gives_none():
    instance = random_farm(0, 7, max_per_feeder=3, max_feeders=2)
    assert math.isinf(optimum(instance))
    assert routed(instance, 0.1) is None


@pytest.mark.parametrize("turbines", [[], [4], [7, 2, 5]])
def test_connects_only_the_given_candidates(turbines):
    instance = dataclasses.replace(random_farm(0, 9, max_per_feeder=2), fixed=np.array(turbines, dtype=int))
    solution = routed(instance, 0.05)
    assert solution.turbines.tolist() == sorted(turbines)
    assert faults(instance, solution) == []


def test_two_junctions_make_the_steiner_tree_of_a_square():
    inset = 500 / math.sqrt(3)
    instance = farm([(0, 1000), (1000, 0), (1000, 1000)], [(0, 0)], [(inset, 500), (1000 - inset, 500), (900, 3000)])
    assert routed(instance, 0.2).cost - instance.cost.sum() == pytest.approx(1000 * (1 + math.sqrt(3)))


def test_a_spanning_tree_takes_none_of_the_time():
    instance, clock = random_farm(0, 200, substations=2), Clock(60, by_work=True)
    assert faults(instance, route(instance, instance.fixed, clock, np.random.default_rng(0))) == []
    assert clock.elapsed() < 1


def test_a_work_limit_repeats_and_reports_each_improvement():
    instance, seen = random_farm(2, 40, substations=2, max_per_feeder=5, branched=True), []
    solution = routed(instance, 1.5, on_better=seen.append)
    assert seen[-1] is solution
    assert len(seen) > 1
    assert (np.diff([each.cost for each in seen]) < 0).all()
    assert routed(instance, 1.5).cables.tolist() == solution.cables.tolist()


def test_stops_when_interrupted():
    instance, seen = random_farm(0, 60, max_per_feeder=5), []
    clock = Clock(1000, by_work=True, interrupted=lambda: bool(seen))
    assert route(instance, instance.fixed, clock, np.random.default_rng(0), on_better=seen.append) is seen[0]
    assert clock.elapsed() < 1
