"""Each move keeps the farm's running sums, and the shape that its cables must have."""

import numpy as np
import pytest
from enumeration import random_instance
from hypothesis import given, settings
from hypothesis import strategies as st

from windgrove.solver.steiner.search.construction import construct, resize
from windgrove.solver.steiner.search.jump import jump
from windgrove.solver.steiner.search.landscape import Landscape
from windgrove.solver.steiner.search.prices import Noise, Prices
from windgrove.solver.steiner.search.rewire import moves_for
from windgrove.solver.steiner.search.shift import shift
from windgrove.solver.steiner.solution import Solution, loads

NOISE = Noise(np.random.default_rng(0))


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.integers(0, 10**6), st.integers(2, 14), st.integers(0, 4), st.booleans(), st.integers(1, 3))
def test_running_sums_match_the_instance_after_hot_moves(seed, count, max_per_feeder, branched, substations):
    instance = random_instance(
        seed, 30, substations=substations, fixed=1, max_per_feeder=max_per_feeder, branched=branched, prices=(1.0, 1.5)
    )
    farm = construct(Landscape(instance, np.arange(30)), 1.0, 100.0, np.empty(0, dtype=int))
    resize(farm, count, 100.0)
    prices = Prices(instance.quota, shortfall=100.0, surplus=50.0, conflict=500.0, excess=500.0, temperature=300.0)
    for _ in range(25):
        shift(farm, prices, NOISE)
        jump(farm, prices, NOISE, NOISE.below(count))
        for move in moves_for(instance.cabling):
            move(farm, prices, NOISE)

    cables = farm.sketch().cables
    solution = Solution.of(instance, cables)
    assert len(set(solution.turbines)) == count
    assert set(instance.fixed) <= set(solution.turbines)
    assert farm.cost == pytest.approx(solution.cost, rel=1e-4)
    assert farm.energy == pytest.approx(instance.net_energy(solution.turbines), abs=1e-2)
    assert farm.conflicts == instance.too_close(solution.turbines, solution.turbines).sum() / 2
    assert loads(instance, cables)[cables[:, 1] >= 30].sum() == count
    assert loads(instance, cables).max() <= (max_per_feeder or count)
    if instance.cabling.radial:
        assert np.bincount(cables[:, 1])[:30].max() <= 1
