"""Files and GeoDataFrames as the layers that jobs take, and the layers that jobs give as GeoDataFrames."""

from __future__ import annotations

import numbers
import os
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

import geopandas
import numpy as np
import pandas
import shapely.wkb

from ..solver.errors import InputError
from ..solver.feedback import Feedback
from ..solver.formats.columns import column_type
from ..solver.formats.destinations import Destination
from ..solver.interface import Geometry, Kind, Parameter
from ..solver.layers import Layer
from . import drivers

_TYPE_WORDS = {
    Geometry.POINT: ("Point",),
    Geometry.LINE: ("LineString", "CircularString", "CompoundCurve", "MultiCurve"),
    Geometry.POLYGON: ("Polygon", "Surface"),
}
_ANY_TYPE = ("Unknown", "GeometryCollection")
_OUR_LAYERS = {"LAYOUT": "turbines", "FIXED_TURBINES": "turbines", "NEIGHBOURS": "turbines"}


def read_layer(parameter: Parameter, source: Any, feedback: Feedback) -> tuple[Layer, Destination | None]:
    """A layer, and where it is stored, from a GeoDataFrame, a GeoSeries or `file|layername=name|subset=filter`."""
    if isinstance(source, Layer):
        return source, None
    if isinstance(source, geopandas.GeoSeries):
        source = geopandas.GeoDataFrame(geometry=source)
    if isinstance(source, geopandas.GeoDataFrame):
        return _from_frame(parameter, source), None
    if not isinstance(source, (str, os.PathLike)):
        raise InputError(f"{parameter.name}: a {type(source).__name__} is not a layer. Give a GeoDataFrame or a path.")
    return _from_file(parameter, os.fspath(source), feedback)


def to_frame(layer: Layer) -> pandas.DataFrame:
    """A GeoDataFrame, or for a table a DataFrame."""
    table = pandas.DataFrame(
        {name: _series(name, cells) for name, cells in layer.columns.items()}, index=range(len(layer))
    )
    if layer.geometries is None:
        return table
    shapes = geopandas.array.from_wkb(list(layer.geometries), crs=layer.crs)
    return geopandas.GeoDataFrame(table, geometry=shapes)


def _series(name: str, cells: Any) -> pandas.Series:
    kind = column_type(name, cells)
    if kind is str:
        return pandas.Series([None if cell is None else str(cell) for cell in cells], dtype=object)
    return pandas.Series(cells, dtype="float64" if kind is float else "Int64" if None in cells else "int64")


def _from_frame(parameter: Parameter, frame: geopandas.GeoDataFrame) -> Layer:
    try:
        shapes = frame.geometry
    except AttributeError:
        raise InputError(f"{parameter.name}: the GeoDataFrame has no geometry column. Call set_geometry.") from None
    present = (None if shape is None or shape.is_empty else shape for shape in shapes)
    ids = frame.index.tolist()
    return Layer(
        parameter.name.lower(),
        None if shapes.crs is None else shapes.crs.to_wkt(),
        [None if shape is None else shapely.wkb.dumps(shape, output_dimension=2) for shape in present],
        {str(name): _plain(cells) for name, cells in frame.items() if name != shapes.name},
        ids if frame.index.is_unique and all(isinstance(label, int) for label in ids) else None,
    )


def _from_file(parameter: Parameter, source: str, feedback: Feedback) -> tuple[Layer, Destination]:
    source, _, where = source.partition("|subset=")
    path, *options = source.split("|")
    if not os.path.exists(path):
        raise InputError(f"{parameter.name}: {path} does not exist. Check the path.")
    try:
        types = drivers.layer_types(path)
        name = _asked_layer(parameter, path, options, types) or _fitting_layer(parameter, path, types, feedback)
        features = drivers.read_file(path, name, where or None, with_columns=parameter.kind is Kind.LAYER)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # Neither library has one base class for its errors.
        remedy = "Check the filter." if where else "Give a vector file, such as a GeoPackage or a shapefile."
        raise InputError(f"{parameter.name}: {path} cannot be read as a layer ({error}). {remedy}") from None
    if features.geometries is None:
        raise InputError(f"{parameter.name}: {source} is a table without geometry. Save it as a layer with a CRS.")

    title = os.path.basename(path.rstrip("/")) + (f", layer {name}" if len(types) > 1 else "")
    origin = (f"{path}|layername={name}" if len(types) > 1 else path) + (f"|subset={where}" if where else "")
    # A GeoPackage layer without a CRS has a placeholder.
    crs = None if features.crs is None or '["undefined ' in features.crs[:40].lower() else features.crs
    columns = {column: _plain(cells) for column, cells in features.columns.items()}
    stored = os.path.join(path, f"{name}.shp") if os.path.isdir(path) else path
    return Layer(title, crs, features.geometries, columns, features.ids, origin), Destination(stored, name)


def _asked_layer(parameter: Parameter, path: str, options: list[str], types: dict[str, str]) -> str | None:
    if not options:
        return None
    spellings = {f"layername={name}".lower(): name for name in types}
    spellings.update({f"layerid={place}": name for place, name in enumerate(types)})
    asked = "|".join(options)
    if asked.lower() not in spellings:
        raise InputError(f"{parameter.name}: '{asked}' is not in {path}. {_choose(path, types)}")
    return spellings[asked.lower()]


def _fitting_layer(parameter: Parameter, path: str, types: dict[str, str], feedback: Feedback) -> str:
    """The file's only layer, the one named after the parameter, or the only one with the right geometry."""
    if len(types) == 1:
        return next(iter(types))
    words = [*_ANY_TYPE, *(word for geometry in parameter.geometries for word in _TYPE_WORDS[geometry])]
    fitting = [name for name, kind in types.items() if any(word in kind for word in words)]
    named = [name for name in fitting if name.lower() == parameter.name.lower()]
    ours = [name for name in fitting if name.lower() == _OUR_LAYERS.get(parameter.name)]
    found = named or ours or fitting
    if len(found) != 1:
        raise InputError(
            f"{parameter.name}: {path} has {len(found)} layers that could be meant. {_choose(path, types)}"
        )
    feedback.info(f"{parameter.name}: using the layer '{found[0]}' of {path}.")
    return found[0]


def _choose(path: str, names: Iterable[str]) -> str:
    return f"Name a layer, as in '{path}|layername=NAME'. The file has: {', '.join(names) or 'none'}."


def _plain(cells: Iterable[Any]) -> list[int | float | str | None]:
    return [_plain_cell(cell) for cell in cells]


def _plain_cell(cell: Any) -> int | float | str | None:
    if cell is None or cell is pandas.NA or cell is pandas.NaT:
        return None
    if isinstance(cell, (numbers.Integral, np.bool_)):
        return int(cell)
    if isinstance(cell, (numbers.Real, Decimal)):
        return None if cell != cell else float(cell)
    return str(cell)
