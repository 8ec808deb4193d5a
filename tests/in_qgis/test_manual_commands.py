"""The manual's qgis_process commands run as they are written, on a small site and with little work."""

import re
import shlex

from qgis_profile import REPOSITORY
from qgis_site import box, column, layer, raster, save, wind


def test_the_commands_for_a_shell(profile):
    folder, side = profile.root, 9000
    save(layer(box(0, 0, side, side)), folder / "area.gpkg")
    save(layer("LINESTRING(0 0, 9000 4000)"), folder / "pipeline.gpkg")
    save(layer("POINT(2000 6000)"), folder / "wreck.gpkg")
    raster(folder / "foundation_cost.tif", [[3e6, 4e6]], side=side)
    wind(folder)
    page = (REPOSITORY / "docs/models.md").read_text(encoding="utf-8").replace("\\\n", " ")
    for command, coarse in zip(re.findall(r"^qgis_process (run .*)$", page, re.MULTILINE), (["GRID_SPACING=1300"], [])):
        finished = profile.process(*shlex.split(command), "WORK_LIMIT=0.2", *coarse)
        assert finished.returncode == 0, finished.stderr
    assert float(column(folder / "summary.csv", "net_gwh")[0]) >= 1500
