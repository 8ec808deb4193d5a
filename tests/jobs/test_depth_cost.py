import numpy as np
import pytest
from shared_data import shared
from sites import UTM, Log, read_raster, run_job

from windgrove.solver.errors import InputError
from windgrove.solver.site.array_raster import ArrayRaster

TABLE = [(10, 1e6), (30, 2e6), (50, 6e6)]


def costs_of(depths, log=None, crs=UTM, **changes):
    bathymetry = ArrayRaster("depth", crs, (5e5, 10, 0, 6e6, 0, -10), np.array([depths], dtype=float))
    output = run_job("depthtocost", {"BATHYMETRY": bathymetry, "DEPTH_COSTS": TABLE}, log, **changes)["OUTPUT"]
    assert (output.crs, output.shape, output.transform) == (crs, bathymetry.shape, bathymetry.transform)
    return output.read(0, 0, *output.shape)[0]


@pytest.mark.parametrize("sign", [1, -1])
def test_costs_are_interpolated_and_unknown_beyond_the_table(sign):
    log = Log()
    costs = costs_of(sign * np.array([9, 10, 20, 45, 50, 51, np.nan]), log)
    np.testing.assert_array_equal(costs, [np.nan, 1e6, 1.5e6, 5e6, 6e6, np.nan, np.nan])
    assert log.warned("33.3%", "10 to 50 m")


def test_land_is_not_taken_for_sea():
    np.testing.assert_array_equal(costs_of([20] * 19 + [-30]), [np.nan] * 19 + [2e6])
    np.testing.assert_array_equal(costs_of([20] * 19 + [-2]), [1.5e6] * 19 + [np.nan])
    np.testing.assert_array_equal(costs_of([20, -30], DEPTH_SIGN="positive"), [1.5e6, np.nan])


def test_an_undeclared_mark_for_no_data_does_not_turn_the_sign():
    np.testing.assert_array_equal(costs_of([20, -9999, -9999]), [1.5e6, np.nan, np.nan])


def test_useless_rasters_are_refused():
    with pytest.raises(InputError, match="depths from 70 to 90 m, none within"):
        costs_of([-70, -90])
    with pytest.raises(InputError, match=r"BATHYMETRY.*has no data"):
        costs_of([np.nan])
    with pytest.raises(InputError, match=r"BATHYMETRY.*has no CRS"):
        costs_of([20], crs=None)


def test_the_foundation_costs_of_borssele():
    depth, expected = (read_raster(shared(f"data/borssele/{name}.tif")) for name in ("depth", "foundation_cost"))
    output = run_job("depthtocost", {"BATHYMETRY": depth, "DEPTH_COSTS": [(0, 660e3), (100, 7_920e3)]})["OUTPUT"]
    np.testing.assert_allclose(output.read(0, 0, *output.shape), expected.cells, rtol=1e-3)
