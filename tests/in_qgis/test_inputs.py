"""Awkward layers, rasters and tables give the same result as clean ones."""

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeatureRequest,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsRasterLayer,
    QgsRasterRange,
)
from qgis_site import CRS, QUICK, Log, X, Y, box, column, layer, positions, project_context, raster, run, save, wind

from windgrove.processing.rasters import ProviderRaster

BOW_TIE = "POLYGON((200 200, 2800 2800, 2800 200, 200 2800, 200 200))"
ROW = [f"POINT({x} 1000)" for x in (0, 1000, 2000)]


def candidates(area, log=None, context=None, **more):
    parameters = {"AREA": area, "GRID_SPACING": 400, "TURBINE_COST": 1, "OUTPUT": "TEMPORARY_OUTPUT", **more}
    return run("candidates", parameters, log=log, context=context)["OUTPUT"]


def assert_same_points(found, expected):
    assert found.featureCount() == expected.featureCount()
    apart = np.linalg.norm(positions(found)[:, None] - positions(expected), axis=2)
    assert apart.min(axis=1).max() < 0.05


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:3857", "PROJ:+proj=utm +zone=31 +ellps=GRS80 +units=us-ft"])
def test_any_crs_is_measured_in_true_metres_and_comes_back(tmp_path, crs):
    def evaluate(layout):
        return run("evaluate", {"LAYOUT": layout, "WIND": wind(tmp_path), "TURBINES": "TEMPORARY_OUTPUT"})

    layout = layer(*ROW, crs=crs)
    results = evaluate(layout)
    assert results["TURBINES"].extent().toString(4) == layout.extent().toString(4)
    assert_same_points(results["TURBINES"], layout)
    assert results["NET_ENERGY"] == pytest.approx(evaluate(layer(*ROW))["NET_ENERGY"], rel=1e-3)


@pytest.mark.parametrize("suffix", ["shp", "gpkg"])
def test_a_layer_without_a_crs_is_named(tmp_path, suffix):
    area = layer(box())
    area.setCrs(QgsCoordinateReferenceSystem())
    with pytest.raises(QgsProcessingException, match=r"AREA.*lease.*CRS"):
        candidates(save(area, tmp_path / f"lease.{suffix}"))


@pytest.mark.parametrize(
    "shape",
    [
        "PolygonZM((0 0 1 2, 3000 0 1 2, 3000 3000 1 2, 0 3000 1 2, 0 0 1 2))",
        "MultiPolygon(((0 0, 3000 0, 3000 3000, 0 3000, 0 0)))",
        "CurvePolygon(CompoundCurve((0 0, 3000 0, 3000 3000, 0 3000, 0 0)))",
    ],
)
def test_other_kinds_of_polygon_are_the_same_polygon(shape):
    assert_same_points(candidates(layer(shape)), candidates(layer(box())))


def test_a_circle_is_followed():
    circle = layer("CurvePolygon(CircularString(0 1500, 3000 1500, 0 1500))")
    radii = np.linalg.norm(positions(candidates(circle)) - 1500, axis=1)
    assert 1490 < radii.max() <= 1500.01


def test_a_feature_without_geometry_is_counted():
    assert_same_points(candidates(layer(box(), None), log := Log()), candidates(layer(box())))
    assert any("AREA" in warning and "geometry" in warning for warning in log.warnings)


@pytest.mark.parametrize("check", ["GeometryNoCheck", "GeometrySkipInvalid", "GeometryAbortOnInvalid"])
def test_a_self_crossing_exclusion_is_repaired_whatever_the_context_says(check):
    context = project_context()
    context.setInvalidGeometryCheck(getattr(QgsFeatureRequest.InvalidGeometryCheck, check))
    x, y = (positions(candidates(layer(box()), log := Log(), context, EXCLUSIONS=[layer(BOW_TIE)])) - 1500).T
    assert not ((abs(y) < abs(x) - 1) & (abs(x) < 1299)).any()
    assert any("EXCLUSIONS" in warning and "repair" in warning for warning in log.warnings)


def test_selection_and_filter_are_honoured(project):
    parcels = layer(box(), box(9000, 0, 12000), fields="field=name:string", rows=[["west"], ["east"]])
    project.addMapLayer(parcels)
    expected = candidates(layer(box()))
    parcels.selectByExpression("name = 'west'")
    assert_same_points(candidates(QgsProcessingFeatureSourceDefinition(parcels.id(), True)), expected)
    parcels.setSubsetString("name = 'west'")
    assert_same_points(candidates(parcels.id()), expected)
    assert_same_points(candidates(layer(box()), EXCLUSIONS=[layer(box(9000, 0, 12000))]), expected)


