"""Reads and writes vector files with whichever library GeoPandas came with: pyogrio, or Fiona before GeoPandas 1.

Going past GeoPandas keeps feature ids and the types of empty layers, and leaves faulty geometries for the jobs to
repair or to name.
"""

from __future__ import annotations

import struct
from collections.abc import Mapping
from dataclasses import dataclass
from importlib.util import find_spec
from itertools import chain
from typing import Any

import numpy as np
import pyproj
import shapely.wkb

from ..solver.formats.columns import column_type
from ..solver.interface import Geometry
from ..solver.layers import Layer

_GEOMETRY_TYPES = {Geometry.POINT: "Point", Geometry.LINE: "LineString", Geometry.POLYGON: "Polygon"}
_WKB_TYPES = ("Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon", "GeometryCollection")


@dataclass(frozen=True)
class Features:
    crs: str | None
    ids: list[int]
    geometries: list[bytes | None] | None
    columns: dict[str, list[Any]]


def layer_types(path: str) -> dict[str, str]:
    """The geometry type that each layer of a file declares, such as `3D MultiPolygon`, `Unknown` or `None`."""
    if find_spec("pyogrio"):
        import pyogrio

        return {name: str(kind) for name, kind in pyogrio.list_layers(path)}
    import fiona

    types = {}
    for name in fiona.listlayers(path):
        with fiona.open(path, layer=name) as layer:
            types[name] = str(layer.schema["geometry"])
    return types


def read_features(path: str, layer: str | None, where: str | None, with_columns: bool) -> Features:
    """Both libraries turn curves into segments."""
    read = _read_with_pyogrio if find_spec("pyogrio") else _read_with_fiona
    return read(path, layer, where, with_columns)


def write_layer(layer: Layer, geometry: Geometry | None, path: str, driver: str, name: str | None) -> None:
    """Add a layer to a file, or replace the one of that name."""
    shapes = [None if wkb is None else shapely.wkb.loads(wkb) for wkb in layer.geometries or ()]
    kinds = {shape.geom_type for shape in shapes if shape is not None}
    kind = (
        None if geometry is None else _GEOMETRY_TYPES[geometry] if kinds <= {_GEOMETRY_TYPES[geometry]} else "Unknown"
    )
    if find_spec("pyogrio"):
        _write_with_pyogrio(layer, kind, path, driver, name)
    else:
        _write_with_fiona(layer, shapes, kind, path, driver, name)
    # GDAL may fail to write the end of a file, on a full disk, and raise no error.
    if len(read_features(path, name, None, with_columns=True).ids) != len(layer):
        raise OSError("the layer came out incomplete")


def _write_with_pyogrio(layer: Layer, kind: str | None, path: str, driver: str, name: str | None) -> None:
    import pyogrio.raw

    fields, masks = [], []
    for column, cells in layer.columns.items():
        cast = column_type(column, cells)
        fields.append(
            np.array(
                [cast(cell or 0) if cast is not str else str(cell) for cell in cells],
                dtype=object if cast is str else cast,
            )
        )
        masks.append(np.array([cell is None for cell in cells], dtype=bool))
    geometries = None if layer.geometries is None else np.array(list(layer.geometries), dtype=object)
    # QGIS 3.22 warns of later versions of the format.
    options = {"VERSION": "1.2"} if driver == "GPKG" else {}
    pyogrio.raw.write(
        path,
        geometries,
        fields,
        list(layer.columns),
        masks,
        layer=name,
        driver=driver,
        geometry_type=kind,
        crs=layer.crs,
        encoding="UTF-8",
        dataset_options=options,
    )


def _write_with_fiona(
    layer: Layer, shapes: list[Any], kind: str | None, path: str, driver: str, name: str | None
) -> None:
    import fiona

    casts = {column: column_type(column, cells) for column, cells in layer.columns.items()}
    schema = {"geometry": kind or "None", "properties": {column: cast.__name__ for column, cast in casts.items()}}
    crs = None if layer.crs is None else pyproj.CRS(layer.crs).to_wkt()
    records = (
        {
            "geometry": shapes[row].__geo_interface__ if shapes and shapes[row] is not None else None,
            "properties": {
                column: None if cells[row] is None else casts[column](cells[row])
                for column, cells in layer.columns.items()
            },
        }
        for row in range(len(layer))
    )
    with fiona.open(path, "w", driver=driver, schema=schema, crs_wkt=crs, layer=name, encoding="utf-8") as target:
        target.writerecords(records)


def _read_with_pyogrio(path: str, layer: str | None, where: str | None, with_columns: bool) -> Features:
    import pyogrio.raw

    meta, ids, geometries, fields = pyogrio.raw.read(
        path, layer=layer, where=where, columns=None if with_columns or where else [], force_2d=True, return_fids=True
    )
    columns = {}
    for name, dtype, cells in zip(meta["fields"], meta["dtypes"], fields):
        # Whole numbers arrive as floats where some are missing.
        whole = str(dtype).startswith("int")
        columns[name] = [int(cell) if whole and cell == cell else cell for cell in cells.tolist()]
    return Features(meta["crs"], ids.tolist(), None if geometries is None else geometries.tolist(), columns)


def _read_with_fiona(path: str, layer: str | None, where: str | None, with_columns: bool) -> Features:
    import fiona

    with fiona.open(path, layer=layer) as source:
        ids: list[int] = []
        geometries: list[bytes | None] = []
        columns: dict[str, list[Any]] = {name: [] for name in source.schema["properties"] if with_columns}
        for feature in source.filter(where=where) if where else source:
            ids.append(int(feature["id"]))
            geometries.append(None if feature["geometry"] is None else _wkb(feature["geometry"]))
            for name, cells in columns.items():
                cells.append(feature["properties"].get(name))
        is_table = str(source.schema["geometry"]) == "None"
        return Features(source.crs_wkt or None, ids, None if is_table else geometries, columns)


def _wkb(geometry: Mapping[str, Any]) -> bytes:
    """A GeoJSON geometry in two dimensions. Shapely 1.8 is many times slower at this, and stops at a short ring."""
    kind = geometry["type"]
    if kind != "GeometryCollection":
        return _simple_wkb(kind, geometry["coordinates"])
    return _header(kind) + _counted([_wkb(part) for part in geometry["geometries"]])


def _simple_wkb(kind: str, coordinates: Any) -> bytes:
    if kind.startswith("Multi"):
        body = _counted([_simple_wkb(kind[len("Multi") :], part) for part in coordinates])
    elif kind == "Polygon":
        body = _counted([_points(ring) for ring in coordinates])
    else:
        body = _points(coordinates) if kind == "LineString" else struct.pack("<2d", *coordinates[:2])
    return _header(kind) + body


def _header(kind: str) -> bytes:
    return struct.pack("<BI", 1, _WKB_TYPES.index(kind) + 1)


def _counted(parts: list[bytes]) -> bytes:
    return struct.pack("<I", len(parts)) + b"".join(parts)


def _points(points: Any) -> bytes:
    return struct.pack(f"<I{2 * len(points)}d", len(points), *chain.from_iterable(point[:2] for point in points))
