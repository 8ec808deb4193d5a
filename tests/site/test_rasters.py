import numpy as np
import pytest
from sites import UTM, Log

from windgrove.solver.site.array_raster import ArrayRaster
from windgrove.solver.site.frame import Frame
from windgrove.solver.site.rasters import sample

CELLS = np.arange(300.0 * 200).reshape(300, 200)


@pytest.mark.parametrize("terms", [(10, 0, 0, -10), (10, 0, 0, 20), (8, 6, 6, -8)], ids=["usual", "south up", "turned"])
def test_each_point_gets_the_cell_under_it(terms):
    a, b, c, d = terms
    rows, columns = np.random.default_rng(0).uniform(-20, 320, (2, 500))
    points = np.column_stack([5e5 + a * columns + b * rows, 6e6 + c * columns + d * rows])
    raster = ArrayRaster("cells", UTM, (5e5, a, b, 6e6, c, d), CELLS)
    covered = (rows >= 0) & (rows < 300) & (columns >= 0) & (columns < 200)
    expected = np.where(covered, 200 * np.floor(rows) + np.floor(columns), np.nan)
    np.testing.assert_array_equal(sample(raster, "COST_RASTER", Frame(UTM, UTM), points, Log()), expected)


def test_longitudes_from_0_to_360():
    raster = ArrayRaster("world", "EPSG:4326", (0, 1.8, 0, 90, 0, -0.6), CELLS)
    west_of_greenwich = np.array([(500_000.0, 5_730_000)])  # 3° W, 51.72° N
    assert sample(raster, "COST_RASTER", Frame("EPSG:32630", UTM), west_of_greenwich, Log()) == CELLS[63, 198]
