"""Outputs go where they were asked for, and nothing is lost on the way."""

import csv
import os
import signal

import geopandas
import numpy as np
import pytest
import rasterio
from doors import AREA, Log, X, Y, frame, saved, saved_raster, saved_wind, snapshot, windgrove
from shapely.geometry import Point

from windgrove import headless
from windgrove.headless.drivers import layer_types

resource = pytest.importorskip("resource")


@pytest.fixture
def evaluate(tmp_path):
    ids = ["=SUM(A1)", 'a "quoted", <b>name</b>', "Ø3"]
    layout = saved(tmp_path / "site.gpkg", *(Point(X + 700 * step, Y) for step in range(3)), layer="layout", id=ids)
    wind = saved_wind(tmp_path)
    return lambda **paths: windgrove("evaluate", layout=layout, wind=wind, rated_power=5, **paths)


@pytest.fixture
def full_disk():
    """Gives a function after which no file grows beyond a size. This holds for root too."""
    limits, handler = resource.getrlimit(resource.RLIMIT_FSIZE), signal.signal(signal.SIGXFSZ, signal.SIG_IGN)

    def within(size, run):
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
        try:
            return run()
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)

    yield within
    signal.signal(signal.SIGXFSZ, handler)


def test_a_geopackage_keeps_its_other_layers_and_a_second_run_replaces_the_first(tmp_path, evaluate):
    site = tmp_path / "site.gpkg"
    for _ in range(2):
        assert evaluate(output=site, report=tmp_path / "report.html").code == 0
    assert set(layer_types(str(site))) == {"layout", "turbines"}
    assert len(geopandas.read_file(site, layer="turbines")) == len(geopandas.read_file(site, layer="layout")) == 3
    assert sorted(os.listdir(tmp_path)) == ["report.html", "site.gpkg", "wind.csv"]


def test_names_stay_text_in_a_table(tmp_path, evaluate):
    evaluate(turbines=tmp_path / "turbines.csv")
    with open(tmp_path / "turbines.csv", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert [row["id"] for row in rows] == ["'=SUM(A1)", 'a "quoted", <b>name</b>', "Ø3"]
    assert rows[0]["WKT"] == f"POINT ({X} {Y})"


@pytest.mark.parametrize(
    ("flag", "path", "words"),
    [
        ("turbines", "site.gpkg|layername=layout", "would replace the input LAYOUT"),
        ("turbines", "wind.csv", "would replace the input WIND"),
        ("report", "gone/report.html", "does not exist"),
        ("report", "site.gpkg", "not a GeoPackage"),
        ("output", "turbines.docx", "End it in .gpkg"),
    ],
)
def test_a_bad_destination_is_refused_before_the_work(tmp_path, evaluate, flag, path, words):
    before = snapshot(tmp_path)
    ran = evaluate(**{flag: tmp_path / path})
    assert (ran.code, snapshot(tmp_path)) == (2, before)
    assert words in ran.log
    assert "Working in" not in ran.log


def test_an_unwritable_folder(tmp_path, evaluate):
    # Root may write in a read-only folder, but not in /proc.
    folder = "/proc" if os.geteuid() == 0 else tmp_path / "locked"
    (tmp_path / "locked").mkdir(0o555)
    ran = evaluate(output=f"{folder}/farm.gpkg")
    assert ran.code == 2
    assert f"cannot write {folder}/farm.gpkg" in ran.log


def test_a_disk_that_is_full_is_noticed_before_the_work(tmp_path, evaluate, full_disk):
    ran = full_disk(1000, lambda: evaluate(output=tmp_path / "farm.gpkg"))
    assert ran.code == 2
    assert "cannot write" in ran.log


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize("name", ["points.gpkg", "points.geojson", "points.shp", "points.csv"])
def test_a_disk_that_fills_up_leaves_the_old_layer(tmp_path, full_disk, name):
    area, output = saved(tmp_path / "area.gpkg", AREA), tmp_path / name
    assert windgrove("candidates", area=area, grid_spacing=500, output=output).code == 0
    before = snapshot(tmp_path)
    ran = full_disk(120_000, lambda: windgrove("candidates", area=area, grid_spacing=28, output=output))
    assert (ran.code, snapshot(tmp_path)) == (1, before)
    assert "Existing files are as they were" in ran.log


def test_a_raster_is_written_whole_or_not_at_all(tmp_path, full_disk):
    depths = np.random.default_rng(0).uniform(10, 30, (200, 1100)).astype("float32")
    depths[0, 0] = 90
    bathymetry, output = saved_raster(tmp_path / "depth.tif", -depths), tmp_path / "cost.tif"
    values = {"bathymetry": bathymetry, "depth_costs": "0,1000;50,6000", "output": output}
    assert windgrove("depthtocost", **values).code == 0
    with rasterio.open(output) as cost, rasterio.open(bathymetry) as depth:
        assert (cost.crs, cost.transform) == (depth.crs, depth.transform)
        np.testing.assert_allclose(cost.read(1), np.where(depths > 50, np.nan, 1000 + 100 * depths), rtol=1e-6)

    before = snapshot(tmp_path)
    assert full_disk(output.stat().st_size - 2000, lambda: windgrove("depthtocost", **values)).code == 1
    with pytest.raises(headless.CancelledError):
        headless.depthtocost(bathymetry=bathymetry, output=output, feedback=Log(stop_at=""))
    assert snapshot(tmp_path) == before


def test_a_raster_that_one_job_gives_feeds_the_next(tmp_path):
    depth = saved_raster(tmp_path / "depth.tif", np.full((17, 22), 25.0))
    cost = headless.depthtocost(bathymetry=depth, depth_costs=[(20, 1e6), (30, 2e6)]).output
    assert set(headless.candidates(area=frame(AREA), cost_raster=cost, grid_spacing=500).output.cost) == {1.5e6}
