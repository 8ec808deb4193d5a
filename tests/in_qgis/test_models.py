"""The bundled models run from qgis_process, and pass our layers and numbers on to QGIS's own algorithms."""

from pathlib import Path

import pytest
from qgis_site import box, column, layer, opened, raster, run, save, small_design, wind


def test_design_from_bathymetry(profile, tmp_path):
    design = {name: value for name, value in small_design(tmp_path).items() if name != "THREADS"}
    parameters = {
        **design,
        "BATHYMETRY": raster(tmp_path / "depth.tif", [[-20, -30], [-40, -90]]),
        "DEPTH_COSTS": "10,1000000,50,5000000",
        "AREA": save(layer(box()), tmp_path / "area.gpkg"),
        "design:Turbines": tmp_path / "turbines.gpkg",
        "design:Report": tmp_path / "report.html",
    }
    results, _ = profile.run("designfrombathymetry", parameters)
    assert sum(column(results["design:Turbines"], "net_gwh")) >= design["QUOTA"]
    assert set(column(results["design:Turbines"], "cost")) <= {7e6, 8e6, 9e6}
    assert "<svg" in Path(results["design:Report"]).read_text(encoding="utf-8")


def test_route_and_evaluate(profile, tmp_path):
    points = [f"POINT({x} {y})" for x, y in [(0, 0), (1500, 0), (3000, 0), (0, 1500), (300, 1600)]]
    parameters = {
        "LAYOUT": save(layer(*points), tmp_path / "layout.gpkg"),
        "SUBSTATIONS": save(layer("POINT(1500 1500)"), tmp_path / "substation.gpkg"),
        "WIND": wind(tmp_path),
        "route:Cables": tmp_path / "cables.gpkg",
        "evaluate:Turbines": tmp_path / "turbines.gpkg",
        "summary:Summary": tmp_path / "summary.gpkg",
        "WORK_LIMIT": 0.3,
    }
    results, _ = profile.run("routeandevaluate", parameters)
    (summary,) = opened(results["summary:Summary"]).getFeatures()
    assert summary["turbines"] == 5
    assert summary["net_gwh"] == pytest.approx(sum(column(results["evaluate:Turbines"], "net_gwh")))
    assert summary["cable_m"] == pytest.approx(sum(column(results["route:Cables"], "length_m")))
    assert summary["cable_cost"] == pytest.approx(504 * summary["cable_m"])
    assert column(results["evaluate:Turbines"], "too_close") == [0, 0, 0, 1, 1]


def test_a_script_names_only_the_outputs_that_it_wants(tmp_path):
    layout = layer("POINT(0 0)", "POINT(3000 0)", "POINT(0 1500)")
    parameters = {"LAYOUT": layout, "WIND": wind(tmp_path), "RATED_POWER": 5, "WORK_LIMIT": 0.1}
    assert (
        run("routeandevaluate", {**parameters, "route:Cables": "TEMPORARY_OUTPUT"})["route:Cables"].featureCount() == 3
    )
