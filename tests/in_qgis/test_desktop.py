"""One session in the real desktop, from an empty profile: see `qgis_desktop_session.py` for what is done in it."""

import json
import shutil

import pytest
from qgis_profile import REPOSITORY, Profile, repack_wheel

from windgrove.solver.interface import JOBS

pytestmark = pytest.mark.skipif(not shutil.which("xvfb-run"), reason="the desktop needs xvfb-run")


@pytest.fixture(scope="module")
def seen(tmp_path_factory, plugin_zip):
    profile = Profile(tmp_path_factory.mktemp("desktop"), hidden=["pyscipopt"])
    profile.environment["WINDGROVE_ZIP"] = str(plugin_zip)
    profile.environment["PIP_FIND_LINKS"] = str(repack_wheel("pyscipopt", profile.root / "wheels"))
    finished = profile.desktop(REPOSITORY / "tests/support/qgis_desktop_session.py")
    assert finished.returncode == 0, finished.stderr
    seen = json.loads((profile.root / "seen.json").read_text())
    assert "error" not in seen, seen["error"]
    return seen


def assert_styled_design(layers):
    turbines, cables = layers
    assert (turbines["styled_by"], cables["styled_by"]) == ("wake_loss", "feeder")
    assert turbines["labelled"] and cables["labelled"]
    assert turbines["features"] == cables["features"] > 1


def test_install_from_zip_fills_the_toolbox(seen):
    names = [*JOBS, "installdependencies", "designfrombathymetry", "routeandevaluate"]
    assert seen["installed"]["algorithms"] == sorted(f"windgrove:{name}" for name in names)


def test_a_missing_package_is_named_and_one_click_installs_it(seen):
    assert "PySCIPOpt" in seen["installed"]["notices"][0]
    assert seen["packages"] == "PySCIPOpt"
    assert seen["reloaded"]["notices"] == []


def test_the_example_opens_filled_in_and_gives_styled_layers(seen):
    assert {"AREA", "EXCLUSIONS", "COST_RASTER", "SUBSTATIONS", "WIND", "QUOTA"} <= set(seen["example"])
    assert [layer["name"] for layer in seen["designed"]] == ["Turbines", "Cables"], seen["design_log"]
    assert_styled_design(seen["designed"])


def test_cancel_keeps_the_best_design(seen):
    assert_styled_design(seen["stopped"])


def test_iterating_over_the_area_gives_a_design_for_each_feature(seen):
    assert [layer["styled_by"] for layer in seen["iterated"]] == ["wake_loss", "wake_loss", "feeder", "feeder"]


def test_the_batch_dialog_gives_a_design_for_each_row(seen):
    assert [layer["styled_by"] for layer in seen["batch"]] == ["wake_loss", "wake_loss"], seen["batch_log"]


def test_the_models_open_in_the_designer_and_are_valid(seen):
    assert seen["models"] == {"Design from bathymetry": [True, []], "Route and evaluate a layout": [True, []]}


def test_a_model_gives_styled_layers_too(seen):
    assert_styled_design(sorted(seen["modelled"], key=lambda layer: layer["styled_by"], reverse=True))


def test_unloading_leaves_nothing_behind(seen):
    assert seen["unloaded"] == seen["before"]
    assert seen["modules"] == [] and seen["dialogs"] == 0


def test_the_plugin_works_again_after_a_reload(seen):
    assert seen["reloaded"] == {**seen["installed"], "notices": []}
    assert_styled_design(seen["designed_again"])
