"""Raster files, read and written a window at a time."""

from __future__ import annotations

import os
import warnings
from contextlib import AbstractContextManager
from typing import Any

import numpy as np
import rasterio
from rasterio.errors import NotGeoreferencedWarning, RasterioError
from rasterio.transform import Affine
from rasterio.windows import Window

from ..solver.errors import CancelledError, InputError
from ..solver.feedback import Feedback
from ..solver.layers import Raster

_CACHE_BYTES = 128 * 2**20
"""GDAL would fill a twentieth of the machine's memory with blocks that are read only once."""
_TILE = 256
_WINDOW = 4 * _TILE


class RasterFile:
    """The `Raster` protocol on the first band of a Rasterio dataset."""

    def __init__(self, parameter: str, dataset: Any) -> None:
        self._parameter, self._dataset = parameter, dataset
        self.name = self.source = str(dataset.name)
        self.crs: str | None = dataset.crs.to_wkt() if dataset.crs else None
        self.shape: tuple[int, int] = dataset.shape
        self.transform = dataset.transform.to_gdal()
        self.files: list[str] = dataset.files

    def read(self, row: int, column: int, rows: int, columns: int) -> np.ndarray:
        try:
            with _small_cache():
                stored = self._dataset.read(1, window=Window(column, row, columns, rows), masked=True)
        except (RasterioError, OSError) as error:
            raise InputError(
                f"{self._parameter}: {self.name} is damaged ({error.__cause__ or error}). Get a sound copy."
            ) from None
        values = stored.data.astype(float) * self._dataset.scales[0] + self._dataset.offsets[0]
        values[np.ma.getmaskarray(stored) | ~np.isfinite(values)] = np.nan
        # GDAL ignores the no-data value of a band that has a mask as well.
        if self._dataset.nodata is not None:
            values[stored.data == self._dataset.nodata] = np.nan
        return values


def read_raster(parameter: str, source: Any) -> Raster:
    """A raster from a path or an open Rasterio dataset. One that a job gave passes as it is."""
    if isinstance(source, (str, os.PathLike)):
        source = _opened(parameter, os.fspath(source))
    elif not isinstance(source, rasterio.io.DatasetReaderBase):
        if all(hasattr(source, name) for name in ("name", "crs", "shape", "transform", "read")):
            return source
        raise InputError(f"{parameter}: a {type(source).__name__} is not a raster. Give a path or a Rasterio dataset.")
    if source.closed:
        raise InputError(f"{parameter}: {source.name} has been closed. Keep it open during the run, or give its path.")
    if not source.count:
        raise InputError(
            f"{parameter}: {source.name} holds several rasters, or none. Save the one you mean as a GeoTIFF."
        )
    if source.transform.is_identity or source.transform.is_degenerate:
        raise InputError(f"{parameter}: {source.name} does not say where it lies. Georeference it.")
    return RasterFile(parameter, source)


def write_raster(raster: Raster, path: str, feedback: Feedback) -> None:
    """Write a GeoTIFF. Tiles without data take no room."""
    height, width = raster.shape
    profile = {
        "driver": "GTiff",
        "height": height,
        "width": width,
        "count": 1,
        "dtype": "float32",
        "nodata": np.nan,
        "crs": raster.crs,
        "transform": Affine.from_gdal(*raster.transform),
        "tiled": True,
        "blockxsize": _TILE,
        "blockysize": _TILE,
        "compress": "deflate",
        "sparse_ok": True,
        "bigtiff": "if_safer",
    }
    windows = [
        Window(column, row, min(_WINDOW, width - column), min(_WINDOW, height - row))
        for row in range(0, height, _WINDOW)
        for column in range(0, width, _WINDOW)
    ]
    known = []
    with _small_cache():
        with rasterio.open(path, "w", **profile) as target:
            for done, window in enumerate(windows):
                if feedback.cancelled():
                    raise CancelledError("Stopped before the raster was complete. Nothing was written.")
                values = raster.read(window.row_off, window.col_off, window.height, window.width)
                if count := np.count_nonzero(~np.isnan(values)):
                    target.write(values.astype("float32"), 1, window=window)
                    known.append((window, count))
                feedback.progress(done / len(windows))
        # GDAL writes the last tiles on closing, and a full disk then raises no error.
        with rasterio.open(path) as written:
            if any(np.count_nonzero(~np.isnan(written.read(1, window=window))) != count for window, count in known):
                raise OSError("the raster came out incomplete")


def _opened(parameter: str, path: str) -> Any:
    if not os.path.exists(path):
        raise InputError(f"{parameter}: {path} does not exist. Check the path.")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", NotGeoreferencedWarning)
            return rasterio.open(path)
    except (RasterioError, OSError) as error:
        raise InputError(f"{parameter}: {path} cannot be read as a raster ({error}). Give a GeoTIFF, say.") from None


def _small_cache() -> AbstractContextManager[Any]:
    return rasterio.Env(GDAL_CACHEMAX=_CACHE_BYTES)
