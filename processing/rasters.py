"""QGIS rasters as the solver's `Raster`, and the other way round."""

from __future__ import annotations

from typing import TYPE_CHECKING

from qgis.core import QgsRasterLayer, QgsRectangle

from ..solver.errors import InputError
from . import compat
from .crs import crs_text
from .places import source_text
from .translation import tr

if TYPE_CHECKING:
    import numpy as np


class ProviderRaster:
    """The first band of a layer, with QGIS's no-data settings, scale and offset.

    It is made on the main thread and reads from a clone of the provider, which any one thread may use.
    """

    def __init__(self, layer: QgsRasterLayer, parameter: str) -> None:
        if layer.width() <= 0 or layer.height() <= 0:
            message = tr("{}: '{}' is a picture from a map service and has no values. Use a file, such as a GeoTIFF.")
            raise InputError(message.format(parameter, layer.name()))
        self.name = layer.name()
        self.source = source_text(layer)
        self.crs = crs_text(layer.crs())
        self.shape = (layer.height(), layer.width())
        extent = layer.dataProvider().extent()
        width, height = extent.width() / layer.width(), extent.height() / layer.height()
        self.transform = (extent.xMinimum(), width, 0.0, extent.yMaximum(), 0.0, -height)
        self._parameter = parameter
        self._provider = layer.dataProvider().clone()
        self._provider.enableProviderResampling(False)
        self._unknown = [(each.min(), each.max()) for each in layer.dataProvider().userNoDataValues(1)]
        last = layer.bandCount()
        self._mask_band = last if last > 1 and self._provider.colorInterpretation(last) == compat.ALPHA_BAND else None

    def read(self, row: int, column: int, rows: int, columns: int) -> np.ndarray:
        left, width, _, top, _, height = self.transform
        left, top = left + column * width, top + row * height
        window = QgsRectangle(left, top + rows * height, left + columns * width, top)
        cells = self._band(1, window, rows, columns)
        for low, high in self._unknown:
            # An open end of a range is NaN, which no comparison is true for.
            cells[~((cells < low) | (cells > high))] = float("nan")
        if self._mask_band:
            cells[self._band(self._mask_band, window, rows, columns) == 0] = float("nan")
        return cells

    def _band(self, band: int, window: QgsRectangle, rows: int, columns: int) -> np.ndarray:
        import numpy as np

        block = self._provider.block(band, window, columns, rows)
        if not block.isValid() or not block.convert(compat.FLOAT64):
            message = tr("{}: '{}' cannot be read. Check that the file is whole and holds numbers.")
            raise InputError(message.format(self._parameter, self.name))
        cells = np.frombuffer(bytes(block.data()), dtype=np.float64).reshape(rows, columns).copy()
        if block.hasNoDataValue():
            # The no-data value of a 32-bit raster is stated in 64 bits, and so is not quite the cells' value.
            with np.errstate(over="ignore"):
                cells[(cells == block.noDataValue()) | (cells == np.float32(block.noDataValue()))] = np.nan
        return cells