def test_unsaved_edits_are_honoured(tmp_path):
    layout = layer(*ROW)
    layout.startEditing()
    layout.deleteFeature(1)
    assert run("evaluate", {"LAYOUT": layout, "WIND": wind(tmp_path)})["TURBINE_COUNT"] == 2


def test_a_path_may_hold_spaces_and_any_letters(tmp_path):
    folder = tmp_path / "Nørre Nissum 風"
    folder.mkdir()
    found = candidates(save(layer(box()), folder / "område 1.gpkg"), OUTPUT=str(folder / "på land.gpkg"))
    assert len(positions(found)) == candidates(layer(box())).featureCount()


def test_scale_offset_and_no_data_of_a_raster(tmp_path):
    cost = raster(tmp_path / "cost.tif", [[10, -1], [30, 40]], kind=gdal.GDT_Int16, no_data=-1, scale=1000, offset=5)
    found = candidates(layer(box()), log := Log(), COST_RASTER=cost, TURBINE_COST=0)
    x, y = positions(found).T
    assert set(column(found, "cost")) == {10_005, 30_005, 40_005}
    assert not ((x > 1501) & (y > 1501)).any()
    assert any("COST_RASTER" in warning for warning in log.warnings)


@pytest.mark.parametrize("no_data", [float("nan"), -3.4028234663852886e38, -9999.9, 0])
def test_no_data_is_never_a_value(tmp_path, no_data):
    source = QgsRasterLayer(raster(tmp_path / "cost.tif", [[1, no_data]], no_data=no_data))
    np.testing.assert_array_equal(ProviderRaster(source, "COST_RASTER").read(0, 0, 1, 2), [[1, np.nan]])


def test_no_data_that_is_set_in_the_layer_properties(tmp_path):
    source = QgsRasterLayer(raster(tmp_path / "cost.tif", [[1, 70, 3]]))
    source.dataProvider().setUserNoDataValue(1, [QgsRasterRange(70, 70)])
    np.testing.assert_array_equal(ProviderRaster(source, "COST_RASTER").read(0, 0, 1, 3), [[1, np.nan, 3]])


def test_a_window_is_read_cell_for_cell_after_the_layer_has_gone(tmp_path):
    cells = np.random.default_rng(0).integers(0, 1000, (37, 53))
    opened = ProviderRaster(QgsRasterLayer(raster(tmp_path / "cost.tif", cells)), "COST_RASTER")
    for row, first, rows, columns in [(0, 0, 37, 53), (5, 7, 11, 13), (36, 52, 1, 1)]:
        window = cells[row : row + rows, first : first + columns]
        np.testing.assert_array_equal(opened.read(row, first, rows, columns), window)


def test_a_raster_larger_than_memory_is_read_only_where_the_site_is(tmp_path):
    path, side = str(tmp_path / "huge.tif"), 200_000
    dataset = gdal.GetDriverByName("GTiff").Create(
        path, side, side, 1, gdal.GDT_Float32, ["SPARSE_OK=YES", "TILED=YES", "BIGTIFF=YES"]
    )
    dataset.SetGeoTransform((X - 100_000, 1, 0, Y + 100_000, 0, -1))
    dataset.SetProjection(QgsCoordinateReferenceSystem(CRS).toWkt())
    dataset.GetRasterBand(1).SetOffset(7)
    del dataset
    assert set(column(candidates(layer(box()), COST_RASTER=path, TURBINE_COST=0), "cost")) == {7}


def test_depths_as_costs_are_refused(tmp_path):
    with pytest.raises(QgsProcessingException, match=r"(?i)COST_RASTER.*negative.*depth"):
        candidates(layer(box()), COST_RASTER=raster(tmp_path / "depth.tif", [[-20, -30]]))


def test_a_table_may_be_cells_or_a_file(tmp_path):
    file = tmp_path / "cables, 66 kV.csv"
    file.write_text("name;turbines;cost per metre\nthin;1;100,5\nthick;3;300\n")
    parameters = {"LAYOUT": layer(*ROW), "SUBSTATIONS": layer("POINT(3000 1000)"), "CABLES": "memory:", **QUICK}
    forms = [
        ["thin", 1, 100.5, None, "thick", "3", "300", ""],
        [["thin", 1, 100.5], ["thick", 3, 300]],
        "thin,1,100.5,,thick,3,300,",
        str(file),
        [str(file), "", "", ""],
    ]
    costs = [run("route", {**parameters, "CABLE_TYPES": form})["TOTAL_COST"] for form in forms]
    by_hand = run("route", {**parameters, "CABLE_TYPES": forms[0]})["CABLES"]
    prices = [{"thin": 100.5, "thick": 300}[name] for name in column(by_hand, "cable_type")]
    assert costs == pytest.approx([np.dot(prices, column(by_hand, "length_m"))] * len(forms))
