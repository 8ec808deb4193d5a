"""The quick bounds never pass the optimum of any count."""

import math
from dataclasses import replace

import numpy as np
import pytest
from enumeration import optimum, random_instance
from proof_cases import KINDS, case

from windgrove.solver.steiner.clock import Clock
from windgrove.solver.steiner.proof.counts import count_bounds
from windgrove.solver.steiner.spacing import Spacing


@pytest.mark.parametrize("kind", KINDS)
def test_bounds_hold_for_every_count(kind):
    for seed in range(6):
        instance, optima = case(kind, seed)
        bounds = count_bounds(instance, Clock(math.inf))
        assert len(bounds) == instance.size + 1 and bounds[0] == math.inf
        assert all(0.3 * cost < bounds[count] <= cost for count, cost in optima.items())


def test_a_given_count_rules_out_the_others():
    bounds = count_bounds(replace(random_instance(0), quota=0.0, count=3), Clock(0))
    assert np.flatnonzero(np.isfinite(bounds)).tolist() == [3]


@pytest.mark.parametrize("seed", range(3))
def test_the_bound_for_routing_a_tree_is_its_optimum(seed):
    instance = replace(random_instance(seed, 6, fixed=6, substations=2), quota=0.0, spacing=Spacing(0.0))
    assert count_bounds(instance, Clock(math.inf)).min() == pytest.approx(optimum(instance))
