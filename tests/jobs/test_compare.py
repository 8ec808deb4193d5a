"""windgrove:compare on a small site whose cheap ground lies far from the substation."""

import numpy as np
import pytest
from design_check import check_cables, check_turbines
from sites import ORIGIN, OUTLINE, SPACING, Log, layer, placed, raster, run_job, small_site

from windgrove.solver.errors import CancelledError, NoDesignError

SUBSTATION = (150, 900)


@pytest.fixture
def values(tmp_path):
    return {
        **small_site(tmp_path),
        "SUBSTATIONS": layer([SUBSTATION]),
        "COST_RASTER": raster(lambda x, y: 1e6 - 20 * x + 5 * y),
        "WORK_LIMIT": 1.5,
    }


def test_three_valid_designs_and_their_saving(values):
    log = Log()
    outputs = run_job("compare", values, log)
    costs = [outputs[name] for name in ("SEQUENTIAL_COST", "QSTPI_SEQ_COST", "INTEGRATED_COST")]
    for prefix, cost in zip(("SEQ_", "QSTPI_SEQ_", ""), costs):
        turbines, cables = outputs[prefix + "TURBINES"], outputs[prefix + "CABLES"]
        check_turbines(turbines, min_spacing=SPACING, area=placed(OUTLINE))
        check_cables(cables, turbines, substations=[ORIGIN + SUBSTATION], max_per_feeder=3)
        assert sum(turbines.columns["net_gwh"]) >= values["QUOTA"] - 1e-6
        assert sum(turbines.columns["cost"]) + sum(cables.columns["cost"]) == pytest.approx(cost)

    table = outputs["OUTPUT"].columns
    assert table["approach"] == ["SEQ", "QSTPI-SEQ", "QSTPI-HOP"]
    assert table["cost"] == costs
    assert np.argmin(table["turbine_cost"]) == np.argmax(table["cable_m"]) == 0
    assert outputs["SAVING"] == table["saving"][2] == pytest.approx(1 - costs[2] / costs[0])
    assert outputs["SAVING"] > 0.02
    assert all(name in outputs["REPORT"] for name in table["approach"])
    assert log.fractions == sorted(log.fractions)


def test_equal_costs_earn_a_warning(values):
    log = Log()
    run_job("compare", values, log, COST_RASTER=None, WORK_LIMIT=0.3)
    assert log.warned("costs the same", "COST_RASTER")


def test_a_quota_beyond_the_site_is_an_error(values):
    with pytest.raises(NoDesignError, match="SEQ, choosing positions: No design"):
        run_job("compare", values, QUOTA=3000.0)


def test_a_cancel_before_the_last_design_leaves_nothing_to_compare(values):
    log = Log(lambda: any("SEQ: choosing cables" in line for line in log.lines))
    with pytest.raises(CancelledError, match="three designs"):
        run_job("compare", values, log)


def test_a_cancel_in_the_last_design_keeps_the_comparison(values):
    log = Log(lambda: any("QSTPI-HOP: choosing" in line for line in log.lines))
    assert run_job("compare", values, log, WORK_LIMIT=0.3)["SAVING"] >= 0
    assert log.warned("stopped early")
