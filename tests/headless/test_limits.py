"""Under a memory cap, large input costs no more than the job needs, and input beyond the limits is refused."""

import json
import os
import subprocess
import sys

import numpy as np
import pytest
import rasterio
from doors import AREA, CRS, X, Y, flags, saved
from rasterio.transform import from_origin
from rasterio.windows import Window
from shapely.geometry import box

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux caps the memory that a process takes")
resource = pytest.importorskip("resource")
CAP = 2**30


def capped(folder, **values):
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (CAP, CAP))

    command = [sys.executable, "-m", "windgrove", "candidates", "--json", *flags(**values)]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, preexec_fn=cap, timeout=600, check=False)


def test_a_10_gb_raster_and_100_000_exclusions(tmp_path):
    side, west, north = 51_200, X - 256_000, Y + 256_000
    profile = {"crs": CRS, "transform": from_origin(west, north, 10, 10), "dtype": "float32", "nodata": -1}
    with rasterio.open(
        tmp_path / "cost.tif", "w", "GTiff", side, side, 1, tiled=True, sparse_ok=True, bigtiff="yes", **profile
    ) as raster:
        raster.write(np.full((512, 512), 2e6, "float32"), 1, window=Window(25_344, 25_344, 512, 512))

    # Houses 400 m apart, over 125 km each way. Written by hand, which is many times quicker than by Fiona.
    corners = [(X + 400 * east, Y + 400 * up) for east in range(-160, 160) for up in range(-160, 160)]
    rows = (f'"POLYGON (({x} {y},{x + 9} {y},{x} {y + 9},{x} {y}))",house' for x, y in corners)
    (tmp_path / "houses.csv").write_text("\n".join(["WKT,name", *rows]))
    (tmp_path / "houses.prj").write_text(rasterio.crs.CRS.from_string(CRS).to_wkt())

    values = {"area": saved(tmp_path / "area.gpkg", AREA), "cost_raster": "cost.tif", "exclusions": "houses.csv"}
    ran = capped(tmp_path, **values, setback=150, grid_spacing=100, output="points.geojson")
    assert ran.returncode == 0, ran.stderr
    points = json.loads((tmp_path / "points.geojson").read_text())["features"]
    assert {point["properties"]["cost"] for point in points} == {2e6}
    places = np.array([point["geometry"]["coordinates"] for point in points])
    assert np.hypot(*((places - (X, Y) + 200) % 400 - 200).T).min() >= 150


def test_a_1_m_grid_on_200_square_kilometres_is_refused(tmp_path):
    ran = capped(tmp_path, area=saved(tmp_path / "area.gpkg", box(X, Y, X + 20_000, Y + 10_000)), grid_spacing=1)
    assert ran.returncode == 2
    assert "Error: GRID_SPACING" in ran.stderr
    assert os.listdir(tmp_path) == ["area.gpkg"]
