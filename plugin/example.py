"""Puts the example site into files and into the project."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsMapLayer, QgsProject, QgsRasterLayer, QgsVectorLayer

from ..processing.translation import tr
from ..processing.writers import write_raster_file, write_vector_file
from ..solver.feedback import Feedback
from ..solver.formats.destinations import Destination
from ..solver.interface import JOBS, Kind
from ..solver.layers import Layer, Raster
from .styles import style_raster, style_site_layer

TOP_DOWN = ("SUBSTATIONS", "EXCLUSIONS", "OBSTACLES", "AREA", "COST_RASTER")


def load_example(project: QgsProject, folder: Path) -> dict[str, Any]:
    """Write the example to `folder`, add its layers to the project, and return the parameters for a design."""
    from ..solver.example import example_depth, example_values

    folder.mkdir(parents=True, exist_ok=True)
    values = example_values(folder)
    group = project.layerTreeRoot().insertGroup(0, tr("Example site"))
    loaded: dict[str, QgsMapLayer] = {}

    def load(data: Layer | Raster, parameter: str) -> QgsMapLayer:
        # One layer may serve two parameters, as a wreck is both an exclusion and an obstacle.
        if data.name not in loaded:
            loaded[data.name] = _vector(data, folder, parameter) if isinstance(data, Layer) else _raster(data, folder)
            group.addLayer(project.addMapLayer(loaded[data.name], False))
        return loaded[data.name]

    for name in (name for name in TOP_DOWN if values.get(name) is not None):
        is_list = JOBS["design"].parameter(name).kind is Kind.LAYERS
        values[name] = [load(data, name).id() for data in values[name]] if is_list else load(values[name], name).id()
    depth = group.findLayer(load(example_depth(), "BATHYMETRY").id())
    depth.setItemVisibilityChecked(False)
    depth.setExpanded(False)
    return values


def _vector(data: Layer, folder: Path, parameter: str) -> QgsVectorLayer:
    file = Destination(str(folder / "site.gpkg"), data.name)
    write_vector_file(data, file)
    layer = QgsVectorLayer(f"{file.path}|layername={file.layer}", _title(data), "ogr")
    style_site_layer(layer, parameter)
    return layer


def _raster(data: Raster, folder: Path) -> QgsRasterLayer:
    path = str(folder / f"{data.name}.tif")
    write_raster_file(data, path, Feedback())
    layer = QgsRasterLayer(path, _title(data))
    style_raster(layer)
    return layer


def _title(data: Layer | Raster) -> str:
    return tr(data.name.replace("_", " ").capitalize())
